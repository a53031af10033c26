package multi

import (
	"math"
	"slices"

	"github.com/strand/strand/internal/cpu"
)

// teddyGram is the most bytes that a teddy looks at.
const teddyGram = 4

// A teddy filter, after Hyperscan's of that name, deals up to a few dozen grams
// into eight buckets. For each byte of the gram, two 16-entry tables say which
// buckets allow that byte's low and high nibble. A vector shuffle is such a
// lookup for every byte in a register, so the text passes at many bytes a cycle.
type teddy struct {
	nibbles [teddyGram][2][16]uint8 // bucket bits, by low and by high nibble
	bytes   [teddyGram][256]uint8   // both lookups in one, for the portable scan
	gram    int
	level   cpu.Level
}

// teddyCost returns the cycles per byte and the false candidates per byte for n
// grams of q bytes, where two bytes agree with the given chance.
func teddyCost(n, q int, agree float64) (scan, falseRate float64) {
	each := math.Ceil(float64(n) / 8)
	// A bucket also allows the mixtures of its bytes' nibbles.
	allowed := min(agree*each*(1+(each-1)/4), 1)
	return 0.05 * float64(max(q, 2)), 8 * (math.Pow(allowed, float64(q)) - math.Pow(agree, float64(q)))
}

// newTeddy returns a filter for the first q bytes of each gram. Past the end of
// a shorter one, any byte passes.
func newTeddy(grams []string, q int, level cpu.Level) *teddy {
	f := &teddy{gram: q, level: level}
	// Sorted neighbours share nibbles, so they mix least.
	grams = slices.Compact(slices.Sorted(slices.Values(grams)))
	for i, gram := range grams {
		bucket := uint8(1) << (i * 8 / len(grams))
		for j := range f.nibbles {
			low, high := &f.nibbles[j][0], &f.nibbles[j][1]
			if j < min(q, len(gram)) {
				low[gram[j]&15] |= bucket
				high[gram[j]>>4] |= bucket
				continue
			}
			for nibble := range 16 {
				low[nibble] |= bucket
				high[nibble] |= bucket
			}
		}
	}
	for j := range f.bytes {
		for b := range 256 {
			f.bytes[j][b] = f.nibbles[j][0][b&15] & f.nibbles[j][1][b>>4]
		}
	}
	return f
}

func (f *teddy) markPortable(padded []byte, positions int, out []hit) int {
	return markPortable(positions, out, func(at int) bool {
		x := load(padded, at)
		return f.bytes[0][byte(x)]&f.bytes[1][byte(x>>8)]&f.bytes[2][byte(x>>16)]&f.bytes[3][byte(x>>24)] != 0
	})
}
