package search

import (
	"iter"
	"strings"

	"github.com/strand/strand/internal/view"
)

// A Finder finds one pattern, and is safe for concurrent use. Its methods have
// the results and costs of the functions with their names. The zero Finder
// finds the empty pattern.
type Finder struct {
	pattern string
	probes  probes
}

// NewFinder returns a finder for pattern, which it copies, in O(m).
func NewFinder[T Text](pattern T) *Finder {
	f := &Finder{pattern: strings.Clone(view.String(pattern))}
	if f.pattern != "" {
		f.probes.choose(f.pattern, maxProbes)
	}
	return f
}

// Index is like the function [Index].
func (f *Finder) Index(text []byte) int { return index(view.String(text), f.pattern, &f.probes) }

// IndexString is [Finder.Index] for a string.
func (f *Finder) IndexString(text string) int { return index(text, f.pattern, &f.probes) }

// LastIndex is like the function [LastIndex].
func (f *Finder) LastIndex(text []byte) int { return f.LastIndexString(view.String(text)) }

// LastIndexString is [Finder.LastIndex] for a string.
func (f *Finder) LastIndexString(text string) int { return lastIndex(text, f.pattern, &f.probes) }

// Count is like the function [Count].
func (f *Finder) Count(text []byte) int { return f.CountString(view.String(text)) }

// CountString is [Finder.Count] for a string.
func (f *Finder) CountString(text string) int { return count(text, f.pattern, &f.probes) }

// All is like the function [All].
func (f *Finder) All(text []byte) iter.Seq[int] { return f.AllString(view.String(text)) }

// AllString is [Finder.All] for a string.
func (f *Finder) AllString(text string) iter.Seq[int] {
	return func(yield func(int) bool) { all(text, f.pattern, &f.probes, yield) }
}

// Overlapping is like the function [Overlapping].
func (f *Finder) Overlapping(text []byte) iter.Seq[int] {
	return f.OverlappingString(view.String(text))
}

// OverlappingString is [Finder.Overlapping] for a string.
func (f *Finder) OverlappingString(text string) iter.Seq[int] {
	return func(yield func(int) bool) { overlapping(text, f.pattern, &f.probes, yield) }
}
