package sais

// The types of the suffixes are found 64 at a time, as the bits of a word.

import (
	"encoding/binary"

	"github.com/strand/strand/internal/view"
)

// findLMS returns the positions of the LMS suffixes.
func findLMS[S Symbol](text []S) bitset {
	set := newBitset(len(text))
	markSType(text, set)
	before := uint64(1) // position 0 follows no L-type suffix
	for i, sType := range set {
		set[i] = sType &^ (sType<<1 | before)
		before = sType >> 63
	}
	return set
}

// markSType sets the bit of each S-type suffix.
func markSType[S Symbol](text []S, set bitset) {
	var sType uint64 // of the word after this one
	for w := (len(text) - 1) / 64; w >= 0; w-- {
		// A suffix is S-type if its symbol is less than the next, or equal to that of
		// an S-type suffix. Each step carries the type along runs of twice the length.
		less, greater := compareNeighbours(text[w*64:])
		equal := ^(less | greater)
		sType = less | equal&(sType<<63)
		for run := 1; run < 64; run *= 2 {
			sType |= equal & (sType >> run)
			equal &= equal >> run
		}
		set[w] = sType
	}
}

// compareNeighboursPortable compares each of the first 64 symbols with the next.
// The end of the text is below every symbol.
func compareNeighboursPortable[S Symbol](text []S) (less, greater uint64) {
	if view.Width[S]() == 1 && len(text) > 64 {
		const high, gather = 0x8080808080808080, 0x0002040810204081
		block := (*[65]byte)(view.Memory(text))
		for i := 0; i < 64; i += 8 {
			a, b := binary.LittleEndian.Uint64(block[i:]), binary.LittleEndian.Uint64(block[i+1:])
			// The top bit of each byte is that of the mean of one byte and the other's complement.
			half := ^(a ^ b) >> 1 &^ high
			less = less>>8 | (b&^a+half)&high*gather&(0xff<<56)
			greater = greater>>8 | (a&^b+half)&high*gather&(0xff<<56)
		}
		return less, greater
	}
	count := min(len(text)-1, 64)
	greater = ^uint64(0)
	for i := count - 1; i >= 0; i-- {
		step := int64(text[i]) - int64(text[i+1])
		less, greater = less<<1|uint64(step)>>63, greater<<1|uint64(-step)>>63
	}
	return less, greater
}
