package search

// With AVX2, making a mask of positions costs as much as comparing them. So on a
// long text the filter works in two passes. A coarse one asks of each block only
// whether the most telling probes agree anywhere in it, at nearly the speed of
// reading it. The few blocks where they do, the suspects, then get all the probes.
// Like the scanner, the coarse pass adds a probe when its credit runs out, and it
// is given up when there are no more to add.

import (
	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/rarity"
)

const (
	blockSize = 2 * vectorSize
	maxCoarse = 3 // probes
	// rareByte is the rarity, of one byte in 500, from which one probe is worth a try.
	rareByte = 36
	// hitCost gives up the coarse pass when over half of the blocks have hits.
	hitCost = 2 * blockSize
)

// coarseAfter is the number of vectors in a call of the filter that pays for
// choosing all the probes. Tests lower it.
var coarseAfter = 128

// suspectCosts gives, for each number of coarse probes, the positions per suspect
// with no hit below which another probe is faster.
var suspectCosts = [maxCoarse + 1]int{1: 1024, 2: 768, 3: hitCost}

type coarsePass struct {
	tried  bool
	probes int // 0 if it is not in use
	credit int
}

// tryCoarse starts the coarse pass, if the search is of the kind that has one. The
// AVX-512 kernels get their masks for free, and need none.
func (s *scanner) tryCoarse() {
	s.coarse.tried = true
	if s.level != cpu.AVX2 || s.backward || len(s.pattern) < 2 {
		return
	}
	s.probes.choose(s.pattern, maxProbes)
	if len(s.pattern) > maxCoarse {
		s.use(maxProbes)
	} else {
		s.use(len(s.pattern))
	}
	if rarity.Of(s.pattern[s.probes.offsets[0]]) >= rareByte {
		s.useCoarse(1)
	} else {
		s.useCoarse(2)
	}
}

func (s *scanner) useCoarse(probes int) {
	if probes > min(maxCoarse, len(s.pattern)) {
		probes = 0
	}
	s.coarse.probes, s.coarse.credit = probes, allowedMisses*suspectCosts[probes]
}

// filterCoarse is kernel for a forward search of whole blocks.
func (s *scanner) filterCoarse(text string, at, vectors int, found *hits) (n, left int) {
	c, blocks := &s.coarse, vectors/2
	n, left, suspects := s.coarseKernel(text, at, blocks, found)
	hit := min(n, suspects)
	c.credit = min(c.credit, mostCredit) + (blocks-left)*blockSize - hit*hitCost - (suspects-hit)*suspectCosts[c.probes]
	if c.credit < 0 {
		s.useCoarse(c.probes + 1)
	}
	return n, 2*left + vectors%2
}
