// Package wavefront finds the distance of two sequences that are much alike in
// about n + d²/2 steps.
//
// Values never fall along a diagonal of the edit table, so all that 0, 1, 2…
// edits can reach is told by the furthest row on each diagonal. Those rows are a
// wave. The next wave takes one more edit from the best of three neighbours, and
// then slides over equal elements for free (Ukkonen 1985; Myers 1986). One wave
// starts from each corner, and they take turns until they meet, which halves the
// work and gives a cell in the middle of a best path (as in the BiWFA of
// Marco-Sola and others, 2023).
//
// Diagonal k holds the cells whose column less their row is k. The backward wave
// counts rows and diagonals from the last cell, as if both inputs were reversed.
package wavefront

import (
	"math"
	"slices"

	"github.com/strand/strand/edit/internal/ops"
)

// MaxLength is the longest input. Rows have 32 bits, and two of them are added.
const MaxLength = math.MaxInt32 / 2

const (
	// border is how many cells on either side of a wave hold unreached.
	border    = 2
	unreached = -2
	// overrun is how many cells past a wave the vector kernel may touch.
	overrun = 8
)

// WaveCost is the fixed work of a wave, in the unit of [Search.Work].
const WaveCost = 70

// CellCost returns the work for each cell of a wave.
func CellCost[E comparable](metric ops.Metric) int { return cellCost(plainSize[E](), metric) }

func cellCost(size int, metric ops.Metric) int {
	cost := [...]int{0: 6, 1: 1, 4: 2}[size]
	if metric == ops.Swaps {
		cost += 3
	}
	return cost
}

// A wave is the furthest rows on diagonals first to last.
type wave struct {
	first, last int
	at          int // where diagonal first is in the cells of its side
}

// A side is the waves from one corner.
type side struct {
	wave
	edits    int
	furthest int     // the greatest row of the wave
	cells    []int32 // the wave, and the earlier ones while there is history
	history  []wave  // the earlier waves, by their edits
}

// row returns the furthest row on diagonal k of w.
func (s *side) row(w wave, k int) int {
	if k < w.first || k > w.last {
		return unreached
	}
	return int(s.cells[w.at+k-w.first])
}

// A Search is the state of the waves over one pair of inputs. Its memory is
// reused from one [Start] to the next.
type Search struct {
	forward, backward side
	reversed          ops.Script

	metric     ops.Metric
	size       int // the elements' plainSize
	lenA, lenB int
	limit      int
	room       int // cells that the history may still take; negative once it is given up
	work       int64
	cellCost   int64
	slideShift uint8 // the logarithm of how many equal elements are passed for a unit of work
	diagonal   int   // on which the waves met
}

// A Status says why [Run] returned.
type Status uint8

// The statuses.
const (
	Paused   Status = iota // the budget is spent
	Met                    // the distance is Search.Edits
	Exceeded               // the distance is above the limit
)

// Start readies s for a and b, whose lengths must differ by at most limit. While
// all waves fit in history cells, they are kept for [Search.Trace].
func Start[E comparable](s *Search, a, b []E, metric ops.Metric, limit, history int) {
	s.metric, s.lenA, s.lenB, s.room, s.work = metric, len(a), len(b), history, 0
	s.limit, s.size = min(limit, metric.Most(len(a), len(b))), plainSize[E]()
	s.cellCost, s.slideShift = int64(cellCost(s.size, metric)), [...]uint8{1: 5, 4: 3}[s.size]
	for _, t := range [...]*side{&s.forward, &s.backward} {
		t.wave, t.edits, t.history = wave{at: border}, 0, t.history[:0]
		t.cells = append(t.cells[:0], unreached, unreached, 0, unreached, unreached)
		furthest, slid := slide(t.cells[border:][:1], 0, a, b, s.size, t == &s.backward)
		t.furthest, s.work = furthest, s.work+slid>>s.slideShift
	}
}

