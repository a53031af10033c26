//go:build !amd64 || purego

package suffix

func induceFalling[S symbol, I offset](text []S, sa, next, block []I, list []uint16) {
	induceFallingPortable(text, sa, next, block, list)
}

func induceRising[S symbol, I offset](text []S, sa, next, block []I, list []uint16) {
	induceRisingPortable(text, sa, next, block, list)
}

func matchHeads[E Token, I offset](text []E, sa, lcp []I, from, to int) {
	matchHeadsPortable(text, sa, lcp, from, to)
}

func sift[I offset](block []I, bound, side int64, list []uint16) []uint16 {
	return list[:siftPortable(block, 0, bound, side, list)]
}

func compareNeighbours[S symbol](text []S) (less, greater uint64) {
	return compareNeighboursPortable(text)
}

func members[I offset](s bitset, from, to int, out []I) { membersPortable(s, from, to, out) }

func sortFew(words, _ []uint64) bool { return sortFewPortable(words) }

func sortKeys(words, buffer []uint64, keyMask uint64) { sortWords(words, buffer, keyMask) }
