package band

import (
	"math/bits"

	"github.com/strand/strand/edit/internal/bitvector"
	"github.com/strand/strand/edit/internal/ops"
)

// paddedColumn is column 0 under rows of padding. Those count down, which makes
// them hand the rise of row 0 through unchanged, whatever they match.
func paddedColumn(padding int) bitvector.Block {
	plus := bitvector.First().Plus << padding
	return bitvector.Block{Plus: plus, Minus: ^plus}
}

// advancePortable turns the carries of the row above a strip of one or two blocks
// into those of its last row, from column first on. It is the portable twin of the
// vector kernels, and the only way for the metrics that have none.
func (g *Grid) advancePortable(strip []Code, padding int, columns []Code, first int) {
	g.mark(strip, padding)
	top, rest, carries := paddedColumn(padding), columns[first:], g.carries[margin+first:]
	switch twoBlocks := len(strip) > wordBits; {
	case g.Metric == ops.Indels:
		advanceIndels(g.masks, rest, carries)
	case g.Metric == ops.Swaps:
		var lastMatch uint64
		if first > 0 {
			lastMatch = g.masks[columns[first-1]][0]
		}
		advanceSwaps(top, 0, lastMatch, g.masks, rest, carries)
		if twoBlocks {
			advanceSwaps(bitvector.First(), 1, 0, g.masks, rest, carries)
		}
	case twoBlocks:
		advanceTwo(top, g.masks, rest, carries)
	default:
		advanceOne(top, g.masks, rest, carries)
	}
	g.unmark(strip)
}

func advanceOne(b bitvector.Block, masks [][2]uint64, columns []Code, carries []carry) {
	carries = carries[:len(columns)]
	for j, c := range columns {
		var stays, falls uint64
		b, stays, falls = b.Next(masks[c][0], uint64(carries[j]&1), uint64(carries[j]>>1))
		carries[j] = carry(stays>>63 + falls>>63*2)
	}
}

// advanceTwo takes two blocks at a time, because one leaves the processor waiting.
func advanceTwo(upper bitvector.Block, masks [][2]uint64, columns []Code, carries []carry) {
	lower := bitvector.First()
	carries = carries[:len(columns)]
	for j, c := range columns {
		var stays, falls uint64
		upper, stays, falls = upper.Next(masks[c][0], uint64(carries[j]&1), uint64(carries[j]>>1))
		lower, stays, falls = lower.Next(masks[c][1], stays>>63, falls>>63)
		carries[j] = carry(stays>>63 + falls>>63*2)
	}
}

// advanceSwaps advances one block of masks, given its matches in the column before
// the first. A swap that pays leaves a cell equal to the one up and left, just as
// a match does, so it is passed off as one (Hyyrö 2003).
func advanceSwaps(b bitvector.Block, block int, lastMatch uint64, masks [][2]uint64, columns []Code, carries []carry) {
	lastLevel := ^uint64(0) // No swap within the block starts left of the band.
	carries = carries[:len(columns)]
	for j, c := range columns {
		match, in := masks[c][block&1], uint64(carries[j])
		opens := match &^ lastLevel
		next, stays, falls := b.Next(match|(opens<<1|in>>2)&lastMatch, in&1, in>>1&1)
		lastMatch, lastLevel = match, b.Level(stays, falls)
		b, carries[j] = next, carry(stays>>63|falls>>63<<1|opens>>63<<2)
	}
}

// nextWithIndels is Block.Next without substitutions. Every step of that table is
// a rise or a fall, so one word tells of the rows and one bit of the carry
// (Crochemore, Iliopoulos, Pinzon and Reid 2001).
func nextWithIndels(plus, match, fall uint64) (_, falls uint64) {
	sum, falls := bits.Add64(plus, plus&match, fall)
	return sum | plus&^match, falls
}

// advanceIndels needs no care for padding or for a missing second block: rows
// that match nothing hand the carry through.
func advanceIndels(masks [][2]uint64, columns []Code, carries []carry) {
	upper, lower := bitvector.First().Plus, bitvector.First().Plus
	carries = carries[:len(columns)]
	for j, c := range columns {
		var fall uint64
		upper, fall = nextWithIndels(upper, masks[c][0], uint64(carries[j]&1))
		lower, fall = nextWithIndels(lower, masks[c][1], fall)
		carries[j] = carry(fall * stayAndFall)
	}
}
