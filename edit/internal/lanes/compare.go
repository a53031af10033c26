package lanes

import (
	"slices"

	"github.com/strand/strand/edit/internal/bitvector"
	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/symbol"
)

// halves tells, for each value of the low and of the high half of a byte, which
// rows of a block have it. A row matches a code if it agrees in all halves.
type halves[Rows uint8 | uint64] struct{ low, high [16]Rows }

// A Query is a string prepared for one table. Its memory is reused.
type Query struct {
	table  *Table
	length int
	vector bool

	// The blocks of rows, by block and then plane, for the kernel or for its twin.
	narrow []halves[uint8]
	wide   []halves[uint64]

	codes   []code
	carries [MaxLength][2][Width]byte // the stays and falls between two blocks, by column
}

// Reset prepares s for comparison with the choices of t.
func (q *Query) Reset(t *Table, s string) {
	q.codes = q.codes[:0]
	for len(s) > 0 {
		c, size := symbol.First(s)
		q.codes, s = append(q.codes, t.code(c)), s[size:]
	}
	q.table, q.length, q.vector = t, len(q.codes), hasKernel && cpu.Active() >= cpu.AVX2
	if q.vector {
		q.narrow = markRows(q.narrow, q.codes, t.planes, 8)
	} else {
		q.wide = markRows(q.wide, q.codes, t.planes, bitvector.Rows)
	}
}

func markRows[Rows uint8 | uint64](blocks []halves[Rows], codes []code, planes, rows int) []halves[Rows] {
	size := (len(codes) + rows - 1) / rows * planes
	blocks = slices.Grow(blocks[:0], size)[:size]
	clear(blocks)
	for i, c := range codes {
		if c == 0 {
			continue // No choice has this character.
		}
		for plane := range planes {
			h, bit := &blocks[i/rows*planes+plane], Rows(1)<<(i%rows)
			h.low[c&15] |= bit
			h.high[c>>4&15] |= bit
			c >>= 8
		}
	}
	return blocks
}

// Length returns the number of characters in the query.
func (q *Query) Length() int { return q.length }

// Floor returns a distance that no choice is below, nor more than 255 above.
func (q *Query) Floor() int { return max(q.length-MaxLength, 0) }

// Compare writes to results, by slot, the distance less [Query.Floor] of each choice
// of the groups from first up to end. Slots beyond the last choice get any value.
func (q *Query) Compare(results []byte, first, end int) {
	t := q.table
	results, lengths := results[first*Width:end*Width], t.lengths[first*Width:end*Width]
	switch {
	case q.length == 0 || first == end:
		copy(results, lengths)
	case q.vector:
		q.compareVector(results, lengths, t.columns[t.starts[first]:])
	default:
		for i, length := range lengths {
			end := t.starts[first+i/Width+1]
			choice := t.columns[end-int(length)*t.planes*Width : end]
			results[i] = byte(int(length) + q.rise(choice, i%Width) - q.Floor())
		}
	}
}

// rise returns how much the last column of one lane's table grows from top to bottom.
func (q *Query) rise(columns []byte, lane int) (sum int) {
	planes := q.table.planes
	if q.length <= bitvector.Rows && planes == 1 {
		b, h := bitvector.First(), &q.wide[0]
		for at := lane; at < len(columns); at += Width {
			b, _, _ = b.Next(h.low[columns[at]&15]&h.high[columns[at]>>4], 0, 0)
		}
		return b.Rise(q.length)
	}
	for row, rest := 0, q.wide; row < q.length; row, rest = row+bitvector.Rows, rest[planes:] {
		b := bitvector.First()
		for j, at := 0, lane; at < len(columns); j++ {
			match := ^uint64(0)
			for plane := range planes {
				match &= rest[plane].low[columns[at]&15] & rest[plane].high[columns[at]>>4]
				at += Width
			}
			var stays, falls uint64
			stay, fall := &q.carries[j][0][lane], &q.carries[j][1][lane]
			if row == 0 {
				*stay, *fall = 0, 0
			}
			b, stays, falls = b.Next(match, uint64(*stay), uint64(*fall))
			*stay, *fall = uint8(stays>>63), uint8(falls>>63)
		}
		sum += b.Rise(min(q.length-row, bitvector.Rows))
	}
	return sum
}
