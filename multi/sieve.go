package multi

// The sieve is a Bloom filter that lives in vector registers. AVX-512 looks up
// 64 bytes at once in a table of 128, which is a hundred times the rate of loads
// from memory, so many small tables beat one large one up to about two thousand
// grams.
//
// Six bytes at a position are mixed into three, and the grams are dealt into
// eight buckets, one to each bit of a table's entries. In a round, each of the
// three bytes indexes a table and the entries are ANDed; then the bytes are
// stirred for the next round. A position is a candidate if some bucket's bit
// survives all rounds. The stirring multiplies in GF(2^8), which is one
// instruction.

import (
	"math"
	"slices"

	"github.com/strand/strand/internal/cpu"
)

const (
	sieveGram      = 8 // the six bytes are spread over at most this many
	maxSieveRounds = 12
	sieveFactor    = 0x57 // any element that spreads each bit over the byte
)

type sieve struct {
	rounds  []sieveRound
	offsets [6]int // of the six bytes within the gram
	level   cpu.Level
}

type sieveRound [3][128]uint8

// sieveOffsets pairs bytes 0 and 3, 1 and 4, 2 and 5, using a short gram's bytes more than once.
var sieveOffsets = [sieveGram + 1][6]int{
	1: {0, 0, 0, 0, 0, 0},
	2: {0, 1, 0, 1, 0, 0},
	3: {0, 1, 2, 1, 2, 0},
	4: {0, 1, 2, 3, 2, 0},
	5: {0, 1, 2, 3, 4, 0},
	6: {0, 1, 2, 3, 4, 5},
	7: {0, 1, 2, 3, 5, 6},
	8: {0, 1, 3, 4, 5, 7},
}

// sieveCost returns the cycles per byte and the false candidates per byte for n grams.
func sieveCost(n, rounds int) (scan, falseRate float64) {
	filled := 1 - math.Exp(-float64(n)/(8*128))
	return 0.05 + 0.055*float64(rounds), 8 * math.Pow(filled, float64(3*rounds))
}

// sieveRounds returns the number of rounds past which another costs more than it saves.
func sieveRounds(n int) int {
	for rounds := 1; rounds < maxSieveRounds; rounds++ {
		scan, falseRate := sieveCost(n, rounds)
		longer, fewer := sieveCost(n, rounds+1)
		if scan+falseCost*falseRate <= longer+falseCost*fewer {
			return rounds
		}
	}
	return maxSieveRounds
}

// newSieve returns a filter for grams, which are all of one length.
func newSieve(grams []string, level cpu.Level) *sieve {
	grams = slices.Compact(slices.Sorted(slices.Values(grams)))
	f := &sieve{make([]sieveRound, sieveRounds(len(grams))), sieveOffsets[len(grams[0])], level}
	for i, gram := range grams {
		bucket := uint8(1) << (i * 8 / len(grams))
		a, b, c := f.mix([]byte(gram))
		for r := range f.rounds {
			round := &f.rounds[r]
			round[0][a%128] |= bucket
			round[1][b%128] |= bucket
			round[2][c%128] |= bucket
			a, b, c = stir(a, b, c)
		}
	}
	return f
}

func (f *sieve) mix(gram []byte) (a, b, c uint8) {
	o := &f.offsets
	return gram[o[0]] ^ times(gram[o[3]]), gram[o[1]] ^ times(gram[o[4]]), gram[o[2]] ^ times(gram[o[5]])
}

func stir(a, b, c uint8) (uint8, uint8, uint8) {
	a = times(a) + b
	return a, times(b) + c, times(c) + a
}

// times multiplies by sieveFactor in the field that GF2P8MULB uses, that of AES.
func times(x uint8) (product uint8) {
	for factor := sieveFactor; factor != 0; factor >>= 1 {
		product ^= x * uint8(factor&1)
		x = x<<1 ^ 0x1B*(x>>7)
	}
	return product
}

// markPortable defines what the kernel computes. No plan picks a sieve without the kernel.
func (f *sieve) markPortable(padded []byte, positions int, out []hit) int {
	return markPortable(positions, out, func(at int) bool {
		a, b, c := f.mix(padded[at:])
		buckets := uint8(0xFF)
		for r := 0; r < len(f.rounds) && buckets != 0; r++ {
			round := &f.rounds[r]
			buckets &= round[0][a%128] & round[1][b%128] & round[2][c%128]
			a, b, c = stir(a, b, c)
		}
		return buckets != 0
	})
}
