package edit

import "slices"

// SwapDistance is [Distance] with one more edit: the swap of two neighbouring
// characters, the commonest slip in typing. No character is edited twice, so
// this is the optimal string alignment, or restricted Damerau-Levenshtein,
// distance. Unlike Distance it can break the triangle inequality.
//
// It takes O(n + n·m/64) time and O(n) memory.
func SwapDistance(a, b string) int {
	g := newGrid()
	defer g.release()
	rows, columns := g.encodeStrings(trimStrings(a, b))
	g.carries = resize(g.carries, len(columns))
	clear(g.carries)
	distance := len(columns)
	for strip := range slices.Chunk(rows, wordBits) {
		g.mark(strip, 0)
		distance += advanceWithSwaps(g.masks, columns, g.carries).rise(len(strip))
		g.unmark(strip)
	}
	return distance
}

// advanceWithSwaps runs one block over all columns and returns it. A swap that
// pays leaves a cell equal to the one up and left, just as a match does, so it
// is passed off as one (Hyyrö 2003). Bit 2 of a carry opens a swap across blocks.
func advanceWithSwaps(masks [][2]uint64, columns []code, carries []carry) block {
	b := firstColumn
	var lastMatch, lastLevel uint64
	for j, c := range columns {
		match, in := masks[c][0], uint64(carries[j])
		opens := match &^ lastLevel
		free := match | (opens<<1|in>>2)&lastMatch
		next, stays, falls := b.next(free, in&1, in>>1&1)
		lastMatch, lastLevel = match, falls|b.minus|stays&^b.plus
		b, carries[j] = next, carry(stays>>63|falls>>63<<1|opens>>63<<2)
	}
	return b
}
