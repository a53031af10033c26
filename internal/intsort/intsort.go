// Package intsort sorts the 64-bit words into which string sorts pack a few
// bytes of a key and its index.
//
// It is a quicksort whose inner loops have no branch that depends on the data.
// With AVX2 it partitions four words at a time, as in Bramas (2017), and
// finishes short ranges with a bitonic sorting network.
package intsort

import (
	"math/bits"
	"slices"
)

// Every word must lie between Min and Max. Such words are in the same order as
// the float64 values with their bits, for which AVX2 has the minimum and maximum
// that it lacks for integers.
const (
	Min = 1 << 60
	Max = 7<<60 - 1
)

// Sort sorts words in O(n log n) time, except that those that differ only in the
// bits of ties, a mask of low bits, may end in any order.
func Sort(words []uint64, ties uint64) {
	quicksort(words, ties, 0, 2*bits.Len(uint(len(words))))
}

// quicksort needs a floor that is no more than any word. After budget splits it
// gives up on its pivots, which keeps it to O(n log n).
func quicksort(words []uint64, ties, floor uint64, budget int) {
	for !sortFew(words) {
		if budget--; budget < 0 {
			slices.Sort(words)
			return
		}
		pivot := choosePivot(words) &^ ties
		if pivot == floor {
			// The pivot is least, so what ties with it is done.
			words = words[partition(words, pivot+ties+1):]
			continue
		}
		n := partition(words, pivot)
		quicksort(words[:n], ties, floor, budget)
		words, floor = words[n:], pivot
	}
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

// partitionPortable moves the words below pivot to the front, and returns their number.
func partitionPortable(words []uint64, pivot uint64) int {
	var n uint64
	for i, word := range words {
		words[i] = words[n]
		words[n] = word
		_, below := bits.Sub64(word, pivot, 0)
		n += below
	}
	return int(n)
}

// sortFewPortable sorts words if they are too few to partition, and reports
// whether it did. It is an insertion sort that carries each word all the way, so
// that it needs no branch to stop.
func sortFewPortable(words []uint64) bool {
	const few = 16
	if len(words) > few {
		return false
	}
	for i := 1; i < len(words); i++ {
		carried := words[i]
		for j, word := range words[:i] {
			words[j], carried = min(word, carried), max(word, carried)
		}
		words[i] = carried
	}
	return true
}
