package grep

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/strand/strand/internal/patterns"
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

// A classicEngine runs a textbook searcher, and picks from its occurrences
// the matches that package multi would give.
type classicEngine struct {
	list    *patterns.List
	find    finder
	longest int
	opts    multi.Options
}

// NewClassic returns the engine of one of Algorithms. It does not fold case.
func NewClassic(algorithm string, list *patterns.List, opts multi.Options) (Engine, error) {
	if err := checkSize(list, classicPatterns); err != nil {
		return nil, err
	}
	find, err := algorithms[algorithm](list.Spellings)
	if err != nil {
		return nil, err
	}
	e := &classicEngine{list: list, find: find, opts: opts}
	for _, spelling := range list.Spellings {
		e.longest = max(e.longest, len(spelling))
	}
	return e, nil
}

func (e *classicEngine) All(text []byte) iter.Seq[multi.Match] {
	return e.list.AsListed(func(yield func(multi.Match) bool) {
		// Windows bound the occurrences held. They start small, for a caller
		// that stops early, but longer than a pattern, so that time stays linear.
		const smallest, largest = 64, 64 << 10
		var found []multi.Match
		free := 0 // where the next match may start
		for from, width := 0, e.longest+smallest; from < len(text); from, width = from+width, min(2*width, e.longest+largest) {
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
	})
}

// occurrences appends those that start in text[from:to], in order of preference.
func (e *classicEngine) occurrences(found []multi.Match, text []byte, from, to int) []multi.Match {
	e.find(text[from:min(to+e.longest, len(text))], func(m multi.Match) {
		m.Start, m.End = from+m.Start, from+m.End
		if m.Start < to && (!e.opts.WholeWords || isWholeWord(text, m.Start, m.End)) {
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
