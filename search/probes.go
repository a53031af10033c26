package search

import "github.com/strand/strand/internal/rarity"

// maxProbes leaves one position in 4,096 of DNA, the least varied of usual texts.
const maxProbes = 6

// probes are the places in a pattern that a filter compares, the most telling
// first. They span at most a vector. A short pattern's places repeat.
type probes struct {
	offsets [maxProbes]int
	chosen  int
}

// choose makes sure that n probes are chosen, in O(m+n²).
func (p *probes) choose(pattern string, n int) {
	const (
		// In rarity's quarter bits: a byte tells less when it is next to another
		// probe, and nothing new about a run of itself when it equals one.
		neighbour, same, taken = 5, 6, 1000
	)
	for ; p.chosen < n; p.chosen++ {
		best, bestScore := 0, -maxProbes*2*taken
		from, to := 0, len(pattern)
		for _, other := range p.offsets[:p.chosen] {
			from, to = max(from, other-vectorSize), min(to, other+vectorSize+1)
		}
		for at := from; at < to; at++ {
			score := rarity.Of(pattern[at])
			for _, other := range p.offsets[:p.chosen] {
				switch {
				case other == at:
					score -= taken
				case pattern[other] == pattern[at]:
					score -= same
				case other == at-1 || other == at+1:
					score -= neighbour
				}
			}
			if score > bestScore {
				best, bestScore = at, score
			}
		}
		p.offsets[p.chosen] = best
	}
}
