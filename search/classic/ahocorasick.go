package classic

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/strand/strand/internal/view"
)

// An AhoCorasick is the automaton of Aho and Corasick (1975), which finds several
// patterns in one pass. Package multi does the same job faster.
//
// It has a state for each different prefix of the patterns, numbered by length and
// then in byte order, so it starts in state 0. After some text, its state is the
// longest such prefix that ends that text. A method that takes a state panics if
// there is no such state.
type AhoCorasick struct {
	states []trieState
	labels []byte // by state: the last byte of its prefix
	sorted []int  // the indexes of the patterns, in byte order
}

// A trieState's children are consecutive states, and the patterns that it spells,
// which are equal, are consecutive in sorted.
type trieState struct {
	depth              int
	children, patterns span
	failure, output    int
}

type span struct{ start, end int }

// NewAhoCorasick returns the automaton of patterns. An empty pattern is an error
// that names its index. For k patterns of m bytes in all, it takes O(m log k) time
// and O(m) space.
func NewAhoCorasick(patterns []string) (*AhoCorasick, error) {
	if i := slices.Index(patterns, ""); i >= 0 {
		return nil, fmt.Errorf("classic: pattern %d is empty", i)
	}
	a := &AhoCorasick{states: []trieState{{patterns: span{end: len(patterns)}}}, labels: []byte{0}, sorted: make([]int, len(patterns))}
	for i := range a.sorted {
		a.sorted[i] = i
	}
	slices.SortStableFunc(a.sorted, func(i, j int) int { return strings.Compare(patterns[i], patterns[j]) })
	// Links lead to shorter prefixes, so in this order those are finished first.
	for state := 0; state < len(a.states); state++ {
		a.addChildren(state, patterns)
	}
	return a, nil
}

// addChildren finishes a state whose span of patterns is still all that start with
// its prefix, by handing the longer ones on to new states.
func (a *AhoCorasick) addChildren(state int, patterns []string) {
	s := a.states[state]
	pattern := func(rank int) string { return patterns[a.sorted[rank]] }
	at, end := s.patterns.start, s.patterns.end
	for at < end && len(pattern(at)) == s.depth {
		at++
	}
	s.patterns.end, s.children.start = at, len(a.states)
	if link := a.states[s.failure]; state > 0 && link.patterns.start < link.patterns.end {
		s.output = s.failure
	} else {
		s.output = link.output
	}
	for at < end {
		b, child := pattern(at)[s.depth], trieState{depth: s.depth + 1, patterns: span{start: at}}
		for at < end && pattern(at)[s.depth] == b {
			at++
		}
		if child.patterns.end = at; state > 0 {
			child.failure = a.Next(s.failure, b)
		}
		a.states, a.labels = append(a.states, child), append(a.labels, b)
	}
	s.children.end = len(a.states)
	a.states[state] = s
}

// States returns the number of states, in O(1) time.
func (a *AhoCorasick) States() int { return len(a.states) }

// Edges yields the edges of the trie that leave state, which the paper calls the
// goto function: each byte that can follow its prefix, in order, and the state that
// it leads to. It takes O(1) time for each.
func (a *AhoCorasick) Edges(state int) iter.Seq2[byte, int] {
	children := a.states[state].children
	return func(yield func(byte, int) bool) {
		for child := children.start; child < children.end && yield(a.labels[child], child); {
			child++
		}
	}
}

// Patterns yields the indexes of the patterns that equal the prefix of state, in
// order and in O(1) time for each.
func (a *AhoCorasick) Patterns(state int) iter.Seq[int] { return slices.Values(a.patternsOf(state)) }

func (a *AhoCorasick) patternsOf(state int) []int {
	patterns := a.states[state].patterns
	return a.sorted[patterns.start:patterns.end]
}

// FailureLink returns the state of the longest proper suffix of the prefix of
// state that has one, or 0 for state 0. It takes O(1) time.
func (a *AhoCorasick) FailureLink(state int) int { return a.states[state].failure }

// OutputLink returns the state of the longest proper suffix of the prefix of state
// that is a pattern, or 0 if none is. It takes O(1) time.
func (a *AhoCorasick) OutputLink(state int) int { return a.states[state].output }

// Next returns the state that follows state on reading b: it takes failure links
// until there is an edge for b. One call may take as many as the prefix has bytes,
// but the calls for a whole text take O(n) time together.
func (a *AhoCorasick) Next(state int, b byte) int {
	for {
		s := &a.states[state]
		if i := strings.IndexByte(view.String(a.labels[s.children.start:s.children.end]), b); i >= 0 {
			return s.children.start + i
		}
		if state == 0 {
			return 0
		}
		state = s.failure
	}
}

// Overlapping yields every occurrence of every pattern in text, ordered by end,
// then start, then pattern. It takes O(n) time, plus O(1) for each.
func (a *AhoCorasick) Overlapping(text []byte) iter.Seq[Match] {
	return a.OverlappingString(view.String(text))
}

// OverlappingString is [AhoCorasick.Overlapping] for a string.
func (a *AhoCorasick) OverlappingString(text string) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		state := 0
		for i := range len(text) {
			state = a.Next(state, text[i])
			for ended := state; ended != 0; ended = a.states[ended].output {
				for _, p := range a.patternsOf(ended) {
					if !yield(Match{Pattern: p, Start: i + 1 - a.states[ended].depth, End: i + 1}) {
						return
					}
				}
			}
		}
	}
}

// Counts returns how often each pattern occurs in text, overlapping occurrences
// included. It takes O(n+m) time and O(m) space, however many those are.
func (a *AhoCorasick) Counts(text []byte) []int { return a.CountsString(view.String(text)) }

// CountsString is [AhoCorasick.Counts] for a string.
func (a *AhoCorasick) CountsString(text string) []int {
	visits, state := make([]int, len(a.states)), 0
	for i := range len(text) {
		state = a.Next(state, text[i])
		visits[state]++
	}
	// A prefix also ends wherever one that fails to it does, and those come later.
	counts := make([]int, len(a.sorted))
	for state := len(a.states) - 1; state > 0; state-- {
		visits[a.states[state].failure] += visits[state]
		for _, p := range a.patternsOf(state) {
			counts[p] = visits[state]
		}
	}
	return counts
}
