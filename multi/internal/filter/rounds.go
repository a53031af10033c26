package filter

// What the two vector filters share. Each looks at six bytes of a gram, deals the
// grams into eight buckets, and makes rounds of lookups until few positions pass.

import (
	"math"
	"math/bits"
	"slices"

	"github.com/strand/strand/internal/rarity"
)

// MaxVectorGram is the most bytes that the probes are picked from.
const MaxVectorGram = 12

const (
	probeCount = 6
	maxRounds  = 12
)

// distinct sorts grams too, so that a bucket gets neighbours, which mix least.
func distinct(grams []string) []string { return slices.Compact(slices.Sorted(slices.Values(grams))) }

func bucketBit(i, n int) uint8 { return 1 << (int64(i) * 8 / int64(n)) }

// rarestOffsets returns the offsets at which the grams' bytes are rarest and
// most varied, the best first. Those of a short gram repeat.
func rarestOffsets(grams []string) (best [probeCount]int) {
	var scores [MaxVectorGram]int
	offsets := make([]int, len(grams[0]))
	for at := range offsets {
		var counts [256]uint
		for _, gram := range grams {
			counts[gram[at]]++
			scores[at] += rarity.Of(gram[at]) - 4*bits.Len(counts[gram[at]])
		}
		offsets[at] = at
	}
	slices.SortStableFunc(offsets, func(a, b int) int { return scores[b] - scores[a] })
	for i := range best {
		best[i] = offsets[i%len(offsets)]
	}
	return best
}

// A roundsModel predicts a vector filter's cost, in cycles per byte.
type roundsModel struct {
	start, round     float64
	lookups, entries float64 // in a round, and in use in each table
}

func (m roundsModel) cost(grams, rounds int) float64 {
	filled := 1 - math.Exp(-float64(grams)/(8*m.entries))
	return m.start + m.round*float64(rounds) + falseCost*min(8*math.Pow(filled, m.lookups*float64(rounds)), 1)
}

// rounds returns the number that is cheapest for so many grams.
func (m roundsModel) rounds(grams int) int {
	best, least := 1, math.Inf(1)
	for rounds := 1; rounds <= maxRounds && m.start+m.round*float64(rounds) < least; rounds++ {
		if cost := m.cost(grams, rounds); cost < least {
			best, least = rounds, cost
		}
	}
	return best
}
