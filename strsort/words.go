package strsort

import (
	"math/bits"
	"slices"
)

// sortWords sorts words, except that those that differ only in the bits of ties,
// a mask of low bits, may end in any order. It is a quicksort with no branch
// that depends on the data in its inner loops.
func sortWords(words []uint64, ties uint64, c crew) {
	quicksort(words, ties, 0, 2*bits.Len(uint(len(words))), c)
}

// quicksort needs a floor that is no more than any word. After budget splits it
// gives up on its pivots, which keeps it to O(n log n).
func quicksort(words []uint64, ties, floor uint64, budget int, c crew) {
	for len(words) > fewWords {
		if budget--; budget < 0 {
			slices.Sort(words)
			return
		}
		pivot := choosePivot(words) &^ ties
		if pivot == floor {
			// The pivot is least, so what ties with it is done.
			if pivot|ties == ^uint64(0) {
				return
			}
			words = words[partition(words, pivot+ties+1):]
			continue
		}
		n := partition(words, pivot)
		if c.shares(len(words)) {
			sortHalves(words[:n], words[n:], ties, floor, pivot, budget, c)
			return
		}
		quicksort(words[:n], ties, floor, budget, c)
		words, floor = words[n:], pivot
	}
	sortFew(words)
}

func sortHalves(low, high []uint64, ties, floor, pivot uint64, budget int, c crew) {
	c.each(2, func(half int) {
		quicksort([][]uint64{low, high}[half], ties, []uint64{floor, pivot}[half], budget, c)
	})
}

func choosePivot(w []uint64) uint64 {
	n := len(w)
	if n < 64 {
		return median(w[n/4], w[n/2], w[n-1-n/4])
	}
	step := n / 9
	return median(
		median(w[0], w[3*step], w[6*step]),
		median(w[step], w[4*step], w[7*step]),
		median(w[2*step], w[5*step], w[8*step]))
}

func median(a, b, c uint64) uint64 { return max(min(a, b), min(max(a, b), c)) }

// partition moves the words below pivot to the front, and returns their number.
func partition(words []uint64, pivot uint64) int {
	var n uint64
	for i, word := range words {
		words[i] = words[n]
		words[n] = word
		_, below := bits.Sub64(word, pivot, 0)
		n += below
	}
	return int(n)
}

const fewWords = 16

// sortFew is an insertion sort that carries each word all the way, so that it
// needs no branch to stop.
func sortFew(words []uint64) {
	for i := 1; i < len(words); i++ {
		carried := words[i]
		for j, word := range words[:i] {
			words[j], carried = min(word, carried), max(word, carried)
		}
		words[i] = carried
	}
}
