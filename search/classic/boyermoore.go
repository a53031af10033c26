package classic

import (
	"slices"

	"github.com/strand/strand/period"
)

type boyerMoore struct {
	pattern string

	// last[b] is the last index of b in the pattern, or -1. The bad character
	// rule moves that b under the text's b that did not match.
	last [256]int

	// goodSuffix[n] is the least shift that agrees with the last n bytes having
	// matched and the one before them not. For "abab" it is 1, 4, 2, 2, 2.
	// goodSuffix[m] is the pattern's shortest period.
	goodSuffix []int
}

// NewBoyerMoore returns a searcher that compares from the end of the pattern,
// and skips ahead by the better of the bad character rule and the strong good
// suffix rule. It takes O(m) time and space to build. A search reads about n/m
// bytes at best, and Galil's rule keeps it to O(n) time at worst.
func NewBoyerMoore[T Text](pattern T) Searcher {
	bm := &boyerMoore{pattern: string(pattern)}
	for b := range bm.last {
		bm.last[b] = -1
	}
	for i := range len(pattern) {
		bm.last[pattern[i]] = i
	}
	bm.goodSuffix = goodSuffixShifts(bm.pattern)
	return newAlgorithm(bm.pattern, bm.search)
}

func goodSuffixShifts(pattern string) []int {
	m := len(pattern)
	reversed := []byte(pattern)
	slices.Reverse(reversed)
	// Moved on by shift, the pattern agrees with its own last z[shift] bytes.
	z := period.Z(reversed)

	// A shift by a period suits every mismatch that it moves the pattern past.
	shifts := make([]int, m+1)
	n := m
	for shift := 1; shift <= m; shift++ {
		if shift == m || z[shift] == m-shift {
			for ; n >= m-shift; n-- {
				shifts[n] = shift
			}
		}
	}
	// Any other shift suits the mismatch at the place where it disagrees.
	for shift := 1; shift < m; shift++ {
		shifts[z[shift]] = min(shifts[z[shift]], shift)
	}
	return shifts
}

func (bm *boyerMoore) search(text string, yield func(int) bool) {
	pattern, m := bm.pattern, len(bm.pattern)
	known := 0 // Galil's rule: pattern[:known] matches, as the last occurrence showed
	for start := 0; start+m <= len(text); {
		i := m - 1
		for i >= known && pattern[i] == text[start+i] {
			i--
		}
		if i >= known {
			start += max(i-bm.last[text[start+i]], bm.goodSuffix[m-1-i])
			known = 0
			continue
		}
		if !yield(start) {
			return
		}
		start += bm.goodSuffix[m]
		known = m - bm.goodSuffix[m]
	}
}
