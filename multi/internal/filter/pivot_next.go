package filter

import (
	"math/bits"

	"github.com/strand/strand/multi/internal/raw"
)

// PivotStarts is the most starts that one [Pivot.Next] looks at.
const PivotStarts = 512

// Next returns the first position in [from, to) that both f and the prefix filter pass,
// or to. The shortest key must fit at each, and there must be 1 to PivotStarts. If lower is
// set, it reads A to Z as a to z. It needs the AVX2 level, and [NextOverread] bytes mapped past the text.
func (f *Pivot) Next(prefix *Prefix, text []byte, from, to int, lower bool) int {
	text = text[from:]
	first := to - from
	positions := min(first+f.reach, len(text)-afterPivot)
	var hits [(PivotStarts+maxPivotOffset)/64 + 2]hit
	for _, h := range hits[:f.finder.mark(text, positions, hits[:])] {
		for ; h.mask != 0; h.mask &= h.mask - 1 {
			at := h.at + bits.TrailingZeros64(h.mask)
			if at >= positions {
				break
			}
			var word uint64
			if at >= longBefore {
				word = raw.Load(text, at-longBefore)
			} else {
				word = raw.LoadUpTo(text, 0) << (8 * uint(longBefore-at) & 63)
			}
			if lower {
				word = raw.Lower(word)
			}
			if offsets := f.offsetsAround(word); offsets != 0 {
				first = f.firstStart(prefix, text, at, offsets, first)
			}
		}
	}
	return from + first
}

// firstStart returns the first start that the offsets of a pivot allow and the prefix
// filter passes, or limit if that is less.
func (f *Pivot) firstStart(prefix *Prefix, text []byte, pivot int, offsets uint32, limit int) int {
	if from, to := max(pivot-f.reach, 0), min(pivot-farOffset, limit); offsets&isFar != 0 && from < to {
		if start := prefix.Next(text, from, to); start < to {
			return start
		}
	}
	for ; offsets != 0; offsets &= offsets - 1 {
		start := pivot - farOffset + bits.TrailingZeros32(offsets)
		if uint(start) < uint(limit) && prefix.knows(raw.LoadUpTo(text, start+int(prefix.gramAt))) != 0 {
			return start
		}
	}
	return limit
}
