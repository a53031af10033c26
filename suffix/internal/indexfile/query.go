package indexfile

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/strand/strand/suffix/internal/lookup"
)

// hits are the occurrences of a pattern that start in one part.
type hits struct {
	lo, hi   int    // the ranks of those inside it
	crossing series // the others, in its last document
}

func (s *scanner) hits(i int) (h hits) {
	h.lo, h.hi = lookup.Ranks(s.file.parts[i], s.pattern)
	h.crossing = s.occurrences(i)
	return h
}

// Count returns the number of occurrences of pattern.
func (f *File) Count(pattern []byte) (int, error) {
	return ask(f, func() (count int) {
		s := scanner{file: f, pattern: pattern}
		for i, part := range f.parts {
			h := s.hits(i)
			if count += h.hi - h.lo + h.crossing.count; len(pattern) == 0 && part.goesOn {
				count-- // the next part has the same place
			}
		}
		return count
	})
}

// LongestPrefix returns an occurrence of the longest prefix of query that occurs.
func (f *File) LongestPrefix(query []byte) (lookup.Span, error) {
	return ask(f, func() (best lookup.Span) {
		for _, s := range f.parts {
			if span := lookup.LongestPrefix(s, query); span.End-span.Start > best.End-best.Start {
				at := s.inIndex(lookup.Position{Document: span.Document, Offset: span.Start})
				best = lookup.Span{Document: at.Document, Start: at.Offset, End: at.Offset + span.End - span.Start}
			}
		}
		return f.longestPrefixAcrossCuts(query, best)
	})
}

// Locate yields the start of each occurrence of pattern, part by part. Those inside
// a part come in the order of its array, or of its text if inOrder.
func (f *File) Locate(pattern []byte, inOrder bool) iter.Seq2[lookup.Position, error] {
	all, searchErr := ask(f, func() []hits {
		s, all := scanner{file: f, pattern: pattern}, make([]hits, len(f.parts))
		for i := range all {
			all[i] = s.hits(i)
		}
		return all
	})
	return func(yield func(lookup.Position, error) bool) {
		if searchErr != nil {
			yield(lookup.Position{}, searchErr)
		}
		for i, h := range all {
			if h.lo < h.hi && !f.list(f.parts[i], h.lo, h.hi, inOrder, yield) {
				return
			}
			for k := range h.crossing.count {
				if !yield(lookup.Position{Document: f.parts[i+1].first, Offset: h.crossing.first + k*h.crossing.step}, nil) {
					return
				}
			}
		}
	}
}

// list yields the positions of a part's suffixes from rank lo up to hi, and reports
// whether to go on. The caller's code runs between batches, outside the lock and
// the recovery.
func (f *File) list(s *part, lo, hi int, inOrder bool, yield func(lookup.Position, error) bool) bool {
	var room [64]lookup.Position
	var sorted *placeSet
	for rank := lo; rank < hi; rank += len(room) {
		batch, err := ask(f, func() []lookup.Position {
			if inOrder && sorted == nil {
				f.expect((hi - lo) / len(room))
				sorted = newPlaceSet(s, lo, hi)
			}
			batch := room[:0]
			for k := range min(len(room), hi-rank) {
				var p int
				if inOrder {
					p = sorted.pop()
				} else {
					p = s.Suffix(rank + k)
				}
				// The empty pattern occurs at a cut once, in the part after it.
				if at, left := s.Position(p); left > 0 || !s.isCut(at.Document) {
					batch = append(batch, s.inIndex(at))
				}
			}
			return batch
		})
		if err != nil {
			yield(lookup.Position{}, err)
			return false
		}
		for _, at := range batch {
			if !yield(at, nil) {
				return false
			}
		}
	}
	return true
}

// A placeSet is places in a part's text, as a sorted list or as a bit for each byte,
// whichever is smaller.
type placeSet struct {
	list  []int
	words []uint64
	word  int // the first that may have a bit left
}

// newPlaceSet returns the starts of a part's suffixes from rank lo up to hi.
func newPlaceSet(s *part, lo, hi int) *placeSet {
	if hi-lo <= s.Len()/64 {
		list := make([]int, hi-lo)
		for i := range list {
			list[i] = s.Suffix(lo + i)
		}
		slices.Sort(list)
		return &placeSet{list: list}
	}
	words := make([]uint64, s.Len()/64+1)
	for rank := lo; rank < hi; rank++ {
		p := uint(s.Suffix(rank))
		if words[p/64]>>(p%64)&1 != 0 {
			damaged("a suffix is listed twice")
		}
		words[p/64] |= 1 << (p % 64)
	}
	return &placeSet{words: words}
}

// pop removes the least place.
func (s *placeSet) pop() (p int) {
	if s.words == nil {
		p, s.list = s.list[0], s.list[1:]
		return p
	}
	for s.words[s.word] == 0 {
		s.word++
	}
	word := s.words[s.word]
	s.words[s.word] = word & (word - 1)
	return s.word*64 + bits.TrailingZeros64(word)
}
