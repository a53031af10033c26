package search

import (
	"math"

	"github.com/strand/strand/internal/rarity"
)

// maxProbes leaves one position in 4,096 of DNA, the least varied of usual texts.
const maxProbes = 6

// probes are the places in a pattern that a filter compares, the most telling
// first. They span at most a vector. A short pattern's places repeat.
type probes struct {
	offsets [maxProbes]int
	chosen  int
}

// choose makes sure that n probes are chosen, in O(m+n).
func (p *probes) choose(pattern string, n int) {
	const (
		// In rarity's quarter bits: a byte tells less when it is next to another
		// probe, and nothing new about a run of itself when it equals one.
		neighbour, same, taken = 5, 6, 1000
	)
	if p.chosen >= n {
		return
	}
	if p.chosen == 0 {
		best, most := 0, 0
		for at := range len(pattern) {
			if score := rarity.Of(pattern[at]); score > most {
				best, most = at, score
			}
		}
		p.offsets[0], p.chosen = best, 1
	}
	// The others lie within a vector of the first. Its neighbours need a spare place at each end.
	var penalties [2*vectorSize + 3]int16
	origin, from, to := p.offsets[0]-vectorSize-1, 0, len(pattern)
	for i := 1; i < n; i++ {
		last := p.offsets[i-1]
		from, to = max(from, last-vectorSize), min(to, last+vectorSize+1)
		penalties[last-origin-1] += neighbour
		penalties[last-origin] += taken
		penalties[last-origin+1] += neighbour
		window, b := pattern[from:to], pattern[last]
		penalty := penalties[from-origin:][:len(window)]
		// With the place in the low bits, the best is a plain maximum, which needs no branch.
		best := math.MinInt
		for at := range penalty {
			extra := int16(0)
			if window[at] == b {
				extra = same
			}
			penalty[at] += extra
			best = max(best, (rarity.Of(window[at])-int(penalty[at]))<<8-at)
		}
		if i == p.chosen {
			p.offsets[i], p.chosen = from+int(uint8(-best)), i+1
		}
	}
}
