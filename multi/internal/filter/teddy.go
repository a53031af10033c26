package filter

// Teddy, after Hyperscan's filter of that name, deals the grams into eight
// buckets. For each of six nibbles of a gram, a 16-entry table says which buckets
// allow its value. A vector shuffle is such a lookup for every byte in a
// register, so the text passes at many bytes a cycle.
//
// One round of that suits a few dozen grams. For up to a few hundred, the
// nibbles are XORed with each other and looked up again in more tables.

import (
	"unsafe"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/raw"
)

// teddyShort is the longest gram whose low nibbles are too few. Its last two
// nibbles are high ones.
const teddyShort = 4

type teddy struct {
	rounds  []teddyRound
	offsets [probeCount]int // of the nibbles' bytes within the gram
	short   bool
	oneByte bool // the grams are, so that four probes only repeat the other two
	level   cpu.Level
}

type teddyRound [probeCount][16]uint8

var teddyModel = roundsModel{start: 0.08, round: 0.17, lookups: probeCount, entries: 14}

// newTeddy returns a filter for grams, which are all of one length.
func newTeddy(grams []string, level cpu.Level) *teddy {
	grams = distinct(grams)
	f := &teddy{level: level, short: len(grams[0]) <= teddyShort, oneByte: len(grams[0]) == 1, offsets: rarestOffsets(grams)}
	if f.short {
		f.offsets[4], f.offsets[5] = f.offsets[0], f.offsets[1]
	}
	f.rounds = make([]teddyRound, teddyModel.rounds(len(grams)))
	for i, gram := range grams {
		nibbles := f.nibbles([]byte(gram))
		for r := range f.rounds {
			for j, x := range nibbles {
				f.rounds[r][j][x] |= bucketBit(i, len(grams))
			}
			nibbles.mix()
		}
	}
	return f
}

func (f *teddy) size() int {
	return int(unsafe.Sizeof(*f)) + int(unsafe.Sizeof(teddyRound{}))*len(f.rounds)
}

type nibbles [probeCount]uint8

func (f *teddy) nibbles(gram []byte) (n nibbles) {
	for i, offset := range f.offsets {
		n[i] = gram[offset] >> (4 * raw.Bit(f.short && i >= 4)) & 15
	}
	return n
}

func (n *nibbles) mix() {
	for i := range n {
		n[i] ^= n[(i+1)%len(n)]
	}
}

func (f *teddy) markPortable(padded []byte, positions int, out []hit) int {
	return markPortable(positions, out, func(at int) bool {
		nibbles, buckets := f.nibbles(padded[at:cap(padded)]), uint8(0xFF)
		for r := 0; r < len(f.rounds) && buckets != 0; r++ {
			for j, x := range nibbles {
				buckets &= f.rounds[r][j][x]
			}
			nibbles.mix()
		}
		return buckets != 0
	})
}
