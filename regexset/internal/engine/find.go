package engine

import (
	"slices"

	"github.com/strand/strand/regexset/internal/backtrack"
	"github.com/strand/strand/regexset/internal/dfa"
	"github.com/strand/strand/regexset/internal/nfa"
)

// The DFAs of a rule.
const (
	firstDFA    = iota // finds the end of the match that package regexp prefers
	backwardDFA        // finds its start
	longestDFA         // finds the longest match from there
	dfaKinds
)

const (
	// penalty is what overspending costs a rule, in budgets of the size that it wasted.
	// It keeps the waste on a rule that always overspends to a small part of the time.
	penalty = 16
	// matchAllowance is the free work for each byte of a match, and for the match
	// itself. A DFA would have read it twice, and not found the groups.
	matchAllowance, matchOverhead = 8, 16
	// nodesPerBurst is the size of a rule whose DFA takes one tuning.burst to compile.
	nodesPerBurst = 16
	// groupsRate is the work, in units of tuning.rate for each byte, after which the
	// NFA would have been quicker at finding groups.
	groupsRate = 16
)

// lend gives the backtracker what a rule can afford for the starts from from to
// last, and returns that.
func (r *searcher) lend(id, from, last int) (budget int) {
	state, rate, burst := &r.states[id], int64(r.tuning.rate), int64(r.tuning.burst)
	if state.dfas == nil { // until then, it may waste about what compiling one would cost
		burst += burst / nodesPerBurst * int64(r.rules[id].size)
	}
	state.spent = max(state.spent, (r.base+int64(from))*rate-burst)
	budget = int(min(max((r.base+int64(last))*rate-state.spent, 0), 1<<30))
	r.backtracker.Budget = budget
	return budget
}

// settle charges a rule for the work that was done on a budget, less an allowance.
func (r *searcher) settle(state *ruleState, budget, allowance int) {
	work := max(budget-r.backtracker.Budget-allowance, 0)
	if state.spent += int64(work); work >= budget {
		state.spent += penalty * int64(max(budget, r.tuning.burst))
	}
}

// mayMatchAt tries the part of a rule after a trigger, which rules out most places
// without a look at what is before them.
func (r *searcher) mayMatchAt(p *probe, at int) bool {
	state, program := &r.states[p.rule], r.compiled(p.rest)
	budget := r.lend(p.rule, at, at)
	if budget == 0 || program == nil {
		return true
	}
	r.backtracker.Slots = nil
	end := r.backtracker.MatchAt(program, r.text, at)
	r.settle(state, budget, 0)
	return end != backtrack.NoMatch
}

// find returns a rule's first match from from on. It may give up once none starts by
// last: then end is negative, and start is a position past last before which none starts.
// If the goal is only whether rules match, the match need not be the first, nor its start right.
func (r *searcher) find(id, from, last int) (start, end int) {
	if r.rules[id].reference != nil {
		return r.findReferring(id, from, last)
	}
	return r.findInTree(id, from, last)
}

func (r *searcher) findInTree(id, from, last int) (start, end int) {
	rule, state := &r.rules[id], &r.states[id]
	r.backtracker.Slots = nil
	if r.goal == lowestRule {
		r.slots = unset(slices.Grow(r.slots[:0], rule.slots)[:rule.slots])
	}
	start, end = from, backtrack.GaveUp
	if program, budget := r.compiled(&rule.backtracker), r.lend(id, from, last); program != nil && budget > 0 {
		if r.goal == lowestRule && !r.longest {
			r.backtracker.Slots = r.slots
		}
		start, end = r.backtracker.Find(program, r.text, from, last)
		if end >= 0 {
			r.settle(state, budget, matchAllowance*min(end-start+matchOverhead, 1<<26))
		} else {
			r.settle(state, budget, 0)
		}
	}
	if end == backtrack.GaveUp {
		r.backtracker.Slots = nil
		start, end = r.findByAutomata(id, nfa.Query{From: start, Last: last, Any: r.goal < lowestRule && rule.reference == nil})
	}
	if end >= 0 && r.longest && r.goal >= lowestRule {
		// Both preferences agree on where the first match starts.
		q := nfa.Query{From: start, Last: start, Anchored: true, Longest: true}
		d := r.dfa(id, longestDFA)
		if end, _ = d.Forward(r.text, q); end == dfa.Declined {
			return r.simulate(id, d, q)
		}
	}
	return start, end
}

func (r *searcher) findByAutomata(id int, q nfa.Query) (start, end int) {
	d := r.dfa(id, firstDFA)
	end, resume := d.Forward(r.text, q)
	switch {
	case end == dfa.Declined:
		return r.simulate(id, d, q)
	case end == dfa.NoMatch:
		return resume, end
	case q.Any || r.rules[id].anchored:
		return q.From, end
	}
	d = r.dfa(id, backwardDFA)
	if start = d.Backward(r.text, q.From, end); start == dfa.Declined {
		return r.simulate(id, d, q)
	}
	return start, end
}

// simulate answers q with the NFA, in place of a DFA that declined.
func (r *searcher) simulate(id int, resting *dfa.DFA, q nfa.Query) (start, end int) {
	rule := &r.rules[id]
	var span [2]int
	found, resume := r.simulator.Find(rule.forward.get(rule.root, false).Program, r.text, q, span[:])
	if resting.Rested(resume - q.From); !found {
		return resume, -1
	}
	return span[0], span[1]
}

func (r *searcher) dfa(id, kind int) *dfa.DFA {
	rule, state := &r.rules[id], &r.states[id]
	if state.dfas == nil {
		state.dfas = new([dfaKinds]*dfa.DFA)
	}
	if state.dfas[kind] == nil {
		automaton := &rule.forward
		if kind == backwardDFA {
			automaton = &rule.backward
		}
		state.dfas[kind] = r.dfas.New(automaton.get(rule.root, kind == backwardDFA), kind != firstDFA)
	}
	return state.dfas[kind]
}

// findGroups fills groups for m, and reports whether that is a match.
func (r *searcher) findGroups(m Match, groups []int) bool {
	rule, q := &r.rules[m.Pattern], nfa.Query{From: m.Start, Last: m.Start, Anchored: true, HasEnd: true, End: m.End}
	if rule.reference != nil {
		return r.matchBound(rule, q, groups)
	}
	if program := r.compiled(&rule.backtracker); program != nil {
		r.backtracker.Slots = unset(groups)
		r.backtracker.Budget = r.tuning.burst + groupsRate*r.tuning.rate*min(m.End-m.Start, 1<<22)
		end := r.backtracker.MatchSpan(program, r.text, m.Start, m.End)
		if r.backtracker.Slots = nil; end != backtrack.GaveUp {
			groups[0], groups[1] = m.Start, m.End
			return end >= 0
		}
	}
	found, _ := r.simulator.Find(rule.forward.get(rule.root, false).Program, r.text, q, groups)
	return found
}

func unset(slots []int) []int {
	for i := range slots {
		slots[i] = -1
	}
	return slots
}
