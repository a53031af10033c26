package edit

// Long inputs are swept in strips of rows, top to bottom. All that passes from
// one strip to the next is how the row between them changes from column to
// column, a byte each, so memory is linear whatever the alphabet.
//
// A cell is live if its value, plus the edits still needed just to reach the
// last cell's diagonal, is within the limit. Each strip covers only the columns
// that live cells of the row above can lead to (Ukkonen 1985). Outside them the
// table is taken to rise by one a step, which is the cost of a real path, so no
// value is too low, and those on a best path are exact.

import (
	"encoding/binary"
	"math/bits"
)

// A carry tells how a row changes into one column: it rises by one, less one
// for each bit set. Bit 0 is the stay and bit 1 the fall of [block.next].
type carry = byte

// margin is how far a vector kernel strays to either side of its columns.
const margin = 32

// change returns how much a row grows over a run of columns.
func change(carries []carry) int {
	sum := len(carries)
	for ; len(carries) >= 8; carries = carries[8:] {
		sum -= bits.OnesCount64(binary.LittleEndian.Uint64(carries))
	}
	for _, c := range carries {
		sum -= bits.OnesCount8(c)
	}
	return sum
}

// A frontier is the live part of a row: cells first to last, inclusive.
type frontier struct {
	row                   int
	first, last           int
	firstValue, lastValue int
}

// distance returns the distance of a and b, or a number above limit.
func (g *grid) distance(a, b []code, limit int) int {
	if d, settled := followDiagonals(a, b, limit); settled {
		return d
	}
	return g.widen(a, b, limit)
}

// widen sweeps ever wider bands until one holds the distance or limit is
// passed. The lengths must differ by at most limit.
func (g *grid) widen(a, b []code, limit int) int {
	if len(a) < len(b) {
		a, b = b, a // rows fill the lanes; columns cost a step each
	}
	limit = min(limit, len(a))
	gap, height := len(a)-len(b), g.setColumns(b)
	// A band much narrower than a strip is high saves nothing.
	slack := height / 2
	if len(b) <= 2*height {
		slack = limit
	}
	for {
		try := min(gap+slack, limit)
		f, alive := g.sweep(a, b, len(a), try)
		if alive {
			return f.lastValue
		}
		if try == limit {
			return limit + 1
		}
		// Expect edits to keep coming at the rate that ended this sweep, but
		// grow geometrically either way, to bound the total cost.
		growth := min(max(1.25*float64(len(a))/float64(f.row), 1.5), 8)
		slack = int(min(float64(slack)*growth, float64(limit-gap)))
	}
}

// sweep computes the first len(rows) rows of a table of allRows, over the
// columns last given to setColumns. It returns the last row's frontier, whose
// carries stay in the grid, or false and the row at which no cell was live.
func (g *grid) sweep(rows, columns []code, allRows, limit int) (f frontier, alive bool) {
	carries := g.carries[margin:]
	target := len(columns) - allRows
	excess := func(column, value int) int { return value + abs(column-f.row-target) - limit }
	// The first block is filled up at its top, so that every strip ends on a block's edge.
	padding := -len(rows) & (wordBits - 1)
	for end := 0; f.row < len(rows); padding = 0 {
		strip := rows[f.row:min(f.row+g.planes.height()-padding, len(rows))]
		lastDiagonal := (limit - f.lastValue + f.last - f.row + target) >> 1
		f.row += len(strip)
		known := end
		end = min(f.row+lastDiagonal, len(columns))
		clear(carries[min(known, end):end])
		if g.planes.lanes > 0 {
			g.planes.advance(strip, padding, f.first, end, g.carries)
		} else {
			g.advance(strip, padding, columns[f.first:end], carries[f.first:end])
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
func (g *grid) setColumns(columns []code) int {
	g.carries = resize(g.carries, len(columns)+2*margin)
	g.planes.setColumns(columns, g.alphabet)
	return g.planes.height()
}

// paddedColumn is firstColumn under rows of padding. Those count down, which
// makes them hand the rise of row 0 through unchanged, whatever they match.
func paddedColumn(padding int) block {
	plus := firstColumn.plus << padding
	return block{plus, ^plus}
}

// advance turns the carries of the row above a strip into those of its last
// row. It is the portable twin of the vector kernels, and takes two blocks at a
// time because one leaves the processor waiting.
func (g *grid) advance(strip []code, padding int, columns []code, carries []carry) {
	for ; len(strip) > 0; padding = 0 {
		rows := strip[:min(2*wordBits-padding, len(strip))]
		g.mark(rows, padding)
		if len(rows) > wordBits {
			advanceTwo(paddedColumn(padding), g.masks, columns, carries)
		} else {
			advanceOne(paddedColumn(padding), g.masks, columns, carries)
		}
		g.unmark(rows)
		strip = strip[len(rows):]
	}
}

func advanceOne(b block, masks [][2]uint64, columns []code, carries []carry) {
	carries = carries[:len(columns)]
	for j, c := range columns {
		var stays, falls uint64
		b, stays, falls = b.next(masks[c][0], uint64(carries[j]&1), uint64(carries[j]>>1))
		carries[j] = carry(stays>>63 + falls>>63*2)
	}
}

func advanceTwo(upper block, masks [][2]uint64, columns []code, carries []carry) {
	lower := firstColumn
	carries = carries[:len(columns)]
	for j, c := range columns {
		var stays, falls uint64
		upper, stays, falls = upper.next(masks[c][0], uint64(carries[j]&1), uint64(carries[j]>>1))
		lower, stays, falls = lower.next(masks[c][1], stays>>63, falls>>63)
		carries[j] = carry(stays>>63 + falls>>63*2)
	}
}
