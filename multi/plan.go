package multi

// The planner splits the keys by length into tiers and gives each a filter. A
// pass over the text costs time, but a short key forces a short gram or stride
// on all that share its tier. It weighs the two with a rough model, in cycles
// per byte of text. The model only has to rank the choices: where it is badly
// wrong about a text, the automaton takes over.

import (
	"math"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/search"
)

type filterKind uint8

const (
	bloomFilter filterKind = iota
	teddyFilter
	sieveFilter
)

// A shape is how a tier filters. Its keys need gram+stride-1 bytes.
type shape struct {
	filter filterKind
	gram   int // bytes looked at in each position tried
	stride int // distance between those positions
}

const (
	maxStride = 32 // seven of them and a gram are within overread
	// Keys this long suit any shape, so longer ones are not told apart.
	longKey = maxGram + maxStride - 1
	// Each key takes stride entries. Past this many, cache misses undo the gain.
	maxStridedEntries = 1 << 17

	passCost  = 0.06 // of starting on a block, and of one more tier on short texts
	falseCost = 14   // of a candidate that only the filter believes in
	gramCost  = 16   // of a gram that does stand in the text
	pairCost  = 3    // of each more key that has that gram, if the text is much like the keys
)

type planner struct {
	level cpu.Level
	// agree[q] is the chance that q bytes of text equal a given key's gram.
	agree [maxGram + 1]float64
}

// newPlanner takes the text to be written in the keys' alphabet.
func newPlanner(keys list, level cpu.Level) *planner {
	var counts [256]float64
	total := 0.0
	for i := 0; i < len(keys.data); i += len(keys.data)>>14 | 1 {
		counts[keys.data[i]]++
		total++
	}
	equal := 0.0
	for _, c := range counts {
		equal += c * (c - 1)
	}
	// Few texts are more varied than 24 equally likely letters, unless the keys are binary.
	chance := equal / max(total*(total-1), 1)
	if chance < 1.0/100 && total > 1000 {
		chance = 1.0 / 64
	} else {
		chance = min(max(chance, 1.0/24), 0.5)
	}
	p := &planner{level: level}
	for q := range p.agree {
		// Letters predict their neighbours, and even long strings come again.
		p.agree[q] = math.Pow(chance, 0.85*float64(q)) + 4e-6/float64(q+1)
	}
	return p
}

// cost returns that of a tier of n keys, but for crowding.
func (p *planner) cost(n int, sh shape) float64 {
	var scan float64
	seen := min(sh.gram, probeCount)
	switch sh.filter {
	case teddyFilter:
		rounds := teddyModel.rounds(n)
		if scan = teddyModel.cost(n, rounds); sh.gram == 1 && rounds == 1 && p.level >= cpu.AVX2 {
			scan -= teddyModel.round // its two lookups are lost in the wait for memory
		}
	case sieveFilter:
		scan = sieveModel.cost(n, sieveModel.rounds(n)) - mixingCost*float64(bit(sh.gram <= sieveShort))
	default:
		scan, seen = bloomCost(n*sh.stride, sh.gram, p.level)/float64(sh.stride), sh.gram
	}
	return passCost + scan + gramCost*float64(n)*p.agree[seen]
}

// best returns the cheapest shape for n keys of at least the given length.
func (p *planner) best(n, length int) (best shape, least float64) {
	least = math.Inf(1)
	try := func(sh shape) {
		if cost := p.cost(n, sh); cost < least {
			best, least = sh, cost
		}
	}
	for q := 1; q <= min(length, maxGram); q++ {
		try(shape{bloomFilter, q, max(min(length-q+1, maxStride, maxStridedEntries/n), 1)})
	}
	if sh, ok := p.vectorShape(length); ok {
		try(sh)
	}
	if p.level == cpu.AVX512 && length > sieveShort {
		try(shape{sieveFilter, sieveShort, 1})
	}
	if p.level == cpu.AVX512 && length == 1 {
		try(shape{teddyFilter, 1, 1})
	}
	return best, least
}

