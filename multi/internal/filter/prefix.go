package filter

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// A Prefix filter passes a position if its byte starts some key, if the next
// bytes, as many as the shortest key has, all occur early in some key, and if a
// Bloom filter knows the gram there. The kernels know its layout, down to lengths.
type Prefix struct {
	first, inner byteClass
	shifts       [5]uint64 // a mask of bytes, ORed with itself shifted by each, covers a run
	step         uint64    // positions whose run ends within 64 bytes
	caseBits     uint64    // ORed into a gram, so that ASCII need not be folded first
	gramAt       uint64    // where in a key its gram starts: past a prefix that the keys share, if they are long enough
	grams        gramTable
	lengths      lengthTable // absent if every gram is as long as the shortest key, up to a word

	run      int
	classes  [256]uint8 // inFirst and inInner by byte, for the portable twins
	gramCost int        // tenths of a cycle for the Bloom filter at one position
	level    cpu.Level
}

const (
	inFirst = 1 << iota
	inInner
)

// maxRun leaves half of the 64 positions in a mask with their whole run.
const maxRun = 32

// NextOverread is how far past the last position [Prefix.Next] may read, from the
// AVX2 level on. Below it, Next reads only the text.
const NextOverread = 64 + 8

// NewPrefix returns a filter for the entries, of which there is at least one. If
// anyCase is set, their keys are in lower case and the text need not be.
func NewPrefix(list *keys.List, entries []keys.Entry, anyCase bool, level cpu.Level) *Prefix {
	shortest := math.MaxInt
	for _, e := range entries {
		shortest = min(shortest, int(e.Length))
	}
	f := &Prefix{run: min(shortest, maxRun), level: level}
	if len(entries) > 1 {
		f.gramAt = uint64(max(min(list.UsualPrefix(entries), shortest-8), 0))
	}
	for i, covered := 0, 1; covered < f.run; i++ {
		f.shifts[i] = uint64(min(covered, f.run-covered))
		covered += int(f.shifts[i])
	}
	f.step = uint64(65 - f.run)
	if anyCase {
		f.caseBits = 0x2020202020202020
	}
	f.makeTables(list, entries)

	var first, inner [256]bool
	for _, e := range entries {
		key := list.Key(e.Key)
		first[key[0]] = true
		for _, b := range key[min(int(e.Shared), f.run):f.run] { // the key that sorts before has the others
			inner[b] = true
		}
		word, mask := f.grams.bits(f.gram(raw.Load(key, int(f.gramAt))))
		*word |= mask
	}
	for b := 'A'; b <= 'Z' && anyCase; b++ {
		first[b], inner[b] = first[b+'a'-'A'], inner[b+'a'-'A']
	}
	f.first, f.inner = newByteClass(&first), newByteClass(&inner)
	for b := range f.classes {
		f.classes[b] = uint8(inFirst*raw.Bit(f.first.has(byte(b))) | inInner*raw.Bit(f.inner.has(byte(b))))
	}
	return f
}

// makeTables chooses between one length of gram and several, and makes room for the distinct grams.
func (f *Prefix) makeTables(list *keys.List, entries []keys.Entry) {
	// By length, up to a word: how many keys have it, and how many prefixes differ.
	var prefixes, ofLength, sharing [9]int
	for _, e := range entries {
		ofLength[min(e.Length, 8)]++
		sharing[min(max(int(e.Shared)-int(f.gramAt), 0), 8)]++
	}
	for q := 1; q <= 8; q++ {
		prefixes[q] = prefixes[q-1] + sharing[q-1] - ofLength[q-1]
	}
	// passing guesses the share of positions that have one of n grams of q bytes.
	passing := func(n, q int) float64 { return min(float64(n)*math.Exp2(-3.3*float64(q)), 1) }
	const lookUp = 0.002 // looking up a length costs as much as the walks for this share
	q := min(f.run, 8)
	byLength := lookUp + passing(prefixes[8], 8)
	for length := q; length < 8; length++ {
		byLength += passing(ofLength[length], length)
	}
	// Beyond the second-level cache, a miss costs more than a false candidate.
	bitsEach := 32 >> raw.Bit(len(entries) > 1<<16)
	switch {
	case byLength < passing(prefixes[q], q):
		underWord := len(entries) - ofLength[8]
		f.grams, f.gramCost = newGramTable(8, prefixes[8]+underWord, bitsEach, 2), 65
		f.lengths = newLengthTable(q, min(underWord, prefixes[q]))
		for _, e := range entries {
			width := f.lengths.width(raw.Load(list.Key(e.Key), 0) | f.caseBits)
			*width = min(*width, 8*uint8(min(e.Length, 8)))
		}
	case prefixes[q] <= 1<<13:
		f.grams, f.gramCost = newGramTable(q, min(2*prefixes[q], 1<<13-1), 64, 1), 35
	default:
		f.grams, f.gramCost = newGramTable(q, prefixes[q], bitsEach, 2), 42
	}
	f.gramCost += 8 * max(bits.Len(uint(len(f.grams.words)+len(f.lengths.widths)/8))-14, 0)
	if f.level < cpu.AVX2 {
		f.gramCost *= 2 // with no kernel
	}
}

