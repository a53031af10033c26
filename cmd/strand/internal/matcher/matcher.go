// Package matcher turns a user's list into a matcher, builds it or loads it, and
// chooses the library package that stands behind it. It is what find, replace and
// compile share, so that they agree on every match.
package matcher

import (
	"io"
	"iter"
	"slices"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
)

// An Engine finds the patterns of a list. It is safe for concurrent use.
type Engine interface {
	// All yields the matches in text by their start.
	All(text []byte) iter.Seq[multi.Match]
	// Find returns a match in the first line that has one. Only its Start counts.
	Find(text []byte) (match multi.Match, ok bool)
	// WriteTo saves the engine for Load.
	WriteTo(w io.Writer) (int64, error)
}

// A Streamer is an Engine that needs no whole lines, as that of plain patterns is
// unless one of them is empty.
type Streamer interface {
	Engine
	Scan(r io.Reader) iter.Seq2[multi.Match, error]
	CopyFunc(w io.Writer, r io.Reader, with func(dst []byte, match multi.Match, matched []byte) []byte) (replaced int, err error)
}

// Options say how patterns match. Of those that are keyword's, grep's -i is Fold
// and its -w is StrictWords.
type Options struct {
	keyword.Options

	// Raw compares bytes, unless another option is about characters.
	Raw bool
}

// bytewise returns the options as package multi has them, and whether it is the one to use.
func (o Options) bytewise() (multi.Options, bool) {
	return multi.Options{Kind: o.Kind, Fold: o.Fold, WholeWords: o.StrictWords},
		o.Raw && o.Options == keyword.Options{Kind: o.Kind, Fold: o.Fold, StrictWords: o.StrictWords}
}

// A List is patterns as the user listed them.
type List struct {
	Listed    []string
	HasEmpty  bool // a pattern is empty; no Engine finds it
	NeedsUTF8 bool // a pattern would miss its word in text of another encoding
}

// NewList returns the list of patterns that are to match under opts.
func NewList(listed []string, opts Options) *List {
	needsUTF8 := opts.IgnoreAccents || opts.IgnoreWidth || slices.ContainsFunc(listed, input.NeedsUTF8)
	return &List{Listed: listed, HasEmpty: slices.Contains(listed, ""), NeedsUTF8: needsUTF8 && !opts.Raw}
}

// AllEmpty reports whether l has the empty pattern and no other.
func (l *List) AllEmpty() bool {
	return l.HasEmpty && !slices.ContainsFunc(l.Listed, func(pattern string) bool { return pattern != "" })
}

// NonEmpty returns the patterns that are not empty, and the index of each in Listed.
// The indexes are nil if no pattern is left out.
func (l *List) NonEmpty() (patterns []string, indexes []int) {
	if !l.HasEmpty {
		return l.Listed, nil
	}
	for i, pattern := range l.Listed {
		if pattern != "" {
			patterns, indexes = append(patterns, pattern), append(indexes, i)
		}
	}
	return patterns, indexes
}

// A Set is a List with its Engine, whose matches have the indexes of Listed.
type Set struct {
	*List
	Engine  Engine
	Options Options
}

// New builds the matcher of the listed patterns.
func New(listed []string, opts Options) (set *Set, err error) {
	set = &Set{List: NewList(listed, opts), Options: opts}
	patterns, indexes := set.NonEmpty()
	if exact, ok := opts.bytewise(); ok {
		set.Engine, err = multi.New(patterns, exact)
	} else {
		set.Engine, err = keyword.New(patterns, opts.Options)
	}
	if err != nil {
		return nil, err
	}
	if indexes != nil {
		set.Engine = renumbered{Engine: set.Engine, indexes: indexes}
	}
	return set, nil
}

// renumbered is the Engine of a list that has an empty pattern.
type renumbered struct {
	Engine
	indexes []int
}

func (r renumbered) All(text []byte) iter.Seq[multi.Match] {
	return func(yield func(multi.Match) bool) {
		for match := range r.Engine.All(text) {
			if match.Pattern = r.indexes[match.Pattern]; !yield(match) {
				return
			}
		}
	}
}
