package suffix

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/view"
)

// Token is any integer type.
type Token interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// Array returns the suffix array of text: the start of every non-empty suffix,
// in byte order of the suffixes.
//
// It takes O(n) time. Beside the result it needs about n/3 bytes, and on
// contrived texts up to n more entries. It panics, before it allocates, if I is
// int32 and text is longer than [math.MaxInt32].
func Array[I int32 | int64](text []byte) []I {
	checkLength[I](len(text))
	return newArray[I](text, 256, meter{})
}

// TokenArray is [Array] for a text of integers, such as words or code points,
// in their numeric order. Any values will do, however sparse.
//
// It takes O(n) time, and up to 3n entries of memory beside the result.
func TokenArray[I int32 | int64, E Token](text []E) []I {
	checkLength[I](len(text))
	if len(text) == 0 {
		return []I{}
	}
	ranks, sa := hugepage.Make[I](len(text)), hugepage.Make[I](len(text))
	alphabet := rankTokens(text, ranks, sa)
	sortSuffixes(ranks, alphabet, sa, nil, meter{})
	return sa
}

func checkLength[I offset](n int) {
	if int(I(n)) != n {
		panic(fmt.Sprintf("suffix: a text of length %d is too long for int32 (at most %d): use int64", n, math.MaxInt32))
	}
}

func newArray[I offset, S symbol](text []S, alphabet int, progress meter) []I {
	sa := hugepage.Make[I](len(text))
	hugepage.Collapse(text)
	sortSuffixes(text, alphabet, sa, nil, progress)
	return sa
}

// rankTokens sets ranks to small numbers in the order of the tokens, and
// returns a bound on them, which is at most len(text).
func rankTokens[E Token, I offset](text []E, ranks, scratch []I) (alphabet int) {
	least := uint64(slices.Min(text))
	spread := uint64(slices.Max(text)) - least
	if spread < uint64(len(text)) {
		for i, token := range text {
			ranks[i] = I(uint64(token) - least)
		}
		return int(spread) + 1
	}

	// Sort the positions by token, lowest digit first, so as to end in scratch.
	const digitBits, digitMask = 11, 1<<11 - 1
	passes := (bits.Len64(spread) + digitBits - 1) / digitBits
	from, to := scratch, ranks
	if passes%2 == 1 {
		from, to = to, from
	}
	for i := range from {
		from[i] = I(i)
	}
	for shift := 0; shift < passes*digitBits; shift += digitBits {
		var next [1 << digitBits]I
		for _, token := range text {
			next[(uint64(token)-least)>>shift&digitMask]++
		}
		countsToStarts(next[:])
		for _, p := range from {
			digit := (uint64(text[p]) - least) >> shift & digitMask
			to[next[digit]] = p
			next[digit]++
		}
		from, to = to, from
	}
	for i, p := range scratch {
		if i == 0 || text[p] != text[scratch[i-1]] {
			alphabet++
		}
		ranks[p] = I(alphabet - 1)
	}
	return alphabet
}

// countsToStarts replaces each count by the sum of those before it.
func countsToStarts[I view.Integer](counts []I) {
	var sum I
	for i, count := range counts {
		counts[i] = sum
		sum += count
	}
}
