//go:build purego || !amd64

package strsort

func readDigitsAt[E any](digits []uint64, items []E, from, depth int) {
	readDigitsPortable(digits, items, from, depth)
}

func searchDigits(chunk *digitChunk, n int, tree []uint64) { searchDigitsPortable(chunk, n, tree) }
