//go:build !purego

package sais

import (
	"github.com/strand/strand/internal/cpu"
)

// sortFew sorts distinct words, unless they are too many for it.
func sortFew(words, buffer []uint64) bool {
	const most, overRead = 64, 15
	if len(words) < 4 || len(words) > most || cap(words) < len(words)+overRead || cpu.Active() < cpu.AVX2 {
		return sortFewPortable(words)
	}
	buffer = buffer[:len(words)]
	rankSort(&words[0], &buffer[0], len(words))
	copy(words, buffer)
	return true
}

// sortKeys is sortWords. With AVX-512 it is a quicksort, which unlike a radix sort
// does not mind that a few keys are far more common than the rest.
func sortKeys(words, buffer []uint64, keyMask uint64) {
	depth := 0
	if cpu.Active() >= cpu.AVX512 {
		depth = 32
	}
	quicksort(words, buffer, keyMask, depth)
}

// quicksort hands over to sortWords below the given depth, which bounds its time.
func quicksort(words, buffer []uint64, keyMask uint64, depth int) {
	const few = 32
	split := func(bound uint64) (low, high []uint64) {
		kept := partition(&words[0], &buffer[:len(words)+wordsSlack][0], len(words), bound)
		copy(words[kept:], buffer)
		return words[:kept], words[kept:]
	}
	for ; len(words) > few && depth > 0; depth-- {
		a, b, c := words[len(words)/4], words[len(words)/2], words[len(words)/4*3]
		pivot := max(min(a, b), min(max(a, b), c)) & keyMask
		low, high := split(pivot | ^keyMask)
		switch {
		case len(high) > 0:
			quicksort(high, buffer, keyMask, depth-1)
			words = low
		case pivot > 0: // it is the greatest key, and its words are in order
			words, _ = split(pivot - 1)
		default:
			return
		}
	}
	sortWords(words, buffer, keyMask)
}
