// Package align computes distances and scripts of long inputs, by whichever of
// two methods is quicker: package wavefront for inputs that are much alike, and
// package band for the rest. The waves go first, and their progress tells whether
// to finish with them.
//
// For a script the choice is made as if on AVX2, so that a pair has the same script
// on every processor.
package align

import (
	"math"
	"sync"

	"github.com/strand/strand/edit/internal/band"
	"github.com/strand/strand/edit/internal/bitvector"
	"github.com/strand/strand/edit/internal/ops"
	"github.com/strand/strand/edit/internal/wavefront"
	"github.com/strand/strand/internal/cpu"
)

// minHistory is the cells of earlier waves that may be kept however short the
// inputs are. Longer ones may keep one for each element.
const minHistory = 1 << 17

// An Aligner is the memory for work on one pair of inputs.
type Aligner struct {
	metric ops.Metric
	tuning tuning
	grid   band.Grid
	waves  wavefront.Search
	script ops.Script
	characters
}

// A tuning overrides the choice of method, so that tests reach each with small inputs.
type tuning struct {
	bandCost float64 // if not 0, a factor on the estimates for package band
	history  int     // if not 0, the cells of earlier waves to keep
}

var aligners = sync.Pool{New: func() any { return new(Aligner) }}

// New returns an aligner for metric, which must be released.
func New(metric ops.Metric) *Aligner {
	al := aligners.Get().(*Aligner)
	al.metric, al.grid.Metric, al.tuning = metric, metric, tuning{}
	return al
}

// Release ends the use of al and of the script that it returned.
func (al *Aligner) Release() { aligners.Put(al) }

// Distance returns the distance of a and b, or any number above limit if the distance is.
func Distance[E comparable](al *Aligner, a, b []E, limit int) int {
	if gap := max(len(a)-len(b), len(b)-len(a)); gap > limit {
		return gap
	}
	head, tail := wavefront.CommonEnds(a, b)
	a, b = a[head:len(a)-tail], b[head:len(b)-tail]
	if len(a) == 0 || len(b) == 0 {
		return len(a) + len(b)
	}
	status, guess := tryWaves(al, a, b, newCosts(al, a, b, sweepsForDistance, cpu.Active()), limit, -1)
	switch status {
	case wavefront.Met:
		return al.waves.Edits()
	case wavefront.Exceeded:
		return al.waves.Edits() + 1
	}
	x, y := band.Encode(&al.grid, a, b)
	return al.grid.Distance(x, y, guess, limit)
}

// Script returns a cheapest way to turn a into b. The metric must not be Swaps.
// With Indels, a substitution stands for a deletion and an insertion.
func Script[E comparable](al *Aligner, a, b []E) ops.Script {
	al.script = al.script[:0]
	history := max(minHistory, len(a)+len(b))
	if al.tuning.history != 0 {
		history = al.tuning.history
	}
	extend(al, a, b, unknown, history)
	return al.script
}

// unknown stands for a distance that has yet to be found.
const unknown = math.MaxInt

// extend adds the script of a and b.
func extend[E comparable](al *Aligner, a, b []E, distance, history int) {
	head, tail := wavefront.CommonEnds(a, b)
	a, b = a[head:len(a)-tail], b[head:len(b)-tail]
	al.script.Add(ops.Keep, head)
	switch {
	case len(a) == 0 || len(b) == 0:
		al.script.Add(ops.Delete, len(a))
		al.script.Add(ops.Insert, len(b))
	case len(a) <= bitvector.Rows:
		x, y := band.Encode(&al.grid, a, b)
		al.grid.Trace(&al.script, x, y)
	default:
		divide(al, a, b, distance, history)
	}
	al.script.Add(ops.Keep, tail)
}

// divide is extend for long inputs. Unless the waves can trace a whole path, it
// finds a cell that halves the edits or the rows, and goes on with both halves.
func divide[E comparable](al *Aligner, a, b []E, distance, history int) {
	status, guess := wavefront.Paused, 0
	if c := newCosts(al, a, b, sweepsForScript, cpu.AVX2); distance == unknown {
		status, guess = tryWaves(al, a, b, c, distance, history)
	} else if c.fitWaves && c.waves(distance, distance) < c.band(distance) {
		wavefront.Start(&al.waves, a, b, al.metric, distance, history)
		status = wavefront.Run(&al.waves, a, b, int64(2*c.band(distance)))
	}
	if status == wavefront.Met {
		if !al.waves.Trace(&al.script) {
			row, column, before := al.waves.Middle()
			after := al.waves.Edits() - before
			extend(al, a[:row], b[:column], before, history)
			extend(al, a[row:], b[column:], after, history)
		}
		return
	}

	x, y := band.Encode(&al.grid, a, b)
	if distance == unknown {
		distance = al.grid.Distance(x, y, guess, unknown)
	}
	row := len(x) / 2
	column, before := al.grid.Cross(x, y, row, distance)
	extend(al, x[:row], y[:column], before, history)
	extend(al, x[row:], y[column:], distance-before, history)
}
