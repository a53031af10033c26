package sais

import (
	"math/bits"
	"slices"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/view"
)

// SortTokens is [Sort] for a text of any integers. It allocates up to 3n entries
// beside the bit sets.
func SortTokens[E view.Integer, I Offset](text []E, sa []I) {
	if len(text) > 0 {
		ranks := hugepage.Make[I](len(text))
		sortLevel(ranks, rankTokens(text, ranks, sa), sa, nil, Meter{})
	}
}

// rankTokens sets ranks to small numbers in the order of the tokens, and
// returns a bound on them, which is at most len(text).
func rankTokens[E view.Integer, I Offset](text []E, ranks, scratch []I) (alphabet int) {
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
