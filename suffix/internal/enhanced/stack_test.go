package enhanced

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestIntervalStack(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct{ n, step, pushes int }{{100_000, 2, 100}, {100_000, 3, 6}, {1 << 24, 1 << 12, 6}, {5, 1, 100}} {
		s, want := newIntervalStack(c.n), []interval{{start: -1}}
		for range 200_000 {
			top := want[len(want)-1]
			// A step of 2 is the one that takes the most bits for its size.
			next := interval{start: top.start + c.step - r.IntN(c.step)/2, length: top.length + c.step - r.IntN(c.step)/2}
			switch {
			case r.IntN(10) < c.pushes && next.start < c.n && next.length < c.n:
				s.push(next)
				want = append(want, next)
			case len(want) > 1:
				if want = want[:len(want)-1]; s.pop() != top || s.top != want[len(want)-1] {
					t.Fatalf("%+v: wrong at depth %d", c, len(want))
				}
			}
		}
	}
	s, far := newIntervalStack(math.MaxInt), interval{start: math.MaxInt - 2, length: math.MaxInt - 1}
	s.push(interval{start: 0, length: 1})
	if s.push(far); s.pop() != far || s.pop() != (interval{start: 0, length: 1}) {
		t.Error("the greatest numbers come back wrong")
	}
}
