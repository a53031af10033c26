package grep

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/cmd/strand/internal/prose"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/multi"
	"github.com/strand/strand/search/classic"
)

// A finder yields every occurrence in text, in any order.
type finder func(text []byte, yield func(multi.Match))

var algorithms = map[string]func(patterns []string) (finder, error){
	"brute-force": oneByOne(classic.NewBruteForce[string]),
	"kmp":         oneByOne(classic.NewKMP[string]),
	"automaton":   oneByOne(classic.NewAutomaton[string]),
	"z":           oneByOne(classic.NewZ[string]),
	"boyer-moore": oneByOne(classic.NewBoyerMoore[string]),
	"rabin-karp":  rabinKarp,
}

// oneByOne makes a pass over the text for each pattern.
func oneByOne[S classic.Searcher](newSearcher func(pattern string) S) func([]string) (finder, error) {
	return func(patterns []string) (finder, error) {
		searchers := make([]S, len(patterns))
		for i, pattern := range patterns {
			searchers[i] = newSearcher(pattern)
		}
		return func(text []byte, yield func(multi.Match)) {
			for i, searcher := range searchers {
				for start := range searcher.Overlapping(text) {
					yield(multi.Match{Pattern: i, Start: start, End: start + len(patterns[i])})
				}
			}
		}, nil
	}
}

func rabinKarp(patterns []string) (finder, error) {
	set, err := classic.NewRabinKarpSet(patterns)
	return func(text []byte, yield func(multi.Match)) {
		for m := range set.Overlapping(text) {
			yield(multi.Match(m))
		}
	}, err
}

// Algorithms returns the names that NewClassic takes.
func Algorithms() []string { return slices.Sorted(maps.Keys(algorithms)) }

// A classicEngine runs a textbook searcher, and picks from its occurrences the
// matches that package matcher would give. It compares patterns and lines composed.
type classicEngine struct {
	search  *Search
	indexes []int // in the list, of the patterns that find has
	find    finder
	longest int
	opts    matcher.Options
}

// NewClassic returns the engine that finds s.Patterns by one of Algorithms. Of opts
// it follows only Kind and StrictWords.
func NewClassic(algorithm string, s *Search, opts matcher.Options) (_ Engine, err error) {
	if err := checkSize(s.Patterns, classicPatterns); err != nil {
		return nil, err
	}
	listed, indexes := s.Input.WithTwins(s.Patterns.Listed)
	e, composed := &classicEngine{search: s, indexes: indexes, opts: opts}, make([]string, len(listed))
	for i, pattern := range listed {
		composed[i] = input.Options{Raw: s.Input.Raw}.Compose(pattern) // which leaves twins apart
		e.longest = max(e.longest, len(composed[i]))
	}
	e.find, err = algorithms[algorithm](composed)
	return e, err
}

// Windows bound the occurrences held. They start small, for a caller that stops early.
const smallestWindow, largestWindow = 64, 64 << 10

func (e *classicEngine) All(text []byte) iter.Seq[multi.Match] {
	return func(yield func(multi.Match) bool) {
		for start, width := 0, smallestWindow; start < len(text); width = min(2*width, largestWindow) {
			stored := text[start:e.search.lineEnd(text, min(start+width, len(text)-1))]
			lines, back := stored, (*prose.Map)(nil)
			if e.search.Input.MayCompose(stored) {
				lines, back = prose.Even(stored)
			}
			for m := range matcher.Renumber(e.matches(lines), e.indexes) {
				if back != nil {
					m.Start, m.End = wholeCharacters(stored, back.Offset(m.Start), back.Offset(m.End))
				}
				if m.Start, m.End = start+m.Start, start+m.End; !yield(m) {
					return
				}
			}
			start += len(stored)
		}
	}
}

// matches yields those in lines that are composed.
func (e *classicEngine) matches(text []byte) iter.Seq[multi.Match] {
	return func(yield func(multi.Match) bool) {
		var found []multi.Match
		free := 0 // where the next match may start
		for from, width := 0, e.longest+largestWindow; from < len(text); from += width {
			found = e.occurrences(found[:0], text, from, from+width)
			for _, m := range found {
				if m.Start < free {
					continue
				}
				if !yield(m) {
					return
				}
				if e.opts.Kind != multi.Overlapping {
					free = m.End
				}
			}
		}
	}
}

// insideCharacter reports whether a valid character of text spans the offset.
func insideCharacter(text []byte, offset int) bool {
	for start := max(offset-utf8.UTFMax+1, 0); start < offset; start++ {
		if _, size := utf8.DecodeRune(text[start:]); start+size > offset {
			return true
		}
	}
	return false
}

// occurrences appends those that start in text[from:to], in order of preference.
func (e *classicEngine) occurrences(found []multi.Match, text []byte, from, to int) []multi.Match {
	e.find(text[from:min(to+e.longest, len(text))], func(m multi.Match) {
		m.Start, m.End = from+m.Start, from+m.End
		cuts := !e.search.Input.Raw && (insideCharacter(text, m.Start) || insideCharacter(text, m.End))
		if m.Start < to && !cuts && (!e.opts.StrictWords || isWholeWord(text, m.Start, m.End)) {
			found = append(found, m)
		}
	})
	slices.SortFunc(found, func(a, b multi.Match) int {
		byEnd := b.End - a.End
		if e.opts.Kind == multi.Overlapping {
			byEnd = -byEnd
		}
		return cmp.Or(a.Start-b.Start, byEnd, a.Pattern-b.Pattern)
	})
	return found
}