// Run goes on with the inputs given to [Start] until the distance is settled or
// [Search.Work] reaches budget.
func Run[E comparable](s *Search, a, b []E, budget int64) Status {
	for {
		switch {
		case s.Reach() >= s.lenA && s.overlap():
			return Met
		case s.Edits() == s.limit:
			return Exceeded
		case s.work >= budget:
			return Paused
		}
		t, backward := &s.forward, s.backward.edits < s.forward.edits
		if backward {
			t = &s.backward
		}
		rows, previous := s.next(t)
		if s.metric == ops.Swaps {
			addSwaps(rows, previous[1:], t.first, a, b, backward)
		}
		furthest, slid := slide(rows, t.first, a, b, s.size, backward)
		t.furthest, s.work = furthest, s.work+WaveCost+s.cellCost*int64(len(rows))+slid>>s.slideShift
	}
}

// Edits returns how many edits the two waves have taken between them.
func (s *Search) Edits() int { return s.forward.edits + s.backward.edits }

// Reach returns how many rows the two waves have covered between them.
func (s *Search) Reach() int { return s.forward.furthest + s.backward.furthest }

// Work returns an estimate of the nanoseconds spent so far. It is the same on every
// processor.
func (s *Search) Work() int64 { return s.work }

// next takes one more edit on side t. It returns the new wave, which has yet to
// slide, and the rows of the one before from one diagonal further left.
func (s *Search) next(t *side) (rows, previous []int32) {
	old := t.wave
	t.edits++
	// Diagonals too far from the other corner's for the edits that are left lead nowhere.
	target, spare := s.lenB-s.lenA, s.limit-t.edits
	t.first, t.last = max(-t.edits, -s.lenA, target-min(spare, s.lenB)), min(t.edits, s.lenB, target+min(spare, s.lenA))
	width := t.last - t.first + 1

	t.at = old.at + old.last - old.first + 1 + 2*border
	if s.room >= 0 {
		s.room -= width + 2*border
		t.history = append(t.history, old)
	} else if width+2*border+overrun <= old.at-border {
		t.at = border
	}
	if size := t.at + width + border + overrun; size > len(t.cells) {
		t.cells = slices.Grow(t.cells, size-len(t.cells))[:size]
	}

	cells := t.cells[t.at-border:]
	rows, previous = cells[border:][:width], t.cells[old.at+t.first-old.first-1:]
	step(rows, previous, s.substitution(), s.lenA, s.lenB-t.first)
	cells[0], cells[1], cells[border+width], cells[border+width+1] = unreached, unreached, unreached, unreached
	return rows, previous
}

// substitution returns the rows that one edit gains along a diagonal.
func (s *Search) substitution() int {
	if s.metric == ops.Indels {
		return 0
	}
	return 1
}

// overlap reports whether the waves touch, and records on which diagonal.
func (s *Search) overlap() bool {
	f, b, target := &s.forward, &s.backward, s.lenB-s.lenA
	for k, last := max(f.first, target-b.last), min(f.last, target-b.first); k <= last; k++ {
		if int(f.cells[f.at+k-f.first]+b.cells[b.at+target-k-b.first]) >= s.lenA {
			s.diagonal = k
			return true
		}
	}
	return false
}

// addSwaps moves each row two on from the previous wave's, where that is further
// and the two elements there are swapped (Berghel and Roach 1996).
func addSwaps[E comparable](rows, previous []int32, first int, a, b []E, backward bool) {
	previous = previous[:len(rows)]
	for i, row := range previous {
		r, c := int(row), int(row)+first+i
		if r < 0 || r+2 > len(a) || c+2 > len(b) {
			continue
		}
		if backward {
			r, c = len(a)-2-r, len(b)-2-c
		}
		if a[r] == b[c+1] && a[r+1] == b[c] {
			rows[i] = max(rows[i], row+2)
		}
	}
}
