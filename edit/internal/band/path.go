package band

import (
	"slices"

	"github.com/strand/strand/edit/internal/bitvector"
	"github.com/strand/strand/edit/internal/ops"
)

// Cross returns the first column at which a best path meets row, and the path's
// cost up to there, from a sweep down to the row and one up to it (Hirschberg
// 1975). The metric must not be Swaps, whose paths can jump a row.
func (g *Grid) Cross(a, b []Code, row, distance int) (column, before int) {
	g.setColumns(b)
	down, _ := g.sweep(a[:row], b, len(a), distance)
	g.above = append(g.above[:0], g.carries[margin:][:down.last]...)

	g.mirrored = append(append(g.mirrored[:0], b...), a[row:]...)
	slices.Reverse(g.mirrored)
	rows, columns := g.mirrored[:len(a)-row], g.mirrored[len(a)-row:]
	g.setColumns(columns)
	up, _ := g.sweep(rows, columns, len(a), distance)
	below := g.carries[margin:]

	column = max(down.first, len(b)-up.last)
	before = down.firstValue + change(g.above[down.first:column])
	after := up.firstValue + change(below[up.first:len(b)-column])
	for ; before+after != distance; column++ {
		before += change(g.above[column:][:1])
		after -= change(below[len(b)-column-1:][:1])
	}
	return column, before
}

// Trace adds to script a best path for an a of at most 64 elements, from the
// whole table. The metric must not be Swaps. With Indels, a substitution stands
// for a deletion and an insertion.
func (g *Grid) Trace(script *ops.Script, a, b []Code) {
	history := resize(g.history, len(b)+1)
	g.history, history[0] = history, bitvector.First()
	g.mark(a, 0)
	for j, c := range b {
		if g.Metric == ops.Indels {
			plus, _ := nextWithIndels(history[j].Plus, g.masks[c][0], 0)
			history[j+1] = bitvector.Block{Plus: plus, Minus: ^plus}
		} else {
			history[j+1], _, _ = history[j].Next(g.masks[c][0], 0, 0)
		}
	}
	g.unmark(a)

	value := func(i, j int) int { return j + history[j].Rise(i) }
	g.backward = g.backward[:0]
	i, j := len(a), len(b)
	for i > 0 && j > 0 {
		op := ops.Insert
		switch {
		case a[i-1] == b[j-1]:
			op = ops.Keep
		case value(i-1, j-1) < value(i, j):
			op = ops.Substitute
		case value(i-1, j) < value(i, j):
			op = ops.Delete
		}
		if op != ops.Insert {
			i--
		}
		if op != ops.Delete {
			j--
		}
		g.backward.Add(op, 1)
	}
	script.Add(ops.Delete, i)
	script.Add(ops.Insert, j)
	script.AddReversed(g.backward)
}
