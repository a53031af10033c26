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
// Where only the lowest rule or any rule is wanted, early.go spares the work on the others.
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
	"github.com/strand/strand/search"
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
	// If any match will do, one that starts within so many bytes of its trigger is sought first.
	nearReach int
	// From this many bytes on, some rules are sought apart from the others.
	longText int
	// The most triggers in a short text that are put in the order of their rules.
	mostCandidates int
}

var defaultTuning = tuning{
	firstBlock: 512, lastBlock: 32 << 10,
	rate: 4, burst: 4096,
	dfaBytes: 32 << 20, dfaBytesEach: 4 << 20,
	fewAnchored: 4, nearReach: 256,
	longText: 1024, mostCandidates: 512,
}

// anchoredTryBytes is the text that triggers are looked for in the time that an
// anchored rule takes to fail.
const anchoredTryBytes = 64

// restsPerRule bounds the size of all the rests of a rule, in times its own.
const restsPerRule = 16

// A Set is a list of rules, ready to search. It is safe for concurrent use.
type Set struct {
	rules    []rule
	longest  bool
	shortest int // no match has fewer bytes
	tuning   tuning

	scanner *trigger.Scanner
	gate    *search.Finder // for a literal that every match holds, if there is one
	literal string         // that literal, if it is all there is to the set
	probes  []probe
	covers  []trigger.Reach // of the rules that have triggers

	floating      []int // rules that have triggers and are not anchored
	anchored      []int // rules that have triggers and match only at the start of the text
	direct        []int // rules that have none
	leadingDirect int   // how many of those come before every rule that has triggers

	shared    backtrack.Shared
	searchers sync.Pool
}

type rule struct {
	reach      trigger.Reach
	anchored   bool
	size       int    // of its tree
	slots      int    // two for each group, and for the match
	literal    string // at its one probe, or ""
	firstProbe int
	reference  *expr.BackReference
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
	ok      bool
	program backtrack.Program
	root    *expr.Node
}

// compiled returns the program of b, or nil if it can have none.
func (s *Set) compiled(b *backtracker) *backtrack.Program {
	if b.once.Do(func() { b.program, b.ok = backtrack.Compile(b.root, &s.shared) }); !b.ok {
		return nil
	}
	return &b.program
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
		r.size, r.reference = e.Root.Size, e.Reference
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
			if s.direct = append(s.direct, id); len(s.probes) == 0 {
				s.leadingDirect++
			}
			continue
		case r.anchored:
			s.anchored = append(s.anchored, id)
		default:
			s.floating = append(s.floating, id)
		}
		r.reach = trigger.ReachOf(probes)
		reaches = append(reaches, r.reach)
		s.addProbes(id, probes)
	}
	s.covers = trigger.Cover(reaches)
	var err error
	if s.scanner, err = trigger.NewScanner(slices.Concat(plan...)); err != nil {
		return nil, err
	}
	s.chooseGate(exprs)
	return s, nil
}

func (s *Set) addProbes(id int, probes []trigger.Probe) {
	r := &s.rules[id]
	if r.firstProbe = len(s.probes); len(probes) == 1 {
		r.literal = probes[0].Literal()
	}
	startsLine, room := r.root.StartsWith(expr.BeginLine), restsPerRule*r.root.Size
	for _, p := range probes {
		s.probes = append(s.probes, probe{rule: id})
		// Where a trigger leaves one start to try, the whole rule is about as quick a test.
		if r.reach.Least == r.reach.Most || !p.Common && startsLine {
			continue
		}
		if rest := expr.NewConcat(p.After...); rest.Size <= room {
			s.probes[len(s.probes)-1].rest, room = &backtracker{root: rest}, room-rest.Size
		}
	}
}

func (s *Set) chooseGate(exprs []expr.Expr) {
	if len(exprs) == 1 {
		s.literal = literalOf(exprs[0])
	}
	if s.literal != "" {
		s.gate = search.NewFinder(s.literal)
	} else if prefix := s.scanner.Prefix(); prefix != "" && len(s.direct) == 0 && len(s.floating) > 0 {
		s.gate = search.NewFinder(prefix)
	}
}

// literalOf returns the one text that e matches wherever it stands, or "" if there is more to e.
func literalOf(e expr.Expr) string {
	chars := []*expr.Node{e.Root}
	if e.Root.Op == expr.Concat {
		chars = e.Root.Sub
	}
	var literal []rune
	for _, n := range chars {
		if n.Op != expr.Char || len(e.Groups) > 1 {
			return ""
		}
		r, ok := n.Class.Only()
		if literal = append(literal, r); !ok {
			return ""
		}
	}
	return string(literal)
}
