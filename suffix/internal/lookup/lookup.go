// Package lookup finds a pattern among sorted suffixes, in memory or in a file.
//
// It is a binary search. Every suffix between two bounds shares with the pattern
// at least what both bounds do, so a comparison starts after that (Manber and
// Myers, 1993).
package lookup

import (
	"bytes"

	"github.com/strand/strand/internal/symbol"
)

// A Position is an offset in a document.
type Position struct{ Document, Offset int }

// A Span is the bytes from Start up to End in a document.
type Span struct{ Document, Start, End int }

// A Store is joined documents and their suffixes in order. A zero byte separates
// each document from the next, and sorts below every byte, their own zeros included.
type Store interface {
	// Documents returns the number of documents.
	Documents() int
	// Len returns the length of the joined text.
	Len() int
	// Suffix returns the start of the suffix of a rank, from 0 to Len. The
	// empty one has rank 0.
	Suffix(rank int) int
	// Prefetch starts loading the suffixes at the [NextProbes] between two ranks.
	Prefetch(below, above int)
	// From returns the text from p on: if there is any, at least a byte of it.
	From(p int) []byte
	// Position places p in its document, and returns the bytes from there to that one's end.
	Position(p int) (at Position, room int)
}

// compare returns the common prefix of pattern and the suffix of a rank, which
// is at least known, and whether they differ there because the suffix is smaller.
func compare(s Store, rank int, pattern []byte, known int) (common int, less bool) {
	p := s.Suffix(rank)
	for common = known; common < len(pattern); {
		text := s.From(p + common)
		h := symbol.SharedBytes(text, pattern[common:])
		if h > 0 && s.Documents() > 1 && bytes.IndexByte(text[:h], 0) >= 0 {
			if _, room := s.Position(p); room < common+h {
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

// probeGroup is the number of probes that wait for memory together: all the
// suffixes that they could read are asked for at once.
const probeGroup = 3

// ProbeRanks is the number of suffixes that a group of probes could read.
const ProbeRanks = 1<<probeGroup - 1

// NextProbes returns the ranks that the next group of probes between two ranks may
// read, with 1 in place of 0, which has no entry.
func NextProbes(below, above int) (ranks [ProbeRanks]int) {
	const parts = ProbeRanks + 1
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
func (b *bracket) probe(s Store, pattern []byte) (middle bound, less bool) {
	// The first probes of every search are the same few, and stay in the cache.
	if b.probes++; b.probes%probeGroup == 0 && b.probes > 9 {
		s.Prefetch(b.below.rank, b.above.rank)
	}
	middle.rank = middleOf(b.below.rank, b.above.rank)
	middle.common, less = compare(s, middle.rank, pattern, min(b.below.common, b.above.common))
	return middle, less
}

// descend returns a suffix that starts with pattern and a bracket around all
// that do, or else the empty bracket where they would be.
func descend(s Store, pattern []byte) (b bracket, hit bound, found bool) {
	b.below.rank = -1
	if s.Documents() > 0 {
		b.above.rank = s.Len() + 1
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

// Ranks returns the ranks, from lo up to hi, of the suffixes that start with pattern.
func Ranks(s Store, pattern []byte) (lo, hi int) {
	b, hit, found := descend(s, pattern)
	if !found {
		return 0, 0
	}
	left, right := bracket{below: b.below, above: hit, probes: b.probes}, bracket{below: hit, above: b.above, probes: b.probes}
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

// LongestPrefix returns an occurrence of the longest prefix of query that occurs,
// or the zero Span if that is empty.
func LongestPrefix(s Store, query []byte) Span {
	b, best, found := descend(s, query)
	if !found {
		if best = b.below; b.above.common > best.common {
			best = b.above
		}
	}
	if best.common == 0 {
		return Span{}
	}
	at, _ := s.Position(s.Suffix(best.rank))
	return Span{Document: at.Document, Start: at.Offset, End: at.Offset + best.common}
}
