// Package plan decides how a set of keys is searched for: once, from the keys, which
// tiers to build; and all along, from samples of the text, which route a block takes.
//
// Both weigh the choices with a rough model, in cycles. It only has to rank them,
// and where it is wrong it costs time, never an answer.
package plan

import (
	"math"
	"unicode/utf8"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/filter"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// Limits holds the thresholds that tests lower, to run every path on small input.
type Limits struct {
	Shape        *filter.Shape // if set, the one filter to use where the keys are long enough
	Pivot        bool          // if set, keys that can have a pivot get one
	Grams        int           // in a tier with a stride; more would cost more in cache misses than they save
	Interval     int           // cycles of work between the first samples of the text
	FewKeys      int           // that get tiers whether or not they look worth having
	CensusSample int           // grams counted to find those that many keys share
}

// DefaultLimits are those of every matcher outside the tests.
var DefaultLimits = Limits{Grams: 1 << 18, CensusSample: 1 << 16, Interval: 1 << 16, FewKeys: 1 << 12}

const (
	// Keys this long suit any shape, so longer ones are not told apart.
	longKey = filter.MaxGram + filter.MaxStride - 1

	passCost = 0.06 // per byte, of starting on a block, and of one more tier on short texts
	gramCost = 32   // of a gram that does stand in the text
	walkCost = 40   // of a gram that many keys share, which takes the trie several steps
)

type planner struct {
	Limits
	list  *keys.List
	level cpu.Level
	// agree[q] is the chance that q bytes of text equal a given key's gram.
	agree [filter.MaxGram + 1]float64
}

// newPlanner takes the text to be written in the keys' alphabet.
func newPlanner(list *keys.List, level cpu.Level, limits Limits) *planner {
	var counts [1 << 10]float64 // by a character's low bits
	total, bytes, equal := 0.0, 0.0, 0.0
	for i := 0; i < len(list.Data); i += len(list.Data)>>14 | 1 {
		r, size := utf8.DecodeRune(list.Data[i:])
		if size == 1 {
			if r = rune(list.Data[i]); !utf8.RuneStart(byte(r)) {
				continue
			}
		}
		count := &counts[int(r)%len(counts)]
		equal += 2 * *count
		*count++
		total, bytes = total+1, bytes+float64(size)
	}
	// Few texts are more varied than 24 equally likely letters, unless the keys are binary or Chinese.
	chance, width := equal/max(total*(total-1), 1), max(bytes/max(total, 1), 1)
	switch {
	case width > 2.5:
		chance = min(max(chance, 1.0/400), 0.5)
	case chance < 1.0/100 && total > 1000:
		chance = 1.0 / 64
	default:
		chance = min(max(chance, 1.0/24), 0.5)
	}
	p := &planner{Limits: limits, list: list, level: level}
	for q := range p.agree {
		// Letters predict their neighbours, and even long strings come again.
		letters := float64(q) / width
		p.agree[q] = (math.Pow(chance, 0.85*letters) + 4e-6/(letters+1)) / width
	}
	return p
}

// cost returns the cycles per byte for a tier of n keys that share no gram.
func (p *planner) cost(n int, sh filter.Shape) float64 {
	return passCost + sh.Cost(n, p.level) + gramCost*float64(n)*p.agree[sh.Tested()]
}

// best returns the cheapest shape for n keys of at least the given length.
func (p *planner) best(n, length int) (best filter.Shape, least float64) {
	least = math.Inf(1)
	try := func(method filter.Method, gram, stride int) {
		sh := filter.Shape{Method: method, Gram: gram, Stride: stride}
		if cost := p.cost(n, sh); cost < least {
			best, least = sh, cost
		}
	}
	for q := 1; q <= min(length, filter.MaxGram); q++ {
		try(filter.Bloom, q, max(min(length-q+1, filter.MaxStride, p.Grams/n), 1))
	}
	if sh, ok := p.vectorShape(length); ok {
		try(sh.Method, sh.Gram, 1)
	}
	if p.level == cpu.AVX512 && length > filter.UnmixedGram {
		try(filter.RegisterBloom, filter.UnmixedGram, 1)
	}
	if p.level == cpu.AVX512 && length == 1 {
		try(filter.Teddy, 1, 1)
	}
	return best, least
}

func (p *planner) vectorShape(length int) (sh filter.Shape, ok bool) {
	sh = filter.Shape{Method: filter.Teddy, Gram: min(length, filter.MaxVectorGram), Stride: 1}
	if p.level == cpu.AVX512 {
		sh.Method = filter.RegisterBloom
	}
	return sh, p.level != cpu.Portable
}

// A span is the keys of one tier, by their lengths up to longKey.
type span struct {
	shortest, longest, keys int
	shape                   filter.Shape
}

// split returns the cheapest tiers for the entries. A pass over the text costs time,
// but a short key forces a short gram or stride on all that share its tier.
func (p *planner) split(entries []keys.Entry) (spans []span) {
	var counts [longKey + 1]int
	for _, e := range entries {
		counts[min(e.Length, longKey)]++
	}
	// cost[l] is the least for the keys of length l and more, and first[l] is their first tier.
	var cost [longKey + 2]float64
	var first [longKey + 1]span
	shortest := longKey + 1
	for l := longKey; l > 0; l-- {
		if counts[l] == 0 {
			continue
		}
		cost[l], shortest = math.Inf(1), l
		for n, end := counts[l], l+1; end <= longKey+1; end++ {
			if end <= longKey && counts[end] == 0 {
				continue
			}
			if sh, c := p.best(n, l); c+cost[end] < cost[l] {
				cost[l], first[l] = c+cost[end], span{shortest: l, longest: end - 1, keys: n, shape: sh}
			}
			if end <= longKey {
				n += counts[end]
			}
		}
	}
	for l := shortest; l <= longKey; l = first[l].longest + 1 {
		spans = append(spans, first[l])
	}
	return spans
}

// scanCost returns the cycles per byte that the spans take on text with none of their grams.
func (p *planner) scanCost(spans []span) (cost float64) {
	for _, s := range spans {
		cost += s.shape.Cost(s.keys, p.level)
	}
	return cost
}

// Tiers returns tiers for the entries of list, and the cycles per byte that they
// should take. It returns nil if the prefix filter would be about as good on any text.
func Tiers(list *keys.List, entries []keys.Entry, level cpu.Level, limits Limits) (tiers *filter.Tiers, cost float64) {
	p := newPlanner(list, level, limits)
	// In an alphabet as small as DNA's the prefix filter passes nearly everything, so
	// a stride is worth a larger table: four grams for each key, however many they are.
	if float64(len(entries))*p.agree[8] > 1 {
		p.Grams = 4 * max(p.Grams, len(entries))
	}
	spans := p.split(entries)
	tiers = &filter.Tiers{Level: level}
	if tiers.Pivot, cost, entries = p.pivot(entries, p.scanCost(spans)); tiers.Pivot != nil {
		spans = p.split(entries)
	} else if len(entries) > p.FewKeys && !p.beatsPrefix(spans, entries) {
		return nil, 0
	}
	for _, s := range spans {
		members := entries
		if s.keys < len(entries) {
			members = make([]keys.Entry, 0, s.keys)
			for _, e := range entries {
				if l := int(min(e.Length, longKey)); s.shortest <= l && l <= s.longest {
					members = append(members, e)
				}
			}
		}
		best := p.cheapest(members, p.shapes(s))
		tiers.ByLength = append(tiers.ByLength, filter.NewTier(list, members, best.base, p.anchors(members, best), best.shape, level))
		cost += best.cost
	}
	return tiers, cost
}

// beatsPrefix reports whether tiers are worth their memory and their time to build:
// whether they are much cheaper than the prefix filter where its classes pass everything.
func (p *planner) beatsPrefix(spans []span, entries []keys.Entry) bool {
	grams := 0.0
	for _, s := range spans {
		grams += float64(s.keys) * p.agree[s.shape.Tested()]
	}
	underWord := 0
	for _, e := range entries {
		underWord += raw.Bit(e.Length < 8)
	}
	prefixScan := 5.0
	if p.level < cpu.AVX2 {
		prefixScan = 12
	}
	prefixGrams := float64(underWord)*p.agree[min(spans[0].shortest, 8)] + float64(len(entries)-underWord)*p.agree[8]
	return p.scanCost(spans)+gramCost*min(grams, 1) < 0.6*(prefixScan+gramCost*min(prefixGrams, 1))
}

// shapes returns the planned shape, then others that trade stride for longer
// grams. Those win where the keys differ in so little of themselves that the plan
// leaves many on one gram.
func (p *planner) shapes(s span) []filter.Shape {
	if forced := p.Shape; forced != nil && forced.Gram+forced.Stride-1 <= s.shortest {
		return []filter.Shape{*forced}
	}
	shapes := []filter.Shape{s.shape}
	if sh, ok := p.vectorShape(s.shortest); ok && sh != s.shape {
		shapes = append(shapes, sh)
	}
	for sh, longest := s.shape, min(s.shortest, filter.MaxGram); sh.Method == filter.Bloom && (sh.Gram < longest || sh.Stride > 1); {
		switch longer := sh.Gram + sh.Gram/4 + 1; {
		case sh.Gram == longest:
			sh.Stride = (sh.Stride + 1) / 2
		case sh.Gram < 8:
			sh.Gram = min(longer, longest, 8) // the longest that is one word
		default:
			sh.Gram = min(longer, longest)
		}
		sh.Stride = min(sh.Stride, s.shortest-sh.Gram+1)
		shapes = append(shapes, sh)
	}
	return shapes
}

// cheapest returns the best of the shapes, given how many grams the keys would share.
func (p *planner) cheapest(entries []keys.Entry, shapes []filter.Shape) anchoring {
	const worthTrying = 0.9 // of the least cost so far
	best := anchoring{cost: math.Inf(1)}
	for _, sh := range shapes {
		if cost := p.cost(len(entries), sh); cost < worthTrying*best.cost {
			if a := p.weigh(entries, sh); cost+a.cost < best.cost {
				a.cost += cost
				best = a
			}
		}
	}
	return best
}
