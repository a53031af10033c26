// Package search finds one pattern in a text.
//
// Its functions give the results of those in packages strings and bytes, several
// times faster on most text, and in O(n+m) time on all of it, where n is the
// length of the text and m that of the pattern. They allocate nothing.
//
// A [Finder] saves the set-up when one pattern meets many texts, and reads
// streams. For several patterns, use package multi.
package search

import (
	"iter"

	"github.com/strand/strand/internal/view"
)

// Text is any string or byte slice.
type Text interface{ ~string | ~[]byte }

// Index returns the offset of the first occurrence of pattern in text, or -1.
// It takes O(m) plus time linear in that offset, or O(n) if there is none.
func Index[T Text](text, pattern T) int {
	return index(text, pattern, nil)
}

// LastIndex returns the offset of the last occurrence of pattern in text, or -1.
// It costs what [Index] does, but from the end.
func LastIndex[T Text](text, pattern T) int {
	return lastIndex(text, pattern, nil)
}

// Count returns the number of offsets that [All] yields, in O(n+m).
func Count[T Text](text, pattern T) int {
	return count(text, pattern, nil)
}

// All yields the offset of the first occurrence of pattern in text, then of the
// first after its end, and so on, in O(n+m). As in [strings.Count], an empty
// pattern occurs before each character and at the end.
func All[T Text](text, pattern T) iter.Seq[int] {
	return func(yield func(int) bool) { all(view.String(text), view.String(pattern), nil, yield) }
}

// Overlapping yields the offset of every occurrence of pattern in text, in order,
// in O(n+m). An empty pattern occurs at every offset from 0 to len(text).
func Overlapping[T Text](text, pattern T) iter.Seq[int] {
	return func(yield func(int) bool) { overlapping(view.String(text), view.String(pattern), nil, yield) }
}
