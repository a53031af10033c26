package filter

import (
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

	table offsetTable
}

// NewTier returns a tier for the entries. The grams of entry i start at the offsets
// from base+anchors[i] on, one for each position of a stride, and before base+[Offsets].
func NewTier(list *keys.List, entries []keys.Entry, base int, anchors []uint8, sh Shape, level cpu.Level) Tier {
	grams := len(entries) * sh.Stride
	t := Tier{
		shape: sh, level: level, cost: float32(sh.Cost(len(entries), level)), shortest: int(entries[0].Length), base: base,
		table: newOffsetTable(sh.Gram, grams),
	}
	var anchored []string
	if sh.Method == Bloom {
		t.bloom = newBloom(grams, sh.Gram, sh.Stride, level)
	}
	for i, e := range entries {
		key, anchor := list.Key(e.Key)[base:], int(anchors[i])
		t.shortest, t.reach = min(t.shortest, int(e.Length)), max(t.reach, anchor+sh.Stride-1)
		for j := anchor; j < anchor+sh.Stride; j++ {
			t.table.add(key, j, j)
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

// grams returns the positions, from the tier's base on, that have a gram of a key
// that starts below the given number.
func (t *Tier) grams(s *Scratch, text []byte, starts int) []gramHit {
	const candidateCost = 4 // cycles, beyond those in the shape's cost
	if starts = min(starts, len(text)-t.shortest+1); starts <= 0 {
		return nil
	}
	text = text[t.base:]
	positions := min(starts+t.reach, len(text)-t.shape.Gram+1)
	candidates := t.candidates(s, text, positions)
	s.Work += 2*stageCost + int(t.cost*float32(positions))
	if len(candidates) == 0 {
		return nil
	}
	s.Work += 2*stageCost + candidateCost*len(candidates)
	// The hash reads two words, which the last few candidates may not have.
	whole := len(candidates)
	for whole > 0 && int(candidates[whole-1])*t.shape.Stride+MaxGram > len(text) {
		whole--
	}
	s.grams = raw.Sized(s.grams, len(candidates))
	n := t.lookUp(text, candidates[:whole], s.grams)
	for _, c := range candidates[whole:] {
		at := int(c) * t.shape.Stride
		s.grams[n] = gramHit{at: uint32(at), offsets: t.table.of(raw.LoadUpTo(text, at), raw.LoadUpTo(text, min(at+8, len(text)-1)))}
		n += raw.Bit(s.grams[n].offsets != 0)
	}
	return s.grams[:n]
}

// lookUp writes those candidates whose grams have any offset, and returns how many.
func (t *Tier) lookUp(text []byte, candidates []uint32, out []gramHit) (n int) {
	for _, c := range candidates {
		at := int(c) * t.shape.Stride
		offsets := t.table.of(raw.Load(text, at), raw.Load(text, at+8))
		*raw.At(out, n) = gramHit{at: uint32(at), offsets: offsets}
		n += raw.Bit(offsets != 0)
	}
	return n
}

func (t *Tier) size() int {
	size := int(unsafe.Sizeof(*t)) + 4*len(t.table.offsets)
	switch {
	case t.teddy != nil:
		return size + t.teddy.size()
	case t.registers != nil:
		return size + int(unsafe.Sizeof(*t.registers)) + int(unsafe.Sizeof(registerRound{}))*len(t.registers.rounds)
	default:
		return size + int(unsafe.Sizeof(*t.bloom)) + 8*len(t.bloom.words)
	}
}
