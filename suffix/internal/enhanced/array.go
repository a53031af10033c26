// Package enhanced is the index in memory: an enhanced suffix array, which is a
// suffix array together with its LCP array, and the tables that are built from
// them on demand.
package enhanced

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"sync"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/prefetch"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/suffix/internal/lcp"
	"github.com/strand/strand/suffix/internal/lookup"
	"github.com/strand/strand/suffix/internal/sais"
)

// An Array is the enhanced suffix array of joined documents, with entries of
// either width. It is safe for any number of goroutines.
type Array interface {
	lookup.Store
	// Ranks is [lookup.Ranks].
	Ranks(pattern []byte) (lo, hi int)
	// CommonPrefix returns the length that the suffixes at two different places
	// share within their documents.
	CommonPrefix(p, q int) int
	// Distinct counts the different non-empty substrings, up to [math.MaxInt64].
	Distinct() int64
	// Repeats yields the maximal repeats. yield may raise filter.MinLength.
	Repeats(filter *Filter, yield func(Repeat) bool)
	// Entries returns the memory of the suffix array, and the size of an entry.
	Entries() (memory []byte, width int)
}

// MaxNarrow is the longest text that gets 32-bit entries. Tests lower it.
var MaxNarrow = math.MaxInt32

// Build sorts the suffixes of j.
func Build(j Joined, progress sais.Meter) Array {
	if len(j.Text) <= MaxNarrow {
		return Sort(j, hugepage.Make[int32](len(j.Text)), progress)
	}
	return Sort(j, hugepage.Make[int64](len(j.Text)), progress)
}

// Sort is [Build] into sa, which is as long as the text.
func Sort[I sais.Offset](j Joined, sa []I, progress sais.Meter) Array {
	if symbols := j.widened(); symbols != nil {
		sais.Sort(symbols, 257, sa, progress)
	} else {
		sais.Sort(j.Text, 256, sa, progress)
	}
	return newSorted(j, sa)
}

// Verify returns the Array of j if sa, which is as long as the text, is its suffix array.
func Verify[I sais.Offset](j Joined, sa []I) (a Array, ok bool) {
	if symbols := j.widened(); symbols != nil {
		ok = sais.IsSuffixArray(symbols, sa)
	} else {
		ok = sais.IsSuffixArray(j.Text, sa)
	}
	return newSorted(j, sa), ok
}

// sorted is the Array of one width.
type sorted[I sais.Offset] struct {
	Joined
	sa     []I
	lcp    func() []I // cut off at the ends of documents
	ranks  func() []I // the inverse of sa
	minima func() minima[I]
}

func newSorted[I sais.Offset](j Joined, sa []I) *sorted[I] {
	s := &sorted[I]{Joined: j, sa: sa}
	s.lcp = sync.OnceValue(s.cutLCP)
	s.ranks = sync.OnceValue(s.invert)
	s.minima = sync.OnceValue(func() minima[I] { return newMinima(s.lcp()) })
	return s
}

func (s *sorted[I]) Entries() (memory []byte, width int) { return view.Memory(s.sa), view.Width[I]() }

func (s *sorted[I]) Suffix(rank int) int {
	if rank == 0 {
		return len(s.sa)
	}
	return int(s.sa[rank-1])
}

func (s *sorted[I]) Prefetch(below, above int) {
	var starts [lookup.ProbeRanks]I
	for i, rank := range lookup.NextProbes(below, above) {
		starts[i] = s.sa[rank-1]
	}
	prefetch.Elements(s.Text, starts[:])
}

// Ranks compares a short pattern as one integer, unless it has a zero byte, which
// could match a separator or the padding.
func (s *sorted[I]) Ranks(pattern []byte) (lo, hi int) {
	if len(pattern) == 0 || len(pattern) > 8 || bytes.IndexByte(pattern, 0) >= 0 {
		return lookup.Ranks(s, pattern)
	}
	least := firstEight(pattern)
	greatest := least | math.MaxUint64>>(8*len(pattern))
	// The two searches go in step, so that their cache misses overlap.
	for n := len(s.sa) + 1; n > 1; n -= n / 2 {
		below, above := firstEight(s.Text[s.sa[lo+n/2-1]:]), firstEight(s.Text[s.sa[hi+n/2-1]:])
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

// cutLCP returns the LCP array, in which no prefix passes the end of a document.
func (s *sorted[I]) cutLCP() []I {
	if len(s.Ends) < 2 {
		return lcp.Array(s.Text, s.sa, nil)
	}
	// Knowing the document at the start of each stretch leaves few to search.
	const stretch = 256
	firsts := make([]I, len(s.Text)/stretch+2)
	for i, d := 0, 0; i < len(firsts); i++ {
		for d < len(s.Ends)-1 && s.Ends[d]/stretch < i {
			d++
		}
		firsts[i] = I(d)
	}
	room := func(p int) int {
		ends := s.Ends[firsts[p/stretch] : firsts[p/stretch+1]+1]
		d, _ := slices.BinarySearch(ends, p)
		return ends[d] - p
	}
	// Of two suffixes that are equal up to a separator, the one that has it comes first.
	lengths := lcp.Array(s.Text, s.sa, room)
	for i, p := range s.sa[:len(s.sa)-1] {
		if length := int(lengths[i+1]); int(p)+length > s.Ends[firsts[p/stretch]] {
			lengths[i+1] = I(min(length, room(int(p))))
		}
	}
	return lengths
}

func (s *sorted[I]) invert() []I {
	ranks := hugepage.Make[I](len(s.sa))
	for rank, p := range s.sa {
		ranks[p] = I(rank)
	}
	return ranks
}

func (s *sorted[I]) CommonPrefix(p, q int) int {
	ranks := s.ranks()
	a, b := int(ranks[p]), int(ranks[q])
	return int(s.minima().least(min(a, b)+1, max(a, b)+1))
}

// Distinct counts the prefixes of each suffix that the suffix before it lacks.
func (s *sorted[I]) Distinct() int64 {
	lengths := s.lcp()
	var total int64
	for i, p := range s.sa {
		_, room := s.Position(int(p))
		if total += int64(room) - int64(lengths[i]); total < 0 {
			return math.MaxInt64
		}
	}
	return total
}
