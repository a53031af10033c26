// Package patterns turns a user's list into a matcher that knows each pattern
// in its composed and its decomposed spelling. It is what find, replace and the
// Beam transforms share, so that they agree on every match.
package patterns

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/jsonl"
	"github.com/strand/strand/multi"
)

// A List is patterns as the user listed them, and the spellings to look for.
type List struct {
	Listed    []string
	Spellings []string // none is empty; those of a pattern are adjacent, in the order of Listed
	HasEmpty  bool     // a listed pattern is empty
	NeedsUTF8 bool     // a pattern would miss its word in text of another encoding

	origins []int32 // the index in Listed of each spelling; nil if they are the same
}

// NewList finds the spellings of listed.
func NewList(listed []string, opts input.Options) *List {
	l := &List{Listed: listed, Spellings: listed}
	others := map[string][]string{}
	for _, pattern := range listed {
		l.HasEmpty = l.HasEmpty || pattern == ""
		if !opts.Raw && !input.ASCII(pattern) && utf8.ValidString(pattern) {
			l.NeedsUTF8 = true
			if spellings := opts.OtherSpellings(pattern); spellings != nil {
				others[pattern] = spellings
			}
		}
	}
	if len(others) == 0 && !l.HasEmpty {
		return l
	}
	l.Spellings, l.origins = make([]string, 0, len(listed)+len(others)), make([]int32, 0, len(listed)+len(others))
	add := func(spelling string, origin int) {
		l.Spellings, l.origins = append(l.Spellings, spelling), append(l.origins, int32(origin))
	}
	for i, pattern := range listed {
		if pattern != "" {
			add(pattern, i)
		}
		for _, spelling := range others[pattern] {
			// A spelling that is itself listed belongs to its own entry.
			if others[spelling] == nil {
				add(spelling, i)
			}
		}
	}
	return l
}

// Origin returns the index in Listed of the pattern that has Spellings[i].
func (l *List) Origin(i int) int {
	if l.origins == nil {
		return i
	}
	return int(l.origins[i])
}

// AsListed turns matches of Spellings into matches of Listed.
func (l *List) AsListed(matches iter.Seq[multi.Match]) iter.Seq[multi.Match] {
	if l.origins == nil {
		return matches
	}
	return func(yield func(multi.Match) bool) {
		var last multi.Match
		for m := range matches {
			m.Pattern = l.Origin(m.Pattern)
			// Two spellings can be equal once folded.
			if m != last && !yield(m) {
				return
			}
			last = m
		}
	}
}

// CheckOneLine returns an error if a pattern could match across a line end.
func (l *List) CheckOneLine() error {
	if i := slices.IndexFunc(l.Listed, func(p string) bool { return strings.Contains(p, "\n") }); i >= 0 {
		return fmt.Errorf("pattern %d has a line end in it, but matches must lie within a line", i)
	}
	return nil
}

// A Set is a List with the matcher of its spellings.
type Set struct {
	*List
	Matcher *multi.Matcher
}

// Compile builds the matcher of l.
func (l *List) Compile(opts multi.Options) (*Set, error) {
	m, err := multi.New(l.Spellings, opts)
	if err != nil {
		return nil, err
	}
	return &Set{l, m}, nil
}

// Load reads a saved matcher. The file holds the patterns as listed, so the
// matcher is built anew if they have other spellings, or if adjust, which may be
// nil, changes its options.
func Load(r io.Reader, opts input.Options, adjust func(*multi.Options)) (*Set, error) {
	saved, err := multi.Read(r)
	if err != nil {
		return nil, err
	}
	listed := make([]string, saved.Len())
	for i := range listed {
		listed[i] = saved.Pattern(i)
	}
	l, matching := NewList(listed, opts), saved.Options()
	if adjust != nil {
		adjust(&matching)
	}
	if l.origins == nil && matching == saved.Options() {
		return &Set{l, saved}, nil
	}
	return l.Compile(matching)
}

// All yields the matches in text, each with the index of its listed pattern.
func (s *Set) All(text []byte) iter.Seq[multi.Match] { return s.AsListed(s.Matcher.All(text)) }

// Describe adds the fields that tell of a match to a line of JSON.
func Describe(o jsonl.Object, start int64, index int, pattern, text string) jsonl.Object {
	return o.Int64("start", start).Int64("end", start+int64(len(text))).
		Int("index", index).String("pattern", pattern).String("text", text)
}

// DescribeCount adds the fields of a pattern's tally to a line of JSON.
func DescribeCount(o jsonl.Object, index int, pattern string, count int64) jsonl.Object {
	return o.Int("index", index).String("pattern", pattern).Int64("count", count)
}
