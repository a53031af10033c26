// Package band computes the part of the edit table that a best path can cross,
// 64 cells to a word. That takes about n·d/64 steps whatever the inputs hold.
//
// The table is swept in strips of rows, top to bottom. All that passes from one
// strip to the next is how the row between them changes from column to column, a
// byte each, so memory is linear whatever the alphabet.
//
// A cell is live if its value, plus the edits still needed just to reach the
// last cell's diagonal, is within the limit. Each strip covers only the columns
// that live cells of the row above can lead to (Ukkonen 1985). Outside them the
// table is taken to rise by one a step, which is the cost of a real path, so no
// value is too low, and those on a best path are exact.
package band

import (
	"encoding/binary"
	"math/bits"

	"github.com/strand/strand/edit/internal/ops"
	"github.com/strand/strand/internal/cpu"
)

// A carry tells how a row changes into one column: it rises by one, less one for
// each of bits 0 and 1, which are the stay and the fall of bitvector.Block.Next.
// Bit 2 says that a swap with the row below may end in that column.
type carry = byte

const stayAndFall = 0b11

// margin is how far a vector kernel strays to either side of its columns.
const margin = 32

// change returns how much a row grows over a run of columns.
func change(carries []carry) int {
	sum := len(carries)
	for ; len(carries) >= 8; carries = carries[8:] {
		sum -= bits.OnesCount64(binary.LittleEndian.Uint64(carries) & (stayAndFall * eachByte))
	}
	for _, c := range carries {
		sum -= bits.OnesCount8(c & stayAndFall)
	}
	return sum
}

// A frontier is the live part of a row: cells first to last, inclusive.
type frontier struct {
	row                   int
	first, last           int
	firstValue, lastValue int
}

// Growth is about how much wider a band is than one that failed early before it.
const Growth = 8

// Distance returns the distance of a and b, or limit+1 if that is less. It sweeps
// ever wider bands, the first wide enough for a distance of guess. The lengths
// must differ by at most limit, and neither may be 0.
func (g *Grid) Distance(a, b []Code, guess, limit int) int {
	if len(a) < len(b) {
		a, b = b, a // Rows fill the lanes, and columns cost a step each.
	}
	limit = min(limit, g.Metric.Most(len(a), len(b)))
	gap, height := len(a)-len(b), g.setColumns(b)
	// A band much narrower than a strip is high saves nothing.
	slack := max(height/2, guess-gap)
	if len(b) <= 2*height {
		slack = limit
	}
	for {
		try := gap + min(slack, limit-gap)
		f, alive := g.sweep(a, b, len(a), try)
		if alive {
			return f.lastValue
		}
		if try == limit {
			return limit + 1
		}
		// Expect edits to keep coming at the rate that ended this sweep, somewhere in its
		// last strip. Grow geometrically either way, to bound the total cost.
		growth := max(1.25*float64(len(a))/float64(max(f.row-height/2, 1)), 1.5)
		if growth > 2*Growth {
			// A sweep that just falls short costs nearly as much as one that does not.
			growth = min(growth/Growth, Growth)
		}
		slack = int(min(float64(slack)*growth, float64(limit-gap)))
	}
}

// sweep computes the first len(rows) rows of a table of allRows, over the
// columns last given to setColumns. It returns the last row's frontier, whose
// carries stay in the grid, or false and the row at which no cell was live.
func (g *Grid) sweep(rows, columns []Code, allRows, limit int) (f frontier, alive bool) {
	carries := g.carries[margin:]
	target := len(columns) - allRows
	excess := func(column, value int) int {
		away := column - f.row - target
		return value + max(away, -away) - limit
	}
	// The first block is filled up at its top, so that every strip ends on a block's edge.
	padding := -len(rows) & (wordBits - 1)
	for end := 0; f.row < len(rows); padding = 0 {
		strip := rows[f.row:min(f.row+g.planes.height()-padding, len(rows))]
		lastDiagonal := (limit - f.lastValue + f.last - f.row + target) >> 1
		f.row += len(strip)
		known := end
		// A swap across the strip's lower edge needs the carry of one more column.
		end = min(f.row+lastDiagonal+1, len(columns))
		clear(carries[min(known, end):end])
		if g.planes.lanes > 0 {
			g.planes.advance(strip, padding, f.first, end, g.carries)
		} else {
			g.advancePortable(strip, padding, columns[:end], f.first)
		}
		f.firstValue += len(strip)

		// The excess changes by at most two a column.
		for over := excess(f.first, f.firstValue); over > 0; over = excess(f.first, f.firstValue) {
			next := f.first + (over+1)/2
			if next > end {
				return f, false
			}
			f.first, f.firstValue = next, f.firstValue+change(carries[f.first:next])
		}
		f.last, f.lastValue = end, f.firstValue+change(carries[f.first:end])
		for over := excess(f.last, f.lastValue); over > 0; over = excess(f.last, f.lastValue) {
			next := f.last - (over+1)/2
			f.last, f.lastValue = next, f.lastValue-change(carries[next:f.last])
		}
	}
	return f, true
}

// setColumns readies the grid for sweeps over columns, and returns the height of a strip.
func (g *Grid) setColumns(columns []Code) int {
	level := cpu.Portable
	if g.Metric == ops.Levenshtein {
		level = cpu.Active()
	}
	g.carries = resize(g.carries, len(columns)+2*margin)
	g.planes.setColumns(columns, g.alphabet, level)
	return g.planes.height()
}
