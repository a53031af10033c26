// Package palindrome finds the parts of a sequence that read the same in both
// directions.
//
// Pick [Longest], [Count] or [Maximal] for one question about a whole sequence,
// a [Table] to ask about many spans, and a [Mutable] if the sequence changes in
// between. The element type is the caller's choice: []byte(s) counts bytes,
// []rune(s) code points, and a []string tokens. Spans are half-open, in elements.
package palindrome

import "iter"

// Lengths returns the length of the longest palindrome around each of the 2n-1
// centres of s: centre 2i is s[i], and centre 2i+1 is the gap after it. The span
// s[start:end] has centre start+end-1. It is Manacher's algorithm, and takes
// O(n) time.
func Lengths[E comparable](s []E) []int {
	lengths := make([]int, max(2*len(s)-1, 0))
	// The palindrome around mirror ends furthest right, at reach. Inside it, a
	// centre starts from the answer for its image, and each new equal pair moves
	// reach on.
	mirror, reach := 0, 0
	for centre := range lengths {
		length := 1 - centre%2
		if room := 2*reach - centre - 1; room > length {
			length = min(lengths[2*mirror-centre], room)
		}
		start, end := span(centre, length)
		for start > 0 && end < len(s) && s[start-1] == s[end] {
			start, end = start-1, end+1
		}
		lengths[centre] = end - start
		if end > reach {
			mirror, reach = centre, end
		}
	}
	return lengths
}

func span(centre, length int) (start, end int) {
	start = (centre + 1 - length) >> 1
	return start, start + length
}

// Longest returns the span of the longest palindrome in s, the leftmost if there
// are several, or 0, 0 if s is empty. It takes O(n) time and space.
func Longest[E comparable](s []E) (start, end int) {
	for centre, length := range Lengths(s) {
		if length > end-start {
			start, end = span(centre, length)
		}
	}
	return start, end
}

// Count returns the number of non-empty spans of s that are palindromes. It
// takes O(n) time and space.
func Count[E comparable](s []E) int64 {
	var count int64
	for _, length := range Lengths(s) {
		count += int64(length+1) / 2
	}
	return count
}

// Maximal yields, in the order of their centres, the spans of the non-empty
// palindromes of at least minLength elements that cannot grow at both ends. It
// takes O(n) time and space.
func Maximal[E comparable](s []E, minLength int) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		for centre, length := range Lengths(s) {
			if length >= max(minLength, 1) && !yield(span(centre, length)) {
				return
			}
		}
	}
}

// A Table tells exactly whether any span of a sequence is a palindrome. It is
// immutable.
type Table struct{ lengths []int }

// NewTable returns the table of s, in O(n) time and space.
func NewTable[E comparable](s []E) *Table { return &Table{lengths: Lengths(s)} }

// Len returns the length of the sequence, in O(1) time.
func (t *Table) Len() int { return (len(t.lengths) + 1) / 2 }

// Is reports whether s[start:end] is a palindrome, as an empty span is, in O(1)
// time. It panics if the span is out of range.
func (t *Table) Is(start, end int) bool {
	checkSpan(start, end, t.Len())
	return start == end || t.lengths[start+end-1] >= end-start
}

func checkSpan(start, end, length int) {
	if start < 0 || start > end || end > length {
		panic("palindrome: span out of range")
	}
}
