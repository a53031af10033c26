package filter

// A register Bloom filter keeps its tables in vector registers. AVX-512 looks up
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

import "github.com/strand/strand/internal/cpu"

// UnmixedGram is the longest gram whose bytes are looked up as they are.
const UnmixedGram = 3

const (
	fieldFactor = 0x57 // any element that spreads each bit over the byte
	mixingCost  = 0.05 // the cycles per byte that an unmixed gram saves
)

type registerBloom struct {
	rounds  []registerRound
	offsets [probeCount]int // within the gram; 0 is mixed with 3, 1 with 4 and 2 with 5
	short   bool
	level   cpu.Level
}

type registerRound [3][128]uint8

var registerModel = roundsModel{start: 0.08, round: 0.065, lookups: 3, entries: 120}

// newRegisterBloom returns a filter for grams, which are all of one length.
func newRegisterBloom(grams []string, level cpu.Level) *registerBloom {
	grams = distinct(grams)
	f := &registerBloom{
		rounds:  make([]registerRound, registerModel.rounds(len(grams))),
		offsets: rarestOffsets(grams),
		short:   len(grams[0]) <= UnmixedGram,
		level:   level,
	}
	for i, gram := range grams {
		bucket := bucketBit(i, len(grams))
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

func (f *registerBloom) mix(gram []byte) (a, b, c uint8) {
	o := &f.offsets
	if f.short {
		return gram[o[0]], gram[o[1]], gram[o[2]]
	}
	return gram[o[0]] ^ times(gram[o[3]]), gram[o[1]] ^ times(gram[o[4]]), gram[o[2]] ^ times(gram[o[5]])
}

func stir(a, b, c uint8) (uint8, uint8, uint8) {
	a = times(a) + b
	return a, times(b) + c, times(c) + a
}

// times multiplies by fieldFactor in the field that GF2P8MULB uses, that of AES.
func times(x uint8) (product uint8) {
	for factor := fieldFactor; factor != 0; factor >>= 1 {
		product ^= x * uint8(factor&1)
		x = x<<1 ^ 0x1B*(x>>7)
	}
	return product
}

// markPortable defines what the kernel computes. No plan picks this filter without the kernel.
func (f *registerBloom) markPortable(padded []byte, positions int, out []hit) int {
	return markPortable(positions, out, func(at int) bool {
		a, b, c := f.mix(padded[at:cap(padded)])
		buckets := uint8(0xFF)
		for r := 0; r < len(f.rounds) && buckets != 0; r++ {
			round := &f.rounds[r]
			buckets &= round[0][a%128] & round[1][b%128] & round[2][c%128]
			a, b, c = stir(a, b, c)
		}
		return buckets != 0
	})
}
