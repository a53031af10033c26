package suffix

import (
	"bytes"
	"encoding/binary"
	"math"
	"sync"

	"github.com/strand/strand/internal/hugepage"
)

// arrays is a [sorted] of either width.
type arrays interface {
	store
	ranksOf(pattern []byte) (lo, hi int)
	commonPrefix(p, q int) int
	distinct() int64
	repeats(opts RepeatOptions, yield func(Repeat) bool)
	longestRepeat(opts RepeatOptions) (Repeat, bool)
	encode() []byte
}

// sorted is joined documents, their suffix array, and what is built from it on demand.
type sorted[I offset] struct {
	joined
	sa     []I
	lcp    func() []I // cut off at the ends of documents
	ranks  func() []I // the inverse of sa
	minima func() minima[I]
}

func newSorted[I offset](j joined, sa []I) *sorted[I] {
	s := &sorted[I]{joined: j, sa: sa}
	s.lcp = sync.OnceValue(s.cutLCP)
	s.ranks = sync.OnceValue(s.invert)
	s.minima = sync.OnceValue(func() minima[I] { return newMinima(s.lcp()) })
	return s
}

func (s *sorted[I]) suffix(rank int) int {
	if rank == 0 {
		return len(s.sa)
	}
	return int(s.sa[rank-1])
}

func (s *sorted[I]) expect(below, above int) {
	var starts [probeRanks]I
	for i, rank := range nextProbes(below, above) {
		starts[i] = s.sa[rank-1]
	}
	prefetch(s.text, starts[:])
}

// ranksOf is the function of that name. A short pattern with no zero byte, which
// no separator or padding can match, is compared as one integer.
func (s *sorted[I]) ranksOf(pattern []byte) (lo, hi int) {
	if len(pattern) == 0 || len(pattern) > 8 || bytes.IndexByte(pattern, 0) >= 0 {
		return ranksOf(s, pattern)
	}
	least := firstEight(pattern)
	greatest := least | math.MaxUint64>>(8*len(pattern))
	// The two searches go in step, so that their cache misses overlap.
	for n := len(s.sa) + 1; n > 1; n -= n / 2 {
		below, above := firstEight(s.text[s.sa[lo+n/2-1]:]), firstEight(s.text[s.sa[hi+n/2-1]:])
		if below < least {
			lo += n / 2
		}
		if above <= greatest {
			hi += n / 2
		}
	}
	return lo + 1, hi + 1
}

// firstEight returns the start of text as a number, padded with zeros. It must
// stay small enough to inline: a call makes a count half as slow again.
func firstEight(text []byte) uint64 {
	if len(text) < 8 {
		var padded [8]byte
		copy(padded[:], text)
		text = padded[:]
	}
	return binary.BigEndian.Uint64(text)
}

func (s *sorted[I]) cutLCP() []I {
	var lcp []I
	if symbols := s.widened(); symbols != nil {
		lcp = TokenLCP(symbols, s.sa)
	} else {
		lcp = LCP(s.text, s.sa)
	}
	if len(s.ends) < 2 {
		return lcp
	}
	// Where one suffix has a separator in the common prefix, so has the other.
	// Most prefixes are short and far from any, which a small table shows.
	const stretch = 256
	nextEnd := make([]I, len(s.text)/stretch+1)
	for i := range nextEnd {
		_, room := s.position(i * stretch)
		nextEnd[i] = I(i*stretch + room)
	}
	for i, p := range s.sa {
		if p+lcp[i] > nextEnd[p/stretch] {
			_, room := s.position(int(p))
			lcp[i] = min(lcp[i], I(room))
		}
	}
	return lcp
}

func (s *sorted[I]) invert() []I {
	ranks := hugepage.Make[I](len(s.sa))
	for rank, p := range s.sa {
		ranks[p] = I(rank)
	}
	return ranks
}

func (s *sorted[I]) commonPrefix(p, q int) int {
	ranks := s.ranks()
	a, b := int(ranks[p]), int(ranks[q])
	return int(s.minima().least(min(a, b)+1, max(a, b)+1))
}

// distinct counts the prefixes of each suffix that the suffix before it lacks.
func (s *sorted[I]) distinct() int64 {
	lcp := s.lcp()
	var total int64
	for i, p := range s.sa {
		_, room := s.position(int(p))
		if total += int64(room) - int64(lcp[i]); total < 0 {
			return math.MaxInt64
		}
	}
	return total
}