// Size returns the bytes of memory that f holds.
func (f *Prefix) Size() int {
	return int(unsafe.Sizeof(*f)) + 8*len(f.grams.words) + len(f.lengths.widths)
}

// Scan returns the positions below starts that pass the classes, ascending. The
// shortest key must fit at each of them, and there must be one.
func (f *Prefix) Scan(s *Scratch, text []byte, starts int) []uint32 {
	return f.runs(s, text, starts)
}

// Narrow overwrites starts with those whose grams the Bloom filter passes, and adds to
// s.Work. The shortest key must fit at each.
func (f *Prefix) Narrow(s *Scratch, text []byte, starts []uint32) []uint32 {
	if len(starts) == 0 {
		return nil
	}
	s.Work += stageCost + len(starts)*f.gramCost/10
	return starts[:f.keepGrams(text[f.gramAt:], starts)]
}

// runsPortable returns the positions below starts that pass the classes.
func (f *Prefix) runsPortable(s *Scratch, text []byte, starts int) []uint32 {
	s.Work = 3 * starts
	s.candidates = raw.Sized(s.candidates, starts)
	out, n, classes := s.candidates, 0, &f.classes
	broken := f.lastBreak(text, 0)
	for at, b := range text[f.run-1:][:starts] {
		if classes[b]&inInner == 0 {
			broken = at + f.run - 1
		}
		*raw.At(out, n) = uint32(at)
		n += raw.Bit(broken < at) & int(classes[*raw.At(text, at)])
	}
	return out[:n]
}

// lastBreak returns the last position of the run at from, but for its final byte,
// that is not in the inner class, or -1.
func (f *Prefix) lastBreak(text []byte, from int) int {
	broken := -1
	for i, b := range text[from:][:f.run-1] {
		if f.classes[b]&inInner == 0 {
			broken = from + i
		}
	}
	return broken
}

// gram returns the gram that a word starts with.
func (f *Prefix) gram(word uint64) uint64 {
	if f.lengths.widths == nil {
		return word | f.caseBits
	}
	return f.lengths.cut(word | f.caseBits)
}

// knows is 1 if the Bloom filter passes a position, given the word there.
func (f *Prefix) knows(word uint64) int {
	known, mask := f.grams.bits(f.gram(word))
	return raw.Bit(*known&mask == mask)
}

// keepGramsPortable moves the positions that the Bloom filter passes to the front,
// and returns how many there are.
func (f *Prefix) keepGramsPortable(text []byte, positions []uint32) (n int) {
	for _, at := range positions {
		*raw.At(positions, n) = at
		n += f.knows(raw.Load(text, int(at)))
	}
	return n
}

// nextPortable is [Prefix.Next].
func (f *Prefix) nextPortable(text []byte, from, to int) int {
	broken := f.lastBreak(text, from)
	for at := from; at < to; at++ {
		if f.classes[text[at+f.run-1]]&inInner == 0 {
			broken = at + f.run - 1
		}
		if raw.Bit(broken < at)&int(f.classes[text[at]]) != 0 && f.knows(raw.LoadUpTo(text, at+int(f.gramAt))) != 0 {
			return at
		}
	}
	return to
}
