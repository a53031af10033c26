package filter

import (
	"bytes"
	"math/bits"

	"github.com/strand/strand/multi/internal/raw"
)

// A gramTable is a Bloom filter whose one or two bits for a gram are in one word.
// The kernels know its layout.
type gramTable struct {
	factor, shift uint64
	words         []uint64
	probes        uint64
}

func newGramTable(q, grams, bitsEach, probes int) gramTable {
	const fewestWords = 256
	width := bits.Len64(max(uint64(grams)*uint64(bitsEach)/64, fewestWords-1))
	return gramTable{factor: NewGramHash(q).low, shift: uint64(64 - width - 6*probes), words: make([]uint64, 1<<width), probes: uint64(probes)}
}

// bits returns the word for a gram, and its bits there.
func (t *gramTable) bits(gram uint64) (word *uint64, mask uint64) {
	h := gram * t.factor >> (t.shift & 63)
	if t.probes == 1 {
		return raw.At(t.words, int(h>>6)), 1 << (h & 63)
	}
	return raw.At(t.words, int(h>>12)), 1<<(h&63) | 1<<(h>>6&63)
}

// A lengthTable says by the first bytes of a gram how long it is: as the shortest key that
// starts with them, up to a word. So a short key shortens only the grams that start as it does.
// The kernels know its layout.
type lengthTable struct {
	factor, shift uint64
	widths        []uint8 // in bits
}

// newLengthTable returns a table by q bytes, for so many different starts of keys under a word.
func newLengthTable(q, starts int) lengthTable {
	// Starts that collide share the shorter length, which costs less than leaving the first-level cache.
	width := bits.Len(uint(min(max(8*starts, 1<<11-1), 1<<15-1)))
	return lengthTable{factor: gramHashBy(q, mixB, 0).low, shift: uint64(64 - width), widths: bytes.Repeat([]byte{64}, 1<<width)}
}

func (t *lengthTable) width(word uint64) *uint8 {
	return raw.At(t.widths, int(word*t.factor>>(t.shift&63)))
}

// cut returns the gram that a word starts with.
func (t *lengthTable) cut(word uint64) uint64 {
	return word & (^uint64(0) >> ((64 - *t.width(word)) & 63))
}