func (p *planner) vectorShape(length int) (sh shape, ok bool) {
	sh = shape{teddyFilter, min(length, vectorGram), 1}
	if p.level == cpu.AVX512 {
		sh.filter = sieveFilter
	}
	return sh, p.level != cpu.Portable
}

// split returns the lengths at which tiers start, then longKey+1, given how
// many keys there are of each length.
func (p *planner) split(counts *[longKey + 1]int) []int {
	// cost[l] is the least for the keys of length l and more; next[l] ends their first tier.
	var cost [longKey + 2]float64
	var next [longKey + 2]int
	first := longKey + 1
	for l := longKey; l > 0; l-- {
		if counts[l] == 0 {
			continue
		}
		cost[l], first = math.Inf(1), l
		for n, end := counts[l], l+1; end <= longKey+1; end++ {
			if end <= longKey && counts[end] == 0 {
				continue
			}
			if _, c := p.best(n, l); c+cost[end] < cost[l] {
				cost[l], next[l] = c+cost[end], end
			}
			if end <= longKey {
				n += counts[end]
			}
		}
	}
	starts := []int{first}
	for l := first; l <= longKey; l = next[l] {
		starts = append(starts, next[l])
	}
	return starts
}

// buildTiers returns the tiers for the keys, from the shortest to the longest.
func buildTiers(keys list, tune tuning) []tier {
	if keys.len() == 1 && tune.shape == nil {
		return []tier{{single: search.NewFinder(keys.at(0)), longest: keys.length(0)}}
	}
	var counts [longKey + 1]int
	for id := range uint32(keys.len()) {
		counts[min(keys.length(id), longKey)]++
	}
	p := newPlanner(keys, tune.level)
	starts := p.split(&counts)
	padded := newGrams(keys)
	var tiers []tier
	var ids []uint32
	for i, shortest := range starts[:len(starts)-1] {
		ids = ids[:0]
		for id := range uint32(keys.len()) {
			if l := min(keys.length(id), longKey); shortest <= l && l < starts[i+1] {
				ids = append(ids, id)
			}
		}
		sh, _ := p.best(len(ids), shortest)
		if forced := tune.shape; forced != nil && forced.gram+forced.stride-1 <= shortest {
			sh = *forced
		}
		shapes := []shape{sh}
		if tune.shape == nil {
			shapes = p.alternatives(sh, shortest)
		}
		sh, anchors := p.anchor(padded, ids, shapes)
		tiers = append(tiers, newTier(padded, ids, anchors, sh, tune.level))
	}
	return tiers
}

// alternatives returns the planned shape, then others that trade stride for
// longer grams. Those win where the keys differ in so little of themselves that
// the plan leaves many on one gram.
func (p *planner) alternatives(planned shape, shortest int) []shape {
	shapes := []shape{planned}
	if sh, ok := p.vectorShape(shortest); ok && sh != planned {
		shapes = append(shapes, sh)
	}
	for sh, longest := planned, min(shortest, maxGram); sh.filter == bloomFilter && (sh.gram < longest || sh.stride > 1); {
		switch longer := sh.gram + sh.gram/4 + 1; {
		case sh.gram == longest:
			sh.stride = (sh.stride + 1) / 2
		case sh.gram < 8:
			sh.gram = min(longer, longest, 8) // the longest that is one word
		default:
			sh.gram = min(longer, longest)
		}
		sh.stride = min(sh.stride, shortest-sh.gram+1)
		shapes = append(shapes, sh)
	}
	return shapes
}

// anchor returns the shape that is cheapest with its crowding, and the keys' anchors for it.
func (p *planner) anchor(keys *grams, ids []uint32, shapes []shape) (best shape, anchors []uint8) {
	const worthTrying = 0.9 // of the least cost so far
	least := math.Inf(1)
	for _, sh := range shapes {
		if cost := p.cost(len(ids), sh); cost < worthTrying*least {
			chosen, crowding := chooseAnchors(keys, ids, sh)
			if cost += pairCost * crowding; cost < least {
				best, anchors, least = sh, chosen, cost
			}
		}
	}
	return best, anchors
}
