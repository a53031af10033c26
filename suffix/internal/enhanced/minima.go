package enhanced

import (
	"math/bits"
	"slices"

	"github.com/strand/strand/suffix/internal/sais"
)

// minimaBlock keeps the levels at under half the size of the values, while the
// two partial blocks of a query stay a few cache lines.
const minimaBlock = 64

// minima answers range-minimum queries in constant time.
type minima[I sais.Offset] struct {
	values []I
	levels [][]I // levels[k][b] is the least value in the 2^k blocks from block b
}

func newMinima[I sais.Offset](values []I) minima[I] {
	level := make([]I, len(values)/minimaBlock)
	for b := range level {
		level[b] = slices.Min(values[b*minimaBlock:][:minimaBlock])
	}
	m := minima[I]{values: values, levels: [][]I{level}}
	for half := 1; half < len(level); half *= 2 {
		next := make([]I, len(level)-half)
		for b := range next {
			next[b] = min(level[b], level[b+half])
		}
		level, m.levels = next, append(m.levels, next)
	}
	return m
}

// least returns the least of values[from:to], which is not empty.
func (m minima[I]) least(from, to int) I {
	first, end := from/minimaBlock+1, (to-1)/minimaBlock // the blocks strictly inside
	if first >= end {
		return slices.Min(m.values[from:to])
	}
	k := bits.Len(uint(end-first)) - 1
	return min(m.levels[k][first], m.levels[k][end-1<<k],
		slices.Min(m.values[from:first*minimaBlock]), slices.Min(m.values[end*minimaBlock:to]))
}
