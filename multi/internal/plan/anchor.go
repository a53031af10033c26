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
	shape  filter.Shape
	base   int
	census census
	cost   float64 // per byte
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

// base returns the offset from which the entries are anchored. If most of them share
// a long prefix, it brings the bytes after that within reach.
func (p *planner) base(entries []keys.Entry, sh filter.Shape) int {
	shared, window := p.list.UsualPrefix(entries), sh.Gram+sh.Stride-1
	base := shared - sh.Gram + 1
	if shared+window <= filter.Offsets {
		return 0
	}
	for _, e := range entries {
		base = min(base, int(e.Length)-window)
	}
	return max(base, 0)
}

// weigh returns an anchoring for a shape. Its cost is that of the chosen grams which
// other keys share, in a text that is like the keys.
func (p *planner) weigh(entries []keys.Entry, sh filter.Shape) anchoring {
	const sample = 512 // keys
	a := anchoring{shape: sh, base: p.base(entries, sh)}
	a.census = p.takeCensus(entries, a.base, sh.Gram)
	step, shared := len(entries)/a.census.step/sample+1, 0
	for i := 0; i < len(entries); i += step * a.census.step {
		_, n := p.anchor(&a, entries, i)
		shared += n
	}
	a.cost = walkCost * float64(shared*step) / float64(sh.Stride) / float64(a.census.total)
	return a
}

// anchors returns where, from the base on, each key's grams start.
func (p *planner) anchors(entries []keys.Entry, a anchoring) []uint8 {
	anchors := make([]uint8, len(entries))
	for i := range entries {
		anchors[i], _ = p.anchor(&a, entries, i)
	}
	return anchors
}

// anchor picks for entry i the stride consecutive grams that look rarest. It also
// returns how many of them other keys share.
func (p *planner) anchor(a *anchoring, entries []keys.Entry, i int) (best uint8, bestShared int) {
	const (
		// Against rarity's quarter bits, each doubling of a gram's count weighs three bits.
		sharingWeight = 12
		// A key is searched past this many places only while all of them are shared.
		enough = 8
	)
	gram, stride := a.shape.Gram, a.shape.Stride
	key, itself := p.list.Key(entries[i].Key)[a.base:], raw.Bit(i%a.census.step == 0)
	surprise := 0
	for _, b := range key[:gram-1] {
		surprise += rarity.Of(b)
	}
	var costs [filter.Offsets]int16
	var sharedAt uint32              // a bit for each place
	cost, bestCost := 0, math.MaxInt // of the last stride grams, and of the best
	for at := range places(entries[i], a.base, gram) {
		surprise += rarity.Of(key[at+gram-1])
		// One other may be a collision.
		others := max(int(*a.census.count(key, at))-itself-1, 0)
		costs[at], sharedAt = int16(sharingWeight*bits.Len(uint(others))-surprise), sharedAt|uint32(min(others, 1))<<at
		surprise -= rarity.Of(key[at])
		cost += int(costs[at])
		first := at + 1 - stride
		if first < 0 {
			continue
		}
		if cost < bestCost {
			best, bestCost, bestShared = uint8(first), cost, bits.OnesCount32(sharedAt>>first)
		}
		if first >= enough && bestShared == 0 {
			break
		}
		cost -= int(costs[first])
	}
	return best, bestShared
}
