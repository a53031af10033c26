package suffix

// The suffixes that start with a given passage are a run of the array. The runs
// that no longer passage has too are nested like the nodes of a suffix tree, and
// one pass over the LCP array with a stack closes each in turn (Abouelhoda, Kurtz
// and Ohlebusch, 2004). A run's occurrences differ in some way, such as in the
// byte before them, exactly if two neighbours in it do.

import (
	"iter"
	"unicode/utf8"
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

	store  store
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
// It costs what [Index.Distinct] does, and shares its LCP array.
func (x *Index) Repeats(opts RepeatOptions) iter.Seq[Repeat] {
	return func(yield func(Repeat) bool) { x.arrays.repeats(opts, yield) }
}

// LongestRepeat returns the longest repeat that opts selects, the first in byte
// order if several are as long, or false if there is none.
//
// It costs what [Index.Repeats] does.
func (x *Index) LongestRepeat(opts RepeatOptions) (longest Repeat, ok bool) {
	return x.arrays.longestRepeat(opts)
}

// LongestCommon returns the longest common substring of a and b, the first in
// byte order if several are as long: where it first starts in each, and its
// length. If they share no byte, all three are 0.
//
// It takes O(n) time and about 9n bytes, where n is the sum of their lengths.
// For all the passages that they share, see [RepeatOptions.Shared].
func LongestCommon[T Text](a, b T) (startA, startB, length int) {
	r, ok := New(a, b).LongestRepeat(RepeatOptions{Shared: true})
	if !ok {
		return 0, 0, 0
	}
	starts := [2]int{len(a), len(b)}
	for at := range r.Positions() {
		starts[at.Document] = min(starts[at.Document], at.Offset)
	}
	return starts[0], starts[1], len(r.Text)
}

func (s *sorted[I]) longestRepeat(opts RepeatOptions) (longest Repeat, ok bool) {
	// Raising the bar to each length found spares the text of all shorter ones a visit.
	s.walkRuns(&opts, func(r Repeat) bool {
		longest, ok, opts.MinLength = r, true, len(r.Text)+1
		return true
	})
	return longest, ok
}

func (s *sorted[I]) repeats(opts RepeatOptions, yield func(Repeat) bool) { s.walkRuns(&opts, yield) }

// walkRuns yields the repeats. yield may raise opts.MinLength.
func (s *sorted[I]) walkRuns(opts *RepeatOptions, yield func(Repeat) bool) {
	type run struct{ start, length I }
	var open []run
	var parted, crossed I // the last entry to differ from the one before: in what precedes it; in its document
	lcp := s.lcp()
	for i := 1; i <= len(lcp); i++ {
		length := 0
		if i < len(lcp) && int(lcp[i]) >= opts.MinLength {
			if length = int(lcp[i]); opts.WholeRunes {
				length = wholeRunes(s.text[s.sa[i]:][:length])
			}
		}
		start := I(i - 1)
		for len(open) > 0 && int(open[len(open)-1].length) > length {
			r := pop(&open)
			start = r.start
			if int(r.length) >= opts.MinLength && parted > start && (crossed > start || !opts.Shared) {
				if !yield(Repeat{s.text[s.sa[start]:][:r.length:r.length], s, int(start) + 1, i + 1}) {
					return
				}
			}
		}
		if length == 0 {
			continue
		}
		if len(open) == 0 || int(open[len(open)-1].length) < length {
			open = append(open, run{start, I(length)})
		}
		p, q := int(s.sa[i-1]), int(s.sa[i])
		a, _ := s.position(p)
		b, _ := s.position(q)
		if !endAlike(s.text[p-a.Offset:p], s.text[q-b.Offset:q], opts.WholeRunes) {
			parted = I(i)
		}
		if a.Document != b.Document {
			crossed = I(i)
		}
	}
}

// wholeRunes returns the length of passage without the unfinished code points at
// its end, or 0 if it starts inside one.
func wholeRunes(passage []byte) int {
	if len(passage) == 0 || !utf8.RuneStart(passage[0]) {
		return 0
	}
	// Only invalid text has more than one. Giving up on a long row of them keeps the time linear.
	const mostUnfinished = 16
	end := len(passage)
	for range mostUnfinished {
		last := end - 1
		for last > max(end-utf8.UTFMax, 0) && !utf8.RuneStart(passage[last]) {
			last--
		}
		if end == 0 || utf8.FullRune(passage[last:end]) {
			return end
		}
		end = last
	}
	return len(passage)
}

// endAlike reports whether a and b end in the same byte, or in the same code point.
func endAlike(a, b []byte, runes bool) bool {
	for k := 1; k <= min(len(a), len(b)) && a[len(a)-k] == b[len(b)-k]; k++ {
		if !runes || utf8.RuneStart(a[len(a)-k]) {
			return true
		}
	}
	return false
}
