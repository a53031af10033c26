package multi

import (
	"math"
	"math/bits"
	"slices"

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
}

func takeCensus(keys *grams, ids []uint32, q int) census {
	const sample = 1 << 18 // grams; enough to find those that are shared widely
	total := 0
	for _, id := range ids {
		total += min(keys.length(id)-q, maxAnchor) + 1
	}
	width := bits.Len(uint(2 * min(total, sample)))
	c := census{newGramHash(q), uint8(64 - width), make([]uint8, 1<<width)}
	for i := 0; i < len(ids); i += total/sample + 1 {
		key := keys.padded(ids[i])
		for at := range min(keys.length(ids[i])-q, maxAnchor) + 1 {
			count := &c.counts[remix(c.hash.at(key, at))>>c.shift]
			*count += uint8(bit(*count < math.MaxUint8))
		}
	}
	return c
}

// sharing returns about log2 of the occurrences of the gram at key[at:], with
// 0 for up to two, which may be chance.
func (c *census) sharing(key []byte, at int) int {
	count := c.counts[remix(c.hash.at(key, at))>>(c.shift&63)]
	return bits.Len8(max(count, 1)-1) - bit(count > 1)
}

// chooseAnchors picks for each key the stride consecutive grams that look
// rarest. It also returns how crowded they are: the mean, over keys, of the
// most sharing among their chosen grams.
func chooseAnchors(keys *grams, ids []uint32, sh shape) (anchors []uint8, crowding float64) {
	const (
		// Against rarity's quarter bits, each doubling of a gram's count weighs three bits.
		sharingWeight = 12
		// A key is searched past this many places only while all of them are shared.
		enough = 12
	)
	c := takeCensus(keys, ids, sh.gram)
	anchors = make([]uint8, len(ids))
	var costs, sharing [maxAnchor + 1]int
	crowd := 0
	for i, id := range ids {
		key := keys.padded(id)
		surprise := 0
		for _, b := range key[:sh.gram-1] {
			surprise += rarity.Of(b)
		}
		cost, shared := 0, 0 // of the last stride grams
		best, bestCost, bestShared := 0, math.MaxInt, 0
		for at := range min(keys.length(id)-sh.gram, maxAnchor) + 1 {
			surprise += rarity.Of(key[at+sh.gram-1])
			sharing[at] = c.sharing(key, at)
			costs[at] = sharingWeight*sharing[at] - surprise
			surprise -= rarity.Of(key[at])
			cost, shared = cost+costs[at], shared+sharing[at]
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
			cost, shared = cost-costs[first], shared-sharing[first]
		}
		anchors[i] = uint8(best)
		crowd += slices.Max(sharing[best:][:sh.stride])
	}
	return anchors, float64(crowd) / float64(len(ids))
}
