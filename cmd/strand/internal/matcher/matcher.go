// Package matcher reads a user's lists, builds their matcher or loads it, and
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
	// Find returns a match in the first line that has one. Only its Start counts,
	// and for plain patterns its End.
	Find(text []byte) (match multi.Match, ok bool)
	// WriteTo saves the engine for Load.
	WriteTo(w io.Writer) (int64, error)
}

// A Streamer is an Engine that needs no whole lines. That of plain patterns is one.
type Streamer interface {
	Engine
	// Scan yields the matches in r. Only their places count.
	Scan(r io.Reader) iter.Seq2[multi.Match, error]
	// CopyFunc is that of package multi.
	CopyFunc(w io.Writer, r io.Reader, with func(dst []byte, match multi.Match, matched []byte) []byte) (replaced int, err error)
}

// Options say how patterns match. Of those that are keyword's, grep's -i is Fold
// and its -w is StrictWords.
type Options struct {
	keyword.Options

	// Input is how the texts are read. If that is raw, bytes are compared, unless
	// another option is about characters.
	Input input.Options

	// AnyMatch says that only whether a line has a match counts, so patterns may be left out.
	AnyMatch bool

	Syntax  Syntax
	Longest bool // a regular expression prefers its longest match; of Kind, only Overlapping counts for them
}

// bytewise returns the options as package multi has them, and whether it is the one to use.
func (o Options) bytewise() (multi.Options, bool) {
	return multi.Options{Kind: o.Kind, Fold: o.Fold, WholeWords: o.StrictWords},
		o.Input.Raw && o.Options == keyword.Options{Kind: o.Kind, Fold: o.Fold, StrictWords: o.StrictWords}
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
	return &List{Listed: listed, HasEmpty: slices.Contains(listed, ""), NeedsUTF8: needsUTF8 && !opts.Input.Raw}
}

// AllEmpty reports whether l has the empty pattern and no other.
func (l *List) AllEmpty() bool {
	return l.HasEmpty && !slices.ContainsFunc(l.Listed, func(pattern string) bool { return pattern != "" })
}

// A Set is a List with its Engine, whose matches have the indexes of Listed.
type Set struct {
	*List
	Engine  Engine
	Options Options
}

// New builds the matcher of the listed patterns.
func New(listed []string, opts Options) (*Set, error) {
	if opts.Syntax != Plain {
		return newRegexps(listed, opts)
	}
	patterns, indexes := opts.Input.WithTwins(listed)
	if opts.mayDropRedundant() {
		patterns, indexes = opts.dropRedundant(patterns, indexes)
	}
	engine, err := opts.newEngine(patterns)
	if err != nil {
		return nil, opts.explain(listed, err)
	}
	if indexes != nil {
		engine = renumbered{Streamer: engine, indexes: indexes}
	}
	return &Set{List: NewList(listed, opts), Engine: engine, Options: opts}, nil
}

func (o Options) newEngine(patterns []string) (Streamer, error) {
	if exact, ok := o.bytewise(); ok {
		return multi.New(patterns, exact)
	}
	return keyword.New(patterns, o.Options)
}
