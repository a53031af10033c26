// Package engine runs a set of parsed expressions, here called rules, over a text.
//
//  1. scan.go takes the text in blocks. Package trigger finds the places at which a
//     rule might match, and each place gives a window of starts to try. Every rule
//     has a mark before which it has no more matches, so no start is tried twice.
//  2. find.go searches a window with the quickest matcher that is sure to finish:
//     backtracking while that keeps within a budget linear in the text, or else
//     a lazy DFA, or if that thrashes the NFA.
//  3. order.go puts the matches of all rules in order.
//
// A rule is compiled for each matcher when it is first needed, which for most rules
// of a large set is never.
package engine

import (
	"slices"
	"sync"

	"github.com/strand/strand/regexset/internal/backtrack"
	"github.com/strand/strand/regexset/internal/dfa"
	"github.com/strand/strand/regexset/internal/expr"
	"github.com/strand/strand/regexset/internal/nfa"
	"github.com/strand/strand/regexset/internal/trigger"
)

// A Match is one of rule Pattern.
type Match struct{ Pattern, Start, End int }

// tuning holds the thresholds that tests change, to run every path on small input.
type tuning struct {
	firstBlock, lastBlock int // bytes; blocks grow fourfold from one to the other
	// A rule may backtrack for rate units of work per byte of text, and save up burst.
	rate, burst int
	// The memory of one goroutine's DFAs, and of each.
	dfaBytes, dfaBytesEach int
	// Up to this many anchored rules are tried outright, without looking for their triggers.
	fewAnchored int
}

var defaultTuning = tuning{
	firstBlock: 512, lastBlock: 32 << 10,
	rate: 4, burst: 4096,
	dfaBytes: 32 << 20, dfaBytesEach: 4 << 20,
	fewAnchored: 4,
}

// anchoredTryBytes is the text that triggers are looked for in the time that an
// anchored rule takes to fail.
const anchoredTryBytes = 64

// A Set is a list of rules, ready to search. It is safe for concurrent use.
type Set struct {
	rules    []rule
	longest  bool
	shortest int // no match has fewer bytes
	tuning   tuning

	scanner *trigger.Scanner
	probes  []probe
	covers  []trigger.Reach // of the rules that have triggers

	floating int   // rules that have triggers and are not anchored
	anchored []int // rules that have triggers and match only at the start of the text
	direct   []int // rules that have none

	searchers sync.Pool
}

type rule struct {
	reach    trigger.Reach
	anchored bool
	slots    int // two for each group, and for the match
	backtracker
	forward, backward automaton
}

// A probe is a place in a rule that a trigger marks.
type probe struct {
	rule int
	rest *backtracker // what must match from there on, or nil if that is not worth trying first
}

// A backtracker is compiled when first asked for.
type backtracker struct {
	once    sync.Once
	program *backtrack.Program
	root    *expr.Node
}

func (b *backtracker) get() *backtrack.Program {
	b.once.Do(func() { b.program = backtrack.Compile(b.root) })
	return b.program
}

// An automaton is compiled when first asked for.
type automaton struct {
	once    sync.Once
	program *dfa.Program
}

func (a *automaton) get(root *expr.Node, reversed bool) *dfa.Program {
	a.once.Do(func() { a.program = dfa.NewProgram(nfa.Compile(root, reversed)) })
	return a.program
}

// New returns the set of exprs. With longest, a rule prefers its longest match.
func New(exprs []expr.Expr, longest bool) (*Set, error) {
	return newTuned(exprs, longest, defaultTuning)
}

func newTuned(exprs []expr.Expr, longest bool, tune tuning) (*Set, error) {
	s := &Set{rules: make([]rule, len(exprs)), longest: longest, shortest: expr.Unbounded, tuning: tune}
	roots, anchored := make([]*expr.Node, len(exprs)), 0
	for id, e := range exprs {
		r := &s.rules[id]
		r.root, r.slots, r.anchored = e.Root, 2*len(e.Groups), e.Root.StartsWith(expr.BeginText)
		roots[id], s.shortest = e.Root, min(s.shortest, e.Root.Shortest)
		if r.anchored {
			anchored++
		}
	}
	for id := range roots {
		if s.rules[id].anchored && anchored <= tune.fewAnchored {
			roots[id] = nil
		}
	}
	plan := trigger.Plan(roots)
	var reaches []trigger.Reach
	for id, probes := range plan {
		r := &s.rules[id]
		switch {
		case len(probes) == 0:
			s.direct = append(s.direct, id)
			continue
		case r.anchored:
			s.anchored = append(s.anchored, id)
		default:
			s.floating++
		}
		r.reach = trigger.ReachOf(probes)
		reaches = append(reaches, r.reach)
		for _, p := range probes {
			s.probes = append(s.probes, probe{rule: id})
			// Where a trigger leaves one start to try, the whole rule is as quick a test.
			if !r.anchored && r.reach.Least < r.reach.Most {
				s.probes[len(s.probes)-1].rest = &backtracker{root: expr.NewConcat(p.After...)}
			}
		}
	}
	s.covers = trigger.Cover(reaches)
	var err error
	s.scanner, err = trigger.NewScanner(slices.Concat(plan...))
	return s, err
}

// Contains reports whether any rule matches.
func (s *Set) Contains(text []byte) bool {
	if len(text) < s.shortest {
		return false
	}
	r := s.begin(text, anyRule)
	r.scan(nil)
	found := r.limit < len(s.rules)
	r.end()
	return found
}

// Matching yields the rules that match, ascending.
func (s *Set) Matching(text []byte, yield func(int) bool) {
	if len(text) < s.shortest {
		return
	}
	r := s.begin(text, everyRule)
	r.scan(nil)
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
	if len(text) < s.shortest {
		return 0, nil
	}
	r := s.begin(text, lowestRule)
	if r.scan(nil); r.limit < len(s.rules) {
		if id, groups = r.limit, make([]int, len(r.groups)); r.hasGroups {
			copy(groups, r.groups)
		} else {
			r.findGroups(Match{Pattern: id, Start: r.groups[0], End: r.groups[1]}, groups)
		}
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

// All yields every rule's matches, by start and then by rule.
func (s *Set) All(text []byte, yield func(Match) bool) {
	if len(text) < s.shortest {
		return
	}
	r := s.begin(text, everyMatch)
	r.scan(yield)
	r.end()
}

// Leftmost yields the matches that the alternation of all rules has.
func (s *Set) Leftmost(text []byte, yield func(Match) bool) {
	if len(text) < s.shortest {
		return
	}
	r := s.begin(text, everyStart)
	r.contest.reset()
	if r.scan(func(m Match) bool { return r.enter(m, yield) }) {
		r.decide(len(text)+1, yield)
	}
	r.end()
}
