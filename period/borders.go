package period

import (
	"iter"
	"slices"
)

// Borders yields the lengths of the borders of s, shortest first, leaving out
// the empty one and s itself. It takes O(n) time and space.
func Borders[E comparable](s []E) iter.Seq[int] {
	return func(yield func(int) bool) {
		z := Z(s)
		for n := 1; n < len(s); n++ {
			if z[len(s)-n] == n && !yield(n) {
				return
			}
		}
	}
}

// InnerBorder returns the length of the longest border of s that also occurs
// strictly inside s, touching neither end, or 0 if there is none. It takes O(n)
// time and space.
func InnerBorder[E comparable](s []E) int {
	if len(s) < 3 {
		return 0
	}
	prefix := Prefix(s)
	longestInside := slices.Max(prefix[:len(s)-1])
	border := prefix[len(s)-1]
	for border > longestInside {
		border = prefix[border-1]
	}
	return border
}

// All yields the periods of s, shortest first. The last is len(s); an empty s
// has none. It takes O(n) time and space.
func All[E comparable](s []E) iter.Seq[int] {
	return func(yield func(int) bool) {
		prefix := Prefix(s)
		for border := len(s); border > 0; {
			border = prefix[border-1]
			if !yield(len(s) - border) {
				return
			}
		}
	}
}

// Shortest returns the shortest period of s, or 0 if s is empty. The last
// repetition may be partial. It takes O(n) time and space.
func Shortest[E comparable](s []E) int {
	if len(s) == 0 {
		return 0
	}
	return len(s) - Prefix(s)[len(s)-1]
}

// ShortestDividing returns the shortest period of s that divides len(s), or 0
// if s is empty: s is a whole number of copies of that many elements. It takes
// O(n) time and space.
func ShortestDividing[E comparable](s []E) int {
	// By the theorem of Fine and Wilf, a period of at most half the length is a
	// multiple of the shortest, so no other candidate needs a look.
	if p := Shortest(s); p > 0 && len(s)%p == 0 {
		return p
	}
	return len(s)
}
