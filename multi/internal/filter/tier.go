package filter

import (
	"math/bits"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// A Method is how a tier looks for its grams.
type Method uint8

// The methods. Each has a file.
const (
	Bloom         Method = iota // any processor
	Teddy                       // AVX2 and NEON
	RegisterBloom               // AVX-512
)

// A Shape is how a tier filters. Its keys need Gram+Stride-1 bytes.
type Shape struct {
	Method Method
	Gram   int // bytes looked at in each position tried
	Stride int // distance between those positions
}

const (
	// Offsets is at how many places, from a tier's base on, a key's grams may start.
	Offsets = 32
	// MaxStride keeps seven strides and a gram within Overread.
	MaxStride = 32

	falseCost = 14 // cycles for a candidate that only the method believes in
)

// Cost returns the cycles per byte that a tier of n keys takes on text with none of their grams.
func (sh Shape) Cost(n int, level cpu.Level) float64 {
	switch sh.Method {
	case Teddy:
		rounds := teddyModel.rounds(n)
		cost := teddyModel.cost(n, rounds)
		if sh.Gram == 1 && rounds == 1 && level >= cpu.AVX2 {
			cost -= teddyModel.round // its two lookups are lost in the wait for memory
		}
		return cost
	case RegisterBloom:
		return registerModel.cost(n, registerModel.rounds(n)) - mixingCost*float64(raw.Bit(sh.Gram <= UnmixedGram))
	default:
		return bloomCost(n*sh.Stride, sh.Gram, level) / float64(sh.Stride)
	}
}

// Tested returns how many bytes of a gram the method compares.
func (sh Shape) Tested() int {
	if sh.Method == Bloom {
		return sh.Gram
	}
	return min(sh.Gram, probeCount)
}

// A Tier proposes starts for the keys of one range of lengths. Its method finds
// where one of their grams may stand, and a table then says how far into a key
// that gram can be.
type Tier struct {
	// Exactly one is set. An interface would make every text escape to the heap.
	teddy     *teddy
	registers *registerBloom
	bloom     *bloom

	shape    Shape
	level    cpu.Level
	cost     float32
	shortest int // bytes in the shortest key
	base     int // no gram starts before this offset of its key
	reach    int // and none more than this past it

	hash    GramHash
	shift   uint64
	offsets []uint32 // by a gram's hash >> shift: bit Offsets-1-j for each offset base+j
}

// NewTier returns a tier for the entries. The grams of entry i start at the offsets
// from base+anchors[i] on, one for each position of a stride, and before base+[Offsets].
func NewTier(list *keys.List, entries []keys.Entry, base int, anchors []uint8, sh Shape, level cpu.Level) Tier {
	grams := len(entries) * sh.Stride
	// Small tables are roomy, so that a false candidate mostly meets no offset.
	width := bits.Len(uint(max(8*min(grams, 1<<12), grams)))
	t := Tier{
		shape: sh, level: level, cost: float32(sh.Cost(len(entries), level)), shortest: int(entries[0].Length), base: base,
		// Not the Bloom filter's hash, so that grams which collide there seldom do here.
		hash: gramHashBy(sh.Gram, mixB, mixA), shift: uint64(64 - width), offsets: make([]uint32, 1<<width),
	}
	var anchored []string
	if sh.Method == Bloom {
		t.bloom = newBloom(grams, sh.Gram, sh.Stride, level)
	}
	for i, e := range entries {
		key, anchor := list.Key(e.Key)[base:], int(anchors[i])
		t.shortest, t.reach = min(t.shortest, int(e.Length)), max(t.reach, anchor+sh.Stride-1)
		for j := anchor; j < anchor+sh.Stride; j++ {
			t.offsets[t.hash.At(key, j)>>t.shift] |= 1 << (Offsets - 1 - j)
			if t.bloom != nil {
				t.bloom.add(key, j)
			} else {
				anchored = append(anchored, view.String(key[j:j+sh.Gram]))
			}
		}
	}
	switch sh.Method {
	case Teddy:
		t.teddy = newTeddy(anchored, level)
	case RegisterBloom:
		t.registers = newRegisterBloom(anchored, level)
	}
	return t
}

// candidates returns the positions below the given number at which the method
// finds a gram, divided by the stride.
func (t *Tier) candidates(s *Scratch, text []byte, positions int) []uint32 {
	s.hits = raw.Sized(s.hits, (positions+Overread)/64+1)
	var n int
	switch {
	case t.teddy != nil:
		n = t.teddy.mark(text, positions, s.hits)
	case t.registers != nil:
		n = t.registers.mark(text, positions, s.hits)
	default:
		positions = int(uint32(positions-1)/uint32(t.shape.Stride)) + 1
		n = t.bloom.mark(text, positions, s.hits)
	}
	return s.list(t.level, n, positions, false)
}

// A gramHit is a position, and the offsets that the gram there has in the keys.
type gramHit struct{ at, offsets uint32 }

// lookUp overwrites out with those candidates whose grams have any offset.
func (t *Tier) lookUp(text []byte, candidates []uint32, out []gramHit) []gramHit {
	hash, stride := t.hash, t.shape.Stride
	// The hash reads two words, which the last few candidates may not have.
	whole := len(candidates)
	for whole > 0 && int(candidates[whole-1])*stride+MaxGram > len(text) {
		whole--
	}
	n := t.lookUpWhole(text, candidates[:whole], out)
	for _, c := range candidates[whole:] {
		at := int(c) * stride
		h := raw.LoadUpTo(text, at)*hash.low + raw.LoadUpTo(text, min(at+8, len(text)-1))*hash.high
		out[n] = gramHit{at: uint32(at), offsets: t.offsets[h>>t.shift]}
		n += raw.Bit(out[n].offsets != 0)
	}
	return out[:n]
}

// lookUpWhole is a function of its own so that its values stay in registers.
func (t *Tier) lookUpWhole(text []byte, candidates []uint32, out []gramHit) (n int) {
	shift := t.shift & 63
	for _, c := range candidates {
		at := int(c) * t.shape.Stride
		offsets := *raw.At(t.offsets, int(t.hash.At(text, at)>>shift))
		*raw.At(out, n) = gramHit{at: uint32(at), offsets: offsets}
		n += raw.Bit(offsets != 0)
	}
	return n
}

func (t *Tier) size() int {
	size := int(unsafe.Sizeof(*t)) + 4*len(t.offsets)
	switch {
	case t.teddy != nil:
		return size + int(unsafe.Sizeof(*t.teddy)) + int(unsafe.Sizeof(teddyRound{}))*len(t.teddy.rounds)
	case t.registers != nil:
		return size + int(unsafe.Sizeof(*t.registers)) + int(unsafe.Sizeof(registerRound{}))*len(t.registers.rounds)
	default:
		return size + int(unsafe.Sizeof(*t.bloom)) + 8*len(t.bloom.words)
	}
}

// Tiers are a filter for all the keys. One short key would otherwise force a
// short gram and stride on the rest.
type Tiers []Tier

// Scan returns the positions below starts that some tier proposes, ascending.
func (tiers Tiers) Scan(s *Scratch, text []byte, starts int) []uint32 {
	const tierCost, candidateCost, gramCost = 40, 4, 14 // cycles, beyond those in the shape's cost
	s.Work = 0
	marked := false
	for i := range tiers {
		t := &tiers[i]
		fits := min(starts, len(text)-t.shortest+1)
		if fits <= 0 {
			continue
		}
		rest := text[t.base:]
		positions := min(fits+t.reach, len(rest)-t.shape.Gram+1)
		s.Work += tierCost + int(t.cost*float32(positions))
		candidates := t.candidates(s, rest, positions)
		if len(candidates) == 0 {
			continue
		}
		s.grams = raw.Sized(s.grams, len(candidates))
		grams := t.lookUp(rest, candidates, s.grams)
		s.Work += candidateCost*len(candidates) + gramCost*len(grams)
		if len(grams) > 0 {
			s.starts.add(grams, starts)
			marked = true
		}
	}
	if !marked {
		return nil
	}
	s.hits = raw.Sized(s.hits, starts/64+4)
	return s.list(tiers[0].level, s.starts.drain(s.hits, starts), starts, false)
}

// Size returns the bytes of memory that the tiers hold.
func (tiers Tiers) Size() (size int) {
	for i := range tiers {
		size += tiers[i].size()
	}
	return size
}
