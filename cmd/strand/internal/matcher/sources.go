package matcher

import (
	"errors"
	"fmt"
	"strings"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/regexset"
)

// A Source is an argument that gives patterns: their lines, or the path of a list.
type Source struct {
	Text   string
	IsFile bool
}

// Sources are in the order given, which numbers the patterns.
type Sources []Source

// An ArgumentError is a complaint about a pattern that came from no file.
type ArgumentError struct{ error }

// Entries are the lines of some Sources, and where each came from.
type Entries struct {
	Listed  []string
	With    []string // the new sides, if they are pairs
	origins []origin
}

// An origin is where some consecutive entries came from.
type origin struct {
	count int
	list  *input.List // nil for an argument
}

// Paths returns those of the lists.
func (s Sources) Paths() (paths []string) {
	for _, source := range s {
		if source.IsFile {
			paths = append(paths, source.Text)
		}
	}
	return paths
}

// Patterns reads each line as a pattern, unless check refuses one.
func (s Sources) Patterns(opts input.Options, check func(pattern string) error) (*Entries, error) {
	e := &Entries{}
	for _, source := range s {
		if !source.IsFile {
			e.add(strings.Split(source.Text, "\n"), nil, nil)
			continue
		}
		list, err := input.ReadList(source.Text, opts)
		if err != nil {
			return nil, err
		}
		e.add(list.Entries, nil, list)
	}
	for i, pattern := range e.Listed {
		if err := check(pattern); err != nil {
			return nil, e.errorAt(i, err)
		}
	}
	return e, nil
}

// Pairs reads each line as a pattern and its replacement.
func (s Sources) Pairs(opts input.Options) (*Entries, error) {
	e := &Entries{}
	for _, source := range s {
		if source.IsFile {
			list, err := input.ReadPairs(source.Text, opts)
			if err != nil {
				return nil, err
			}
			e.add(list.Entries, list.With, list)
			continue
		}
		for line := range strings.SplitSeq(source.Text, "\n") {
			old, with, err := input.CutPair(line)
			if err != nil {
				return nil, ArgumentError{error: err}
			}
			e.add([]string{old}, []string{with}, nil)
		}
	}
	return e, nil
}

func (e *Entries) add(listed, with []string, list *input.List) {
	if e.origins = append(e.origins, origin{count: len(listed), list: list}); len(e.origins) == 1 {
		e.Listed, e.With = listed, with // a list can be large, and is usually the only one
		return
	}
	e.Listed, e.With = append(e.Listed, listed...), append(e.With, with...)
}

// Locate makes an error about one pattern say where that came from. It returns any
// other as it is.
func (e *Entries) Locate(err error) error {
	if refused, ok := errors.AsType[*regexset.Error](err); ok {
		return e.errorAt(refused.Pattern, fmt.Errorf("in %#.60q: %w", e.Listed[refused.Pattern], refused.Err))
	}
	if skipped, ok := errors.AsType[*skippedError](err); ok {
		return e.errorAt(skipped.index, err)
	}
	return err
}

func (e *Entries) errorAt(i int, err error) error {
	for _, from := range e.origins {
		switch {
		case i >= from.count:
			i -= from.count
		case from.list == nil:
			return ArgumentError{error: err}
		default:
			return from.list.ErrorAt(i, err)
		}
	}
	return err
}
