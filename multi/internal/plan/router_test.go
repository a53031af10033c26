package plan

import "testing"

func TestRouterFollowsTheText(t *testing.T) {
	var r Router
	r.Init(0.5, DefaultLimits)
	if r.Route() != ByTiers || r.Dense() {
		t.Fatalf("cheap tiers start on route %d, and Dense is %v", r.Route(), r.Dense())
	}
	for _, cheapest := range []Route{ByPrefix, ByAutomaton, ByTiers, ByClasses, ByPrefix} {
		s := Sample{Bytes: SampleBytes, Cycles: [Routes]float64{9000, 9000, 9000, 9000}}
		if s.Cycles[cheapest] = 1000; cheapest == ByAutomaton {
			s.Matches = 500
		}
		for range 16 {
			r.Learn(s)
		}
		if r.Route() != cheapest || r.Dense() != (s.Matches > 0) || (r.Short() < mostShort) != (cheapest == ByTiers) {
			t.Errorf("after %+v: route %d, Dense is %v and Short is %d", s, r.Route(), r.Dense(), r.Short())
		}
		if r.Interval() != mostIntervals*DefaultLimits.Interval {
			t.Errorf("settled on route %d, it still samples every %d cycles", cheapest, r.Interval())
		}
	}
}
