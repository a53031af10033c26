package engine

import (
	"slices"

	"github.com/strand/strand/regexset/internal/backtrack"
	"github.com/strand/strand/regexset/internal/expr"
)

// What a shortcut returns in place of a match's end.
const (
	noMatch   = backtrack.NoMatch
	unsettled = backtrack.GaveUp
)

// shortcut answers without a searcher, where that would cost more than the answer.
// It returns the first match of a set of one rule, as if Longest were off, or noMatch
// or unsettled. No trigger comes before start. If slots has room, it gets the groups.
func (s *Set) shortcut(text []byte, slots []int) (start, end int) {
	if len(text) < s.shortest {
		return 0, noMatch
	}
	if s.gate != nil {
		if start = s.gate.Index(text); start < 0 {
			return 0, noMatch
		}
	}
	if s.literal != "" {
		return start, start + len(s.literal)
	}
	if len(s.rules) != 1 || s.rules[0].reference != nil {
		return start, unsettled
	}
	rule := &s.rules[0]
	knowsStart := rule.anchored || s.gate != nil && rule.reach.Most == 0
	if !knowsStart && len(s.direct) == 0 {
		return start, unsettled
	}
	program, at := s.compiled(&rule.backtracker), start
	if program == nil {
		return start, unsettled
	}
	if !knowsStart { // a rule with no trigger tends to match at once
		at = program.FirstStart(text[:expr.BoundaryFrom(text, min(len(text), s.tuning.nearReach))])
	}
	if len(slots) < rule.slots || rule.slots == 2 {
		slots = nil
	} else {
		slots = unset(slots[:rule.slots])
	}
	if end = backtrack.Attempt(program, text, at, s.tuning.burst/8, slots); end >= 0 || end == noMatch && (rule.anchored || at == len(text)) {
		return at, end
	}
	return start, unsettled
}

// Contains reports whether any rule matches.
func (s *Set) Contains(text []byte) bool {
	from, end := s.shortcut(text, nil)
	if end != unsettled {
		return end != noMatch
	}
	r := s.begin(text, anyRule)
	r.scan(from, nil)
	found := r.limit < len(s.rules)
	r.end()
	return found
}

// Matching yields the rules that match, ascending.
func (s *Set) Matching(text []byte, yield func(int) bool) {
	from, end := s.shortcut(text, nil)
	if end != unsettled {
		if end != noMatch {
			yield(0)
		}
		return
	}
	r := s.begin(text, everyRule)
	r.scan(from, nil)
	slices.Sort(r.matched)
	for _, id := range r.matched {
		if !yield(id) {
			break
		}
	}
	r.end()
}

// First returns the lowest rule that matches, and the groups of its first match, or nil.
func (s *Set) First(text []byte) (id int, groups []int) {
	var slots [10]int
	from, end := s.shortcut(text, slots[:])
	switch {
	case end == noMatch:
		return 0, nil
	case end == unsettled || s.longest:
	case s.rules[0].slots == 2:
		return 0, []int{from, end}
	case s.rules[0].slots <= len(slots):
		groups = make([]int, s.rules[0].slots)
		slots[0], slots[1] = from, end
		copy(groups, slots[:])
		return 0, groups
	}
	r := s.begin(text, lowestRule)
	switch r.scan(from, nil); {
	case r.limit == len(s.rules):
	case len(r.groups) == 2:
		id, groups = r.limit, []int{r.groups[0], r.groups[1]}
	case r.hasGroups:
		id, groups = r.limit, make([]int, len(r.groups))
		copy(groups, r.groups)
	default:
		id, groups = r.limit, make([]int, len(r.groups))
		r.findGroups(Match{Pattern: id, Start: r.groups[0], End: r.groups[1]}, groups)
	}
	r.end()
	return id, groups
}

// Groups returns the groups of m, or nil if it is no match.
func (s *Set) Groups(text []byte, m Match) []int {
	groups := make([]int, s.rules[m.Pattern].slots)
	r := s.begin(text, anyRule)
	if !r.findGroups(m, groups) {
		groups = nil
	}
	r.end()
	return groups
}

// allByShortcut yields every match, if the shortcut shows that there is at most one,
// and reports whether it did. If not, there is no trigger before from.
func (s *Set) allByShortcut(text []byte, yield func(Match) bool) (from int, done bool) {
	start, end := s.shortcut(text, nil)
	if end >= 0 && s.rules[0].anchored && !s.longest {
		yield(Match{Start: start, End: end})
		return 0, true
	}
	return start, end == noMatch
}

// All yields every rule's matches, by start and then by rule.
func (s *Set) All(text []byte, yield func(Match) bool) {
	if from, done := s.allByShortcut(text, yield); !done {
		r := s.begin(text, everyMatch)
		r.scan(from, yield)
		r.end()
	}
}

// Leftmost yields the matches that the alternation of all rules has.
func (s *Set) Leftmost(text []byte, yield func(Match) bool) {
	from, done := s.allByShortcut(text, yield)
	if done {
		return
	}
	r := s.begin(text, everyStart)
	r.contest.reset()
	if r.scan(from, func(m Match) bool { return r.enter(m, yield) }) {
		r.decide(len(text)+1, yield)
	}
	r.end()
}
