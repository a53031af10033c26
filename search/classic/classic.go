// Package classic has the textbook algorithms that search for one pattern or for
// several, each under its own name.
//
// Pick it to study or compare them, or to search a stream without backing up
// ([KMP], [Automaton]). Packages search and multi give the same answers faster.
//
// Every searcher works on any bytes, is immutable, and keeps no reference to a byte
// slice. In the costs, n is the length of the text and m that of the pattern, or
// of all the patterns.
package classic

import (
	"iter"

	"github.com/strand/strand/internal/view"
)

// Text is any string or byte slice.
type Text interface{ ~string | ~[]byte }

// A Searcher finds one pattern, at the cost that its constructor states. The
// empty pattern occurs at every byte offset from 0 to len(text).
type Searcher interface {
	// Index returns the offset of the first occurrence in text, or -1.
	Index(text []byte) int
	// IndexString is Index for a string.
	IndexString(text string) int
	// Overlapping yields the offset of every occurrence in text, in order.
	Overlapping(text []byte) iter.Seq[int]
	// OverlappingString is Overlapping for a string.
	OverlappingString(text string) iter.Seq[int]
}

// An algorithm yields the offset of every occurrence of its pattern in text. Its
// methods make a Searcher of it.
type algorithm func(text string, yield func(int) bool)

// newAlgorithm spares search the edge cases: it is called only with a pattern
// that is not empty, and a text that is at least as long.
func newAlgorithm(pattern string, search algorithm) algorithm {
	return func(text string, yield func(int) bool) {
		if pattern == "" {
			for i := 0; i <= len(text); i++ {
				if !yield(i) {
					return
				}
			}
		} else if len(pattern) <= len(text) {
			search(text, yield)
		}
	}
}

// Index returns the offset of the first occurrence in text, or -1, at the cost
// that the constructor states.
func (a algorithm) Index(text []byte) int { return a.IndexString(view.String(text)) }

// IndexString is Index for a string.
func (a algorithm) IndexString(text string) int {
	for i := range a.OverlappingString(text) {
		return i
	}
	return -1
}

// Overlapping yields the offset of every occurrence in text, in order, at the
// cost that the constructor states.
func (a algorithm) Overlapping(text []byte) iter.Seq[int] {
	return a.OverlappingString(view.String(text))
}

// OverlappingString is Overlapping for a string.
func (a algorithm) OverlappingString(text string) iter.Seq[int] {
	return func(yield func(int) bool) { a(text, yield) }
}
