package suffix

// Binary search among the sorted suffixes. Every suffix between two bounds
// shares with the pattern at least what both bounds do, so a comparison starts
// after that (Manber and Myers, 1993).

import (
	"bytes"
	"iter"

	chars "github.com/strand/strand/internal/symbol"
)

// A store is joined documents and their suffixes in order, in memory or in a file.
type store interface {
	documents() int
	length() int
	// suffix returns the start of the suffix of a rank, from 0 to length. The
	// empty one has rank 0.
	suffix(rank int) int
	// expect starts loading what the next probeGroup probes of a bracket may read.
	expect(below, above int)
	// from returns the text from p on: if there is any, at least a byte of it.
	from(p int) []byte
	// position also returns the number of bytes from p to its document's end.
	position(p int) (at Position, room int)
}

// compare returns the common prefix of pattern and the suffix of a rank, which
// is at least known, and whether they differ there because the suffix is smaller.
func compare(s store, rank int, pattern []byte, known int) (common int, less bool) {
	p := s.suffix(rank)
	for common = known; common < len(pattern); {
		text := s.from(p + common)
		h := chars.SharedBytes(text, pattern[common:])
		if h > 0 && s.documents() > 1 && bytes.IndexByte(text[:h], 0) >= 0 {
			if _, room := s.position(p); room < common+h {
				return room, true
			}
		}
		if common += h; len(text) == 0 || h < len(text) && common < len(pattern) {
			return common, len(text) == 0 || text[h] < pattern[common]
		}
	}
	return common, false
}

// A bound is a rank, and the common prefix of its suffix and the pattern.
type bound struct{ rank, common int }

// A bracket is the ranks strictly between two bounds.
type bracket struct {
	below, above bound
	probes       int
}

// probeGroup probes wait for memory once, not each in turn: all the suffixes that
// they could read are asked for together.
const (
	probeGroup = 3
	probeRanks = 1<<probeGroup - 1
)

// nextProbes returns the ranks that the next probeGroup probes of a bracket may
// read, with 1 in place of 0, which has no entry.
func nextProbes(below, above int) (ranks [probeRanks]int) {
	const parts = probeRanks + 1
	cuts := [parts + 1]int{0: below, parts: above}
	for step := parts / 2; step > 0; step /= 2 {
		for i := step; i < parts; i += 2 * step {
			cuts[i] = middleOf(cuts[i-step], cuts[i+step])
			ranks[i-1] = max(cuts[i], 1)
		}
	}
	return ranks
}

func middleOf(below, above int) int { return below + (above-below)/2 }

func (b *bracket) empty() bool { return b.above.rank-b.below.rank < 2 }

// probe compares the pattern with the middle of b.
func (b *bracket) probe(s store, pattern []byte) (middle bound, less bool) {
	// The first probes of every search are the same few, and stay in the cache.
	if b.probes++; b.probes%probeGroup == 0 && b.probes > 9 {
		s.expect(b.below.rank, b.above.rank)
	}
	middle.rank = middleOf(b.below.rank, b.above.rank)
	middle.common, less = compare(s, middle.rank, pattern, min(b.below.common, b.above.common))
	return middle, less
}

// descend returns a suffix that starts with pattern and a bracket around all
// that do, or else the empty bracket where they would be.
func descend(s store, pattern []byte) (b bracket, hit bound, found bool) {
	b.below.rank = -1
	if s.documents() > 0 {
		b.above.rank = s.length() + 1
	}
	for !b.empty() {
		switch middle, less := b.probe(s, pattern); {
		case middle.common == len(pattern):
			return b, middle, true
		case less:
			b.below = middle
		default:
			b.above = middle
		}
	}
	return b, bound{}, false
}

// ranksOf returns the ranks, from lo up to hi, of the suffixes that start with pattern.
func ranksOf(s store, pattern []byte) (lo, hi int) {
	b, hit, found := descend(s, pattern)
	if !found {
		return 0, 0
	}
	left, right := bracket{b.below, hit, b.probes}, bracket{hit, b.above, b.probes}
	for !left.empty() {
		if middle, _ := left.probe(s, pattern); middle.common == len(pattern) {
			left.above = middle
		} else {
			left.below = middle
		}
	}
	for !right.empty() {
		if middle, _ := right.probe(s, pattern); middle.common == len(pattern) {
			right.below = middle
		} else {
			right.above = middle
		}
	}
	return left.above.rank, right.above.rank
}

func longestPrefix(s store, query []byte) Span {
	b, best, found := descend(s, query)
	if !found {
		if best = b.below; b.above.common > best.common {
			best = b.above
		}
	}
	if best.common == 0 {
		return Span{}
	}
	at, _ := s.position(s.suffix(best.rank))
	return Span{at.Document, at.Offset, at.Offset + best.common}
}

func positionsOf(s store, lo, hi int) iter.Seq[Position] {
	return func(yield func(Position) bool) {
		for rank := lo; rank < hi; rank++ {
			if at, _ := s.position(s.suffix(rank)); !yield(at) {
				return
			}
		}
	}
}
