package strandbeam

import (
	"errors"
	"io"
	"iter"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
	"github.com/strand/strand/regexset"
)

// regexps is the engine of a saved set of regular expressions.
type regexps struct {
	*regexset.Set
	overlapping bool
	ends        input.Options // of lines
}

// readRegexps is read for a set of regular expressions.
func (s source) readRegexps(r io.Reader) (*set, error) {
	if s.more != (keyword.Options{Kind: s.more.Kind, Fold: s.more.Fold, StrictWords: s.more.StrictWords}) {
		return nil, errors.New("regular expressions take Fold and StrictWords, but no other way of matching loosely")
	}
	saved, err := regexset.Read(r)
	if err != nil {
		return nil, err
	}
	listed, opts := listedIn(saved), saved.Options()
	opts.IgnoreCase, opts.WholeWords = opts.IgnoreCase || s.more.Fold != multi.FoldNone, opts.WholeWords || s.more.StrictWords
	if opts != saved.Options() {
		saved, err = regexset.New(listed, opts)
	}
	engine := regexps{Set: saved, overlapping: s.more.Kind == multi.Overlapping, ends: input.Options{Raw: s.raw}}
	return &set{engine: engine, listed: listed, needsUTF8: s.needsUTF8(listed)}, err
}

// All yields the matches in each line of text, which sees none of its line end.
func (r regexps) All(text []byte) iter.Seq[multi.Match] {
	matches := r.Leftmost
	if r.overlapping {
		matches = r.Set.All
	}
	return func(yield func(multi.Match) bool) {
		for rest := text; len(rest) > 0; {
			offset := len(text) - len(rest)
			var line []byte
			line, rest = r.ends.CutLine(rest)
			for m := range matches(line) {
				if !yield(multi.Match{Pattern: m.Pattern, Start: offset + m.Start, End: offset + m.End}) {
					return
				}
			}
		}
	}
}

// ReplaceStringFunc replaces the matches that are not empty, and those that overlap as one.
func (r regexps) ReplaceStringFunc(text string, with func(dst []byte, match multi.Match, matched string) []byte) string {
	var out []byte
	done := 0
	for m := range r.AllString(text) {
		if m.Start >= done && m.Start < m.End {
			out = with(append(out, text[done:m.Start]...), multi.Match(m), text[m.Start:m.End])
		}
		if m.Start < m.End {
			done = max(done, m.End)
		}
	}
	if done == 0 {
		return text
	}
	return string(append(out, text[done:]...))
}
