package edit

// A stretch of text within k edits of a pattern holds one of any k+1 pieces of
// it unchanged (Wu and Manber 1992). One pass looks for the pieces of all
// patterns. Around each that it finds, that pattern's tracker runs the bit-vector
// table, resuming where it stopped, so that dense pieces cost no more than
// running every table over all the text.

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/strand/strand/internal/symbol"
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
type Searcher struct {
	options  Options
	patterns []pattern
	pieces   pieces
	reach    int // the most bytes in a match
	blocks   int // of all patterns
	scans    sync.Pool
}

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
	s := &Searcher{options: opts, patterns: make([]pattern, len(patterns)), reach: 1}
	var characters []rune
	for i, text := range patterns {
		characters = symbol.Append(characters[:0], text)
		if len(characters) <= opts.Limit {
			return nil, fmt.Errorf("edit: pattern %d (%.40q) is too short for a limit of %d: it would match everywhere", i, text, opts.Limit)
		}
		for j, c := range characters {
			characters[j] = opts.Fold.apply(c)
		}
		s.patterns[i] = newPattern(characters, s.blocks)
		s.pieces.add(i, characters, opts.Limit+1)
		s.blocks += s.patterns[i].blocks
		s.reach = max(s.reach, (len(characters)+opts.Limit)*utf8.UTFMax)
	}
	s.pieces.index()
	return s, nil
}

// All yields matches in text from left to right, without overlap.
//
// Where a pattern first comes within the limit, its match grows for as long as
// the next Limit characters lower the distance. It is then the shortest stretch
// with that distance and end, and the pattern's search goes on after it. Where
// the matches of different patterns overlap, the one that starts first wins,
// then the nearest, the longest, and the one listed first.
//
// Over n characters, each pattern of m takes O(n·⌈m/64⌉) time at worst. It takes
// next to none where the text holds no m/(Limit+1) characters of it in a row.
func (s *Searcher) All(text []byte) iter.Seq[Match] { return s.AllString(view.String(text)) }

// AllString is [Searcher.All] for a string.
func (s *Searcher) AllString(text string) iter.Seq[Match] {
	return func(yield func(Match) bool) { s.search(text, yield) }
}

// Contains reports whether text has a match, at no more than the cost of [Searcher.All].
func (s *Searcher) Contains(text []byte) bool { return s.ContainsString(view.String(text)) }

// ContainsString is [Searcher.Contains] for a string.
func (s *Searcher) ContainsString(text string) bool {
	sc := s.newScan(text)
	defer sc.release()
	for sc.step(len(text)) {
		if len(sc.found) > 0 {
			return true
		}
	}
	return false
}

func (s *Searcher) search(text string, yield func(Match) bool) {
	sc := s.newScan(text)
	defer sc.release()
	end := 0
	for more := true; more; {
		// Trackers report out of order, but never a match that starts more than
		// reach bytes back. Settle those before that, a batch at a time.
		stop := sc.at.offset + min(2*s.reach, len(text)-sc.at.offset)
		for sc.step(stop) {
		}
		more = sc.at.offset < len(text)
		slices.SortFunc(sc.found, compareMatches)
		settled := 0
		for _, m := range sc.found {
			if more && m.Start >= sc.at.offset-s.reach {
				break
			}
			settled++
			if m.Start >= end {
				if end = m.End; !yield(m) {
					return
				}
			}
		}
		sc.found = slices.Delete(sc.found, 0, settled)
	}
}

func compareMatches(a, b Match) int {
	return cmp.Or(a.Start-b.Start, a.Distance-b.Distance, b.End-a.End, a.Pattern-b.Pattern)
}
