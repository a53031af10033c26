// Package bitvector holds the step that every engine of package edit is built on.
//
// Neighbouring cells of the edit table differ by -1, 0 or +1, so 64 rows of a
// column fit in two words, and a dozen word operations give the next column
// (Myers 1999, in the form of Hyyrö 2003).
package bitvector

import "math/bits"

// Rows is the number of rows in a [Block].
const Rows = 64

// A Block is 64 rows of one column. Bit i of Plus or Minus is set if row i is
// one more or one less than the row above it.
type Block struct{ Plus, Minus uint64 }

// First returns a block of column 0, which counts up.
func First() Block { return Block{Plus: ^uint64(0)} }

// Blocks returns how many blocks hold that many rows.
func Blocks(rows int) int { return (rows + Rows - 1) / Rows }

// Next returns the block one column on. match marks the rows that equal that
// column's character. stay and fall, 0 or 1, tell of the row above the block
// whether it fails to rise, and whether it falls, into that column; stays and
// falls tell the same of each row of the block.
func (b Block) Next(match, stay, fall uint64) (_ Block, stays, falls uint64) {
	match |= fall
	level := ((match&b.Plus + b.Plus) ^ b.Plus) | (match | b.Minus) // equal to the cell up and left
	stays, falls = (level|b.Plus)&^b.Minus, level&b.Plus
	stay |= stays << 1
	return Block{Plus: falls<<1 | fall | stay&^level, Minus: level &^ stay}, stays, falls
}

// Level marks the rows of the next column that equal the cell up and left of
// them, given what [Block.Next] returned for b.
func (b Block) Level(stays, falls uint64) uint64 { return falls | b.Minus | stays&^b.Plus }

// Rise returns how much the values grow over the block's first rows.
func (b Block) Rise(rows int) int {
	mask := uint64(1)<<uint(rows) - 1
	return bits.OnesCount64(b.Plus&mask) - bits.OnesCount64(b.Minus&mask)
}
