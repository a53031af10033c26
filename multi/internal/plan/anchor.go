package plan

import (
	"math"
	"math/bits"

	"github.com/strand/strand/internal/rarity"
	"github.com/strand/strand/multi/internal/filter"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// An anchoring says where in each key a tier takes its grams. Any is correct.
type anchoring struct {
	shape   filter.Shape
	base    int
	anchors []uint8 // from base
	cost    float64 // per byte
}

// A census counts, roughly, how often each gram occurs in the keys. A gram that
// many keys share is likely common in the text as well: "ation", "https://".
type census struct {
	hash   filter.GramHash
	shift  uint8
	counts []uint8
	step   int // every step-th key is counted
	total  int // grams counted
}

// places returns at how many offsets from base a key's grams may start.
func places(e keys.Entry, base, q int) int { return min(int(e.Length)-base-q+1, filter.Offsets) }

func (p *planner) takeCensus(entries []keys.Entry, base, q int) census {
	total := 0
	for _, e := range entries {
		total += places(e, base, q)
	}
	width := bits.Len(uint(4 * min(total, p.CensusSample)))
	c := census{hash: filter.NewGramHash(q), shift: uint8(64 - width), counts: make([]uint8, 1<<width), step: total/p.CensusSample + 1}
	for i := 0; i < len(entries); i += c.step {
		key := p.list.Key(entries[i].Key)[base:]
		for at := range places(entries[i], base, q) {
			count := c.count(key, at)
			*count += uint8(raw.Bit(*count < math.MaxUint8))
			c.total++
		}
	}
	return c
}

func (c *census) count(key []byte, at int) *uint8 { return &c.counts[c.hash.At(key, at)>>(c.shift&63)] }

// base returns the offset from which the sorted entries are anchored. If most of
// them share a long prefix, it brings the bytes after that within reach.
func (p *planner) base(entries []keys.Entry, sh filter.Shape) int {
	outliers, window := len(entries)/8, sh.Gram+sh.Stride-1
	shared := keys.SharedPrefix(p.list.Key(entries[outliers].Key), p.list.Key(entries[len(entries)-1-outliers].Key))
	base := shared - sh.Gram + 1
	if shared+window <= filter.Offsets {
		return 0
	}
	for _, e := range entries {
		base = min(base, int(e.Length)-window)
	}
	return max(base, 0)
}

// anchor picks for each key the stride consecutive grams that look rarest. The cost
// is that of those which other keys share, in a text that is like the keys.
func (p *planner) anchor(entries []keys.Entry, sh filter.Shape) anchoring {
	const (
		// Against rarity's quarter bits, each doubling of a gram's count weighs three bits.
		sharingWeight = 12
		// A key is searched past this many places only while all of them are shared.
		enough = 12
	)
	a := anchoring{shape: sh, base: p.base(entries, sh), anchors: make([]uint8, len(entries))}
	c := p.takeCensus(entries, a.base, sh.Gram)
	var costs, isShared [filter.Offsets]int
	sharedGrams := 0.0
	for i, e := range entries {
		key, itself := p.list.Key(e.Key)[a.base:], raw.Bit(i%c.step == 0)
		surprise := 0
		for _, b := range key[:sh.Gram-1] {
			surprise += rarity.Of(b)
		}
		cost, shared := 0, 0 // of the last stride grams
		best, bestCost, bestShared := 0, math.MaxInt, 0
		for at := range places(e, a.base, sh.Gram) {
			surprise += rarity.Of(key[at+sh.Gram-1])
			// One other may be a collision.
			others := max(int(*c.count(key, at))-itself-1, 0)
			costs[at], isShared[at] = sharingWeight*bits.Len(uint(others))-surprise, min(others, 1)
			surprise -= rarity.Of(key[at])
			cost, shared = cost+costs[at], shared+isShared[at]
			first := at + 1 - sh.Stride
			if first < 0 {
				continue
			}
			if cost < bestCost {
				best, bestCost, bestShared = first, cost, shared
			}
			if first >= enough && bestShared == 0 {
				break
			}
			cost, shared = cost-costs[first], shared-isShared[first]
		}
		a.anchors[i] = uint8(best)
		sharedGrams += float64(bestShared)
	}
	a.cost = walkCost * sharedGrams / float64(sh.Stride) / float64(c.step) / float64(c.total)
	return a
}
