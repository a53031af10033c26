package engine

import (
	"github.com/strand/strand/multi/internal/plan"
)

// sample tries each route on the start of a window, and tells the router.
func (e *Engine) sample(s *Search, text []byte) {
	const batch = 32
	const walkSetUp = 120 // cycles, mostly for the mispredicted end of each round
	starts := min(s.starts, plan.SampleBytes)
	result := plan.NewSample(starts)
	automaton := int64(starts * e.automatonCost())
	if e.automata.backward.built.Load() != nil || e.keyBytes <= e.tuning.SmallKeys {
		result.Cycles[plan.ByAutomaton] = float64(automaton)
	}
	// A route that takes this long has lost, and should not weigh on later samples.
	lost := 4*automaton + int64(e.tuning.Slack)
	var spent int64
	for _, route := range []plan.Route{plan.ByPrefix, plan.ByClasses, plan.ByTiers} {
		// Hashing pays unless it passes most positions, which takes many matches.
		if route == plan.ByTiers && e.tiers == nil || route == plan.ByClasses && !e.router.Dense() {
			continue
		}
		candidates := e.propose(s, route, text, starts)
		work, matches := int64(s.filter.Work), 0
		if len(candidates) > 0 {
			work += walkSetUp
		}
		for len(candidates) > 0 && work < lost {
			n := min(len(candidates), batch)
			found, took := e.walk(s, text, candidates[:n])
			work, matches, candidates = work+took, matches+len(found), candidates[n:]
		}
		result.Cycles[route], result.Matches, spent = float64(min(work, lost)), max(result.Matches, matches), spent+work
	}
	e.router.Learn(result)
	// After a small sample the next is due sooner. After a costly one it is due later,
	// so that samples stay a small share of the work.
	s.sinceSample = int64((1-result.Weight())*float64(e.router.Interval())) - 16*max(spent-int64(e.tuning.Slack), 0)
}
