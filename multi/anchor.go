package multi

import (
	"math"
	"math/bits"

	"github.com/strand/strand/internal/rarity"
)

// grams gives the keys with padding, for hashing them as the text is hashed.
type grams struct {
	list
	bytes []byte
}

func newGrams(keys list) *grams {
	padded := make([]byte, len(keys.data)+maxGram)
	copy(padded, keys.data)
	return &grams{keys, padded}
}

func (g *grams) padded(id uint32) []byte { return g.bytes[g.bounds[id]:] }

// maxAnchor is how far into a key its grams may start. The filters look that far
// past each block.
const maxAnchor = math.MaxUint8

// A census counts, roughly, how often each gram occurs in the keys. A gram that
// many keys share makes a long bucket, and is likely common in the text as well:
// "ation", "https://".
type census struct {
	hash   gramHash
	shift  uint8
	counts []uint8
	step   int // every step-th key is counted
	total  int // grams counted
}

func takeCensus(keys *grams, ids []uint32, q int) census {
	const sample = 1 << 17 // grams; enough to find those that are shared widely
	total := 0
	for _, id := range ids {
		total += min(keys.length(id)-q, maxAnchor) + 1
	}
	width := bits.Len(uint(4 * min(total, sample)))
	c := census{hash: newGramHash(q, mixA, mixB), shift: uint8(64 - width), counts: make([]uint8, 1<<width), step: total/sample + 1}
	for i := 0; i < len(ids); i += c.step {
		key := keys.padded(ids[i])
		for at := range min(keys.length(ids[i])-q, maxAnchor) + 1 {
			count := c.count(key, at)
			*count += uint8(bit(*count < math.MaxUint8))
			c.total++
		}
	}
	return c
}

func (c *census) count(key []byte, at int) *uint8 { return &c.counts[c.hash.at(key, at)>>(c.shift&63)] }

// chooseAnchors picks for each key the stride consecutive grams that look
// rarest. It also returns how crowded they are: the pairs per byte that they
// would make in a text that is like the keys.
func chooseAnchors(keys *grams, ids []uint32, sh shape) (anchors []uint8, crowding float64) {
	const (
		// Against rarity's quarter bits, each doubling of a gram's count weighs three bits.
		sharingWeight = 12
		// A key is searched past this many places only while all of them are shared.
		enough = 12
	)
	c := takeCensus(keys, ids, sh.gram)
	anchors = make([]uint8, len(ids))
	var costs, others [maxAnchor + 1]int
	crowd := 0.0
	for i, id := range ids {
		key, itself := keys.padded(id), bit(i%c.step == 0)
		surprise := 0
		for _, b := range key[:sh.gram-1] {
			surprise += rarity.Of(b)
		}
		cost, shared := 0, 0 // of the last stride grams
		best, bestCost, bestShared := 0, math.MaxInt, 0
		for at := range min(keys.length(id)-sh.gram, maxAnchor) + 1 {
			surprise += rarity.Of(key[at+sh.gram-1])
			// One other may be a collision.
			others[at] = max(int(*c.count(key, at))-itself-1, 0)
			costs[at] = sharingWeight*bits.Len(uint(others[at])) - surprise
			surprise -= rarity.Of(key[at])
			cost, shared = cost+costs[at], shared+others[at]
			first := at + 1 - sh.stride
			if first < 0 {
				continue
			}
			if cost < bestCost {
				best, bestCost, bestShared = first, cost, shared
			}
			if first >= enough && bestShared <= sh.stride/2 {
				break
			}
			cost, shared = cost-costs[first], shared-others[first]
		}
		anchors[i] = uint8(best)
		crowd += float64(bestShared)
	}
	return anchors, crowd / float64(sh.stride) / float64(c.total)
}
