package matcher

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"math/bits"
	"slices"
	"strings"
	"unicode"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
	"github.com/strand/strand/regexset"
)

// A Syntax is how patterns are read.
type Syntax int

// The syntaxes.
const (
	Plain    Syntax = iota // as text
	Extended               // as grep -E does
	Perl                   // as package regexp does
)

var errLooseRegexps = errors.New("regular expressions take -i and -w, but no other way of matching loosely")

// Regexps is the Engine of regular expressions. They see one line at a time,
// without its line end.
type Regexps struct {
	*regexset.Set
	overlapping bool
	ends        input.Options
}

func (o Options) forRegexps() (regexset.Options, error) {
	if o.Options != (keyword.Options{Kind: o.Kind, Fold: o.Fold, StrictWords: o.StrictWords}) {
		return regexset.Options{}, errLooseRegexps
	}
	return regexset.Options{
		Extended: o.Syntax == Extended, Longest: o.Longest, Lines: !o.Input.NULEnds,
		IgnoreCase: o.Fold != multi.FoldNone, WholeWords: o.StrictWords,
	}, nil
}

func newRegexps(listed []string, opts Options) (*Set, error) {
	wanted, err := opts.forRegexps()
	if err != nil {
		return nil, err
	}
	set, err := regexset.New(listed, wanted)
	if err != nil {
		return nil, err
	}
	return withRegexps(set, listed, opts), nil
}

func withRegexps(set *regexset.Set, listed []string, opts Options) *Set {
	list := NewList(listed, opts)
	list.HasEmpty = false // the empty expression is found like any other
	return &Set{List: list, Engine: &Regexps{Set: set, overlapping: opts.Kind == multi.Overlapping, ends: opts.Input}, Options: opts}
}

func loadRegexps(r io.Reader, texts input.Options, adjust func(*Options)) (*Set, error) {
	saved, err := regexset.Read(r)
	if err != nil {
		return nil, err
	}
	had := saved.Options()
	opts := Options{Input: texts, Syntax: Perl, Longest: had.Longest}
	if opts.StrictWords = had.WholeWords; had.IgnoreCase {
		opts.Fold = multi.FoldUnicode
	}
	if had.Extended {
		opts.Syntax = Extended
	}
	adjust(&opts)
	if wanted, err := opts.forRegexps(); err != nil || wanted != had {
		return newRegexps(listedIn(saved), opts)
	}
	return withRegexps(saved, listedIn(saved), opts), nil
}

// Pieces cuts text, which is whole lines, into what the expressions are to be given,
// and yields each piece with its offset. That is many lines where a line feed alone
// parts them, and otherwise one. No piece has its last line end.
func (r *Regexps) Pieces(text []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) { r.cut(text, 0, yield) }
}

// cut is Pieces, but gives the first few lines a piece each. Pieces then double, so
// that a caller who stops early has not paid for the whole text.
func (r *Regexps) cut(text []byte, singles int, yield func(int, []byte) bool) {
	const firstPiece = 1024
	for start, size := 0, firstPiece; start < len(text); singles-- {
		end := start
		if singles <= 0 {
			end, size = start+min(size, len(text)-start-1), min(2*size, input.BlockSize)
		}
		_, rest := r.ends.CutLine(text[end:])
		piece := text[start : len(text)-len(rest)]
		if !r.ends.NULEnds && (!r.ends.TrimsCR() || bytes.IndexByte(piece, '\r') < 0) {
			if !yield(start, r.ends.TrimLineEnd(piece)) {
				return
			}
			start += len(piece)
			continue
		}
		for len(piece) > 0 {
			line, rest := r.ends.CutLine(piece)
			if !yield(start, line) {
				return
			}
			start, piece = start+len(piece)-len(rest), rest
		}
	}
}

// inPiece yields the matches in one of the pieces.
func (r *Regexps) inPiece(piece []byte) iter.Seq[regexset.Match] {
	return func(yield func(regexset.Match) bool) {
		if r.overlapping {
			r.Set.All(piece)(yield)
		} else {
			r.Leftmost(piece)(yield)
		}
	}
}

// Joined yields the matches in one of the pieces, each with its end. Matches that
// overlap come as one: the first of them, with the end of them all.
func (r *Regexps) Joined(piece []byte) iter.Seq2[regexset.Match, int] {
	return func(yield func(regexset.Match, int) bool) {
		first, end := regexset.Match{}, -1
		for m := range r.inPiece(piece) {
			switch {
			case r.overlapping && m.Start == m.End: // which covers nothing
			case m.Start < end:
				end = max(end, m.End)
			case end >= 0 && !yield(first, end):
				return
			default:
				first, end = m, m.End
			}
		}
		if end >= 0 {
			yield(first, end)
		}
	}
}

// All implements [Engine].
func (r *Regexps) All(text []byte) iter.Seq[multi.Match] {
	return func(yield func(multi.Match) bool) {
		for offset, piece := range r.Pieces(text) {
			for m := range r.inPiece(piece) {
				if !yield(multi.Match{Pattern: m.Pattern, Start: offset + m.Start, End: offset + m.End}) {
					return
				}
			}
		}
	}
}

// Find implements [Engine].
func (r *Regexps) Find(text []byte) (match multi.Match, ok bool) {
	// Where most lines match, asking whether one does is far less work than finding
	// where every expression matches in many, and the more so the more there are.
	singles := 1 + 2*bits.Len(uint(r.Len()))
	r.cut(text, singles, func(offset int, piece []byte) bool {
		if singles--; singles >= 0 {
			match.Start, ok = offset, r.Contains(piece)
			return !ok
		}
		for m := range r.Set.All(piece) {
			match.Start, ok = offset+m.Start, true
			break
		}
		return !ok
	})
	return match, ok
}

// HasUpperCase reports whether any pattern asks for a capital letter. In a regular
// expression, one that is part of an escape such as \W or \p{Greek}, or of the start of
// a group such as (?P<Name>, does not.
func HasUpperCase(listed []string, syntax Syntax) bool {
	var markup *regexset.Set
	if syntax != Plain {
		markup, _ = regexset.New([]string{`\\(?:[pPx]\{[^}]*\}|[pP].|x..|.)|\(\?(?:P?<\w+>|[\w-]+)`}, regexset.Options{}) // it is valid
	}
	return slices.ContainsFunc(listed, func(pattern string) bool {
		done := 0
		if markup != nil {
			for m := range markup.AllString(pattern) {
				if strings.ContainsFunc(pattern[done:m.Start], unicode.IsUpper) {
					return true
				}
				done = m.End
			}
		}
		return strings.ContainsFunc(pattern[done:], unicode.IsUpper)
	})
}
