package period

import (
	"cmp"
	"iter"
	"slices"
)

// MinRotation returns the start of the least rotation of s: the smallest i for
// which s[i:] followed by s[:i] is least in the order of [slices.Compare]. It
// returns 0 if s is empty. It takes O(n) time and O(1) space.
func MinRotation[E cmp.Ordered](s []E) int {
	at := func(i int) E {
		if i >= len(s) {
			i -= len(s)
		}
		return s[i]
	}
	// Every start before rival, other than best, has lost. When one of the two
	// loses after n equal elements, so do the n starts that follow it.
	best, rival, n := 0, 1, 0
	for rival < len(s) && n < len(s) {
		switch cmp.Compare(at(best+n), at(rival+n)) {
		case 0:
			n++
		case -1:
			rival, n = rival+n+1, 0
		default:
			best = max(best+n+1, rival)
			rival, n = best+1, 0
		}
	}
	return best
}

// IsRotation reports whether b is a[i:] followed by a[:i] for some i. It takes
// O(n) time and space.
func IsRotation[E comparable](a, b []E) bool {
	if len(a) != len(b) {
		return false
	}
	if slices.Equal(a, b) {
		return true
	}
	prefix, matched := Prefix(b), 0
	for range 2 { // search for b in a followed by a
		for _, e := range a {
			if matched = extend(b, prefix, matched, e); matched == len(b) {
				return true
			}
		}
	}
	return false
}

// Lyndon yields the start and end of each factor of the Lyndon factorization of
// s: the one way to cut s into a non-increasing series of words, each of which
// is less than all its other rotations. It is Duval's algorithm, and takes O(n)
// time and O(1) space.
func Lyndon[E cmp.Ordered](s []E) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		for start := 0; start < len(s); {
			// s[start:end] is copies of a Lyndon word of this length, the last
			// of them perhaps partial.
			length, end := 1, start+1
			for ; end < len(s) && !cmp.Less(s[end], s[end-length]); end++ {
				if cmp.Less(s[end-length], s[end]) {
					length = end + 1 - start
				}
			}
			for ; start+length <= end; start += length {
				if !yield(start, start+length) {
					return
				}
			}
		}
	}
}
