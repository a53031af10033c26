package edit

import (
	"github.com/strand/strand/edit/internal/bitvector"
	"github.com/strand/strand/edit/internal/ops"
	"github.com/strand/strand/internal/symbol"
)

// SwapDistance is [Distance] with one more edit: the swap of two neighbouring
// characters, the commonest slip in typing. No character is edited twice, so
// this is the optimal string alignment, or restricted Damerau-Levenshtein,
// distance. Unlike Distance it can break the triangle inequality.
//
// It takes O(n + n·min(m, d)/64) time and O(n) memory.
func SwapDistance(a, b string) int {
	if a, b = trimStrings(a, b); len(a) < len(b) {
		a, b = b, a
	}
	if !fitsWord(b) {
		return longDistance(a, b, ops.Swaps, unlimited)
	}
	var masks symbolMasks
	masks.set(b)
	return masks.swapDistance(a)
}

// swapDistance passes a swap that pays off as a match, since both leave a cell
// equal to the one up and left (Hyyrö 2003).
func (m *symbolMasks) swapDistance(s string) int {
	b, columns := bitvector.First(), 0
	var lastMatch, lastLevel uint64
	for ; len(s) > 0; columns++ {
		c, size := symbol.First(s)
		match := m.match(c)
		next, stays, falls := b.Next(match|(match&^lastLevel)<<1&lastMatch, 0, 0)
		b, lastMatch, lastLevel, s = next, match, b.Level(stays, falls), s[size:]
	}
	return columns + b.Rise(m.rows)
}
