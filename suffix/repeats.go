package suffix

import (
	"iter"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/suffix/internal/enhanced"
	"github.com/strand/strand/suffix/internal/lookup"
)

// RepeatOptions selects repeats. The zero value selects them all.
type RepeatOptions struct {
	// MinLength is the fewest bytes in a repeat.
	MinLength int
	// Shared keeps only the repeats that occur in more than one document.
	Shared bool
	// WholeRunes reads the documents as UTF-8: a repeat starts and ends between
	// code points, and is maximal if it cannot grow by a whole one.
	WholeRunes bool
}

// A Repeat is a maximal repeated passage: it occurs at least twice, perhaps
// overlapping itself, and any longer passage around it occurs less often.
type Repeat struct {
	Text []byte // part of the index: it must not be changed

	store  lookup.Store
	lo, hi int // ranks
}

// Count returns the number of occurrences, in O(1) time.
func (r Repeat) Count() int { return r.hi - r.lo }

// Positions yields the start of each occurrence, in the order of [Index.Locate]
// and in O(log d) time each.
func (r Repeat) Positions() iter.Seq[Position] { return positionsOf(r.store, r.lo, r.hi) }

// Repeats yields the repeats that opts selects, fewer than n in all. They come
// in byte order, except that each comes before its own prefixes.
//
// It costs what [Index.Distinct] does, and shares its LCP array. Repeats that nest
// deeply take up to 3n/8 bytes more.
func (x *Index) Repeats(opts RepeatOptions) iter.Seq[Repeat] {
	return func(yield func(Repeat) bool) {
		filter := enhanced.Filter(opts)
		x.array.Repeats(&filter, func(r enhanced.Repeat) bool { return yield(x.repeat(r)) })
	}
}

func (x *Index) repeat(r enhanced.Repeat) Repeat {
	return Repeat{Text: r.Text, store: x.array, lo: r.Lo, hi: r.Hi}
}

// LongestRepeat returns the longest repeat that opts selects, the first in byte
// order if several are as long, or false if there is none.
//
// It costs what [Index.Repeats] does.
func (x *Index) LongestRepeat(opts RepeatOptions) (longest Repeat, ok bool) {
	// Raising the least length past each one found spares all shorter repeats a visit.
	filter := enhanced.Filter(opts)
	x.array.Repeats(&filter, func(r enhanced.Repeat) bool {
		longest, ok, filter.MinLength = x.repeat(r), true, len(r.Text)+1
		return true
	})
	return longest, ok
}

// LongestCommon returns the longest common substring of a and b, the first in
// byte order if several are as long: where it first starts in each, and its
// length. If they share no byte, all three are 0.
//
// It takes O(n) time, where n is the sum of their lengths, and about 5.5n bytes: on
// contrived texts about 9n, and from 2 GiB on twice as much. For all the passages
// that they share, see [RepeatOptions.Shared].
func LongestCommon[T Text](a, b T) (startA, startB, length int) {
	return enhanced.LongestCommon(view.Bytes(a), view.Bytes(b))
}
