package edit

import (
	"errors"
	"fmt"
	"iter"
	"unicode"
	"unicode/utf8"

	"github.com/strand/strand/edit/internal/infix"
	"github.com/strand/strand/internal/view"
)

// A Fold says which differences of case cost no edit.
type Fold uint8

// The kinds of folding, as in package multi.
const (
	FoldNone    Fold = iota // case matters
	FoldASCII               // A to Z equal a to z
	FoldUnicode             // the simple folding of strings.EqualFold
)

// apply returns the least character that equals c.
func (f Fold) apply(c rune) rune {
	switch {
	case f == FoldNone:
		return c
	case 'a' <= c && c <= 'z':
		return c - ('a' - 'A')
	case c < utf8.RuneSelf || f == FoldASCII:
		return c
	}
	return leastCase(c)
}

func leastCase(c rune) rune {
	next := unicode.SimpleFold(c)
	for next > c { // the cases form a rising cycle
		next = unicode.SimpleFold(next)
	}
	return next
}

// Options configure a [Searcher].
type Options struct {
	Limit int // the most edits that a match may need
	Fold  Fold
}

// A Match says that text[Start:End] is Distance edits from the pattern of index Pattern.
type Match struct{ Pattern, Start, End, Distance int }

// A Searcher finds the places in a text that are within a number of edits of
// any of its patterns. It is safe for any number of goroutines.
type Searcher struct{ engine *infix.Searcher }

// NewSearcher prepares a search for patterns. A pattern of no more than
// opts.Limit characters would match everywhere, and is an error naming its index.
//
// A pattern of m characters, s of them different, takes O(m + m·s/64) time and memory.
func NewSearcher(patterns []string, opts Options) (*Searcher, error) {
	if opts.Limit < 0 {
		return nil, errors.New("edit: negative limit")
	}
	if opts.Fold > FoldUnicode {
		return nil, fmt.Errorf("edit: unknown Fold %d", opts.Fold)
	}
	for i, text := range patterns {
		if utf8.RuneCountInString(text) <= opts.Limit {
			return nil, fmt.Errorf("edit: pattern %d (%.40q) is too short for a limit of %d: it would match everywhere", i, text, opts.Limit)
		}
	}
	return &Searcher{engine: infix.New(patterns, opts.Limit, opts.Fold.apply)}, nil
}

// All yields matches in text from left to right, without overlap.
//
// Where a pattern first comes within the limit, its match grows for as long as
// the next Limit characters lower the distance. It is then the shortest stretch
// with that distance and end, and the pattern's search goes on after it. Where
// the matches of different patterns overlap, the one that starts first wins,
// then the nearest, the longest, and the one listed first.
//
// Over n characters, each pattern of m takes O(n·⌈m/64⌉) time at worst. Text that is
// unlike the patterns is passed over far faster: if m/(Limit+1) characters in a row
// are enough to be rare in it, one pass serves all patterns, whatever they share.
func (s *Searcher) All(text []byte) iter.Seq[Match] { return s.AllString(view.String(text)) }

// AllString is [Searcher.All] for a string.
func (s *Searcher) AllString(text string) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		s.engine.All(text, func(m infix.Match) bool { return yield(Match(m)) })
	}
}

// Contains reports whether text has a match, at no more than the cost of [Searcher.All].
func (s *Searcher) Contains(text []byte) bool { return s.ContainsString(view.String(text)) }

// ContainsString is [Searcher.Contains] for a string.
func (s *Searcher) ContainsString(text string) bool { return s.engine.Contains(text) }
