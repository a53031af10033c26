//go:build !purego

package intsort

import "github.com/strand/strand/internal/cpu"

func partition(words []uint64, pivot uint64) int {
	if cpu.Active() == cpu.Portable {
		return partitionPortable(words, pivot)
	}
	return partitionAVX2(&words[0], len(words), pivot)
}

func sortFew(words []uint64) bool {
	switch n := len(words); {
	case n < 4 || cpu.Active() == cpu.Portable:
		return sortFewPortable(words)
	case n <= 16:
		sort16AVX2(&words[0], n)
	case n <= 32:
		sort32AVX2(&words[0], n)
	default:
		return false
	}
	return true
}
