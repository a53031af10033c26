package grep

import (
	"fmt"
	"iter"

	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/edit"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/multi"
)

// An Engine finds matches in whole lines, which end in the Search's
// Input.LineEnd. It is safe for concurrent use.
type Engine interface {
	// All yields the matches in text by their start. None has a line end in it,
	// and Pattern is an index of the listed patterns.
	All(text []byte) iter.Seq[multi.Match]
}

// A Finder is an Engine that can stop at a match for less than All can. Most
// searches need only one match of each line, and then use it.
type Finder interface {
	// Find returns a match in the first line that has one. Unless the patterns
	// are plain, only its Start is used, and may be any offset in that line.
	Find(text []byte) (match multi.Match, ok bool)
}

// A Method is how listed patterns are matched.
type Method struct {
	Options   matcher.Options
	Edits     int    // that a match may be from its pattern
	Algorithm string // one of Algorithms, or "" for the fastest
}

// Compile sets s.Patterns and s.Engine. The other fields of s must be set first.
func (s *Search) Compile(listed []string, m Method) (err error) {
	if m.Algorithm == "" && m.Edits <= 0 {
		s.Adjust(&m.Options)
		m.Options.AnyMatch = !s.showsMatches() && !s.WholeLines
		set, err := matcher.New(listed, m.Options)
		if err != nil {
			return err
		}
		return s.Use(set)
	}
	s.Patterns = matcher.NewList(listed, m.Options)
	if err := input.CheckOneLine(listed, "", s.Input.LineEnd()); err != nil {
		return err
	}
	if m.Algorithm != "" {
		s.Engine, err = NewClassic(m.Algorithm, s, m.Options)
	} else {
		s.Engine, err = NewNear(s, edit.Options{Limit: m.Edits, Fold: edit.Fold(m.Options.Fold)})
	}
	return err
}

// Adjust changes opts to what an Engine needs to serve s.
func (s *Search) Adjust(opts *matcher.Options) {
	opts.Input = s.Input
	if s.WholeLines {
		if opts.Longest = true; opts.Kind == multi.LeftmostFirst {
			opts.Kind = multi.LeftmostLongest
		}
	}
}

// Use sets s.Patterns and s.Engine to a matcher that is ready.
func (s *Search) Use(set *matcher.Set) error {
	s.Patterns, s.Engine, s.memoUnit = set.List, set.Engine, memoUnitFor(set.Options)
	return input.CheckOneLine(set.Listed, set.Options.Skip, s.Input.LineEnd())
}

// These engines hold a table of a kilobyte or more for each pattern.
var (
	nearPatterns    = input.Limit{Name: "near pattern bytes", Max: 16 << 20}
	classicPatterns = input.Limit{Name: "textbook pattern bytes", Max: 4 << 20}
)

func checkSize(list *matcher.List, limit input.Limit) error {
	size := int64(0)
	for _, pattern := range list.Listed {
		size += int64(len(pattern)) + 1
	}
	if size > limit.Max {
		return fmt.Errorf("the patterns are %w", &input.LimitError{Limit: limit})
	}
	return nil
}
