package filter

import (
	"math/bits"

	"github.com/strand/strand/multi/internal/raw"
)

// A startSet is a bitmap of the starts that the tiers propose. It puts them in
// order and drops repeats, so nothing needs sorting or merging. It is all zero
// between scans.
type startSet struct {
	words []uint64 // start i is bit i+64: a gram near the block's start may point before it
	dirty []uint64 // bit w is set if words w and w+1 may not be zero
}

// setWords returns how many words the grams for a number of starts can touch.
func setWords(starts int) int { return (starts+2*Offsets)/64 + 2 }

// add marks the starts that the grams point to, and returns how many grams there are.
func (set *startSet) add(grams []gramHit, starts int) int {
	if len(grams) == 0 {
		return 0
	}
	if n := setWords(starts); n > len(set.words) {
		set.words, set.dirty = make([]uint64, n), make([]uint64, n/64+1)
	}
	words, dirty := set.words, set.dirty
	for _, g := range grams {
		lowest := uint(g.at) + 64 - (Offsets - 1)
		w, shift := int(lowest/64), lowest%64
		*raw.At(words, w) |= uint64(g.offsets) << shift
		*raw.At(words, w+1) |= uint64(g.offsets) >> 1 >> (63 - shift)
		*raw.At(dirty, w>>6) |= 1 << (w & 63)
	}
	return len(grams)
}

// drain empties the set into out, and returns how many hits that makes.
func (set *startSet) drain(out []hit, starts int) (n int) {
	words := set.words
	words[0] = 0
	for i, dirty := range set.dirty[:setWords(starts)/64+1] {
		for set.dirty[i] = 0; dirty != 0; dirty &= dirty - 1 {
			w := 64*i + bits.TrailingZeros64(dirty)
			pair := (*[2]uint64)(words[w:])
			out[n] = hit{at: 64 * (w - 1), mask: pair[0]}
			n += raw.Bit(pair[0] != 0)
			out[n] = hit{at: 64 * w, mask: pair[1]}
			n += raw.Bit(pair[1] != 0)
			*pair = [2]uint64{}
		}
	}
	return n
}
