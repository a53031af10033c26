package trie

// A signature sums up a key in 32 bits, so that a search can pass over most keys
// without reading them. Each character flips two bits: one chosen by the character,
// and one by its position. So an edit changes at most two bits, and keys whose
// signatures differ in more than 2k bits are more than k edits apart.
//
// Flips commute. A search that has walked a prefix can therefore put it in front of
// any part of its query, and so learn about the rest of a key from the signature
// of the whole, which never changes as the key moves about the trie.

import (
	"math/bits"
	"unicode/utf8"

	"github.com/strand/strand/internal/symbol"
)

const (
	characterBits = 26 // a bit for each letter of the English alphabet
	positionBits  = 32 - characterBits
	positionMask  = 1<<32 - 1<<characterBits

	// signaturesPerVector is the multiple up to which a table pads its signatures.
	signaturesPerVector = 8
)

// lastByteBits gives the bit of a character by its last byte, which is all that a
// fork knows of it. Cyrillic and Greek letters run from 0xB0 on to 0x80, and get
// consecutive bits as English ones do.
var lastByteBits = func() (table [256]uint32) {
	for b := range table {
		class := b
		if b >= utf8.RuneSelf {
			class = (b - 0xB0) & 0x3F
		}
		table[b] = 1 << (class % characterBits)
	}
	return table
}()

// lastBytesByBit is the inverse of lastByteBits.
var lastBytesByBit = func() (table [characterBits][]byte) {
	for b, bit := range lastByteBits {
		i := bits.TrailingZeros32(bit)
		table[i] = append(table[i], byte(b))
	}
	return table
}()

func characterBit(c rune) uint32 { return lastByteBits[symbol.LastByte(c)] }

// lengthBits returns what the positions of n characters flip. It flips one bit
// more, so that a signature has an odd number set, and 0 can mark an empty slot.
func lengthBits(n int) uint32 {
	const all = 1<<positionBits - 1
	ones := uint32(1)<<(uint(n)%(2*positionBits)) - 1
	return (ones^ones>>positionBits)&all<<characterBits ^ 1
}

func signatureOf(key string) uint32 {
	var flipped uint32
	i := 0
	for ; i < len(key) && key[i] < utf8.RuneSelf; i++ {
		flipped ^= lastByteBits[key[i]]
	}
	n := i
	for ; i < len(key); n++ {
		_, size := symbol.First(key[i:])
		i += size
		flipped ^= lastByteBits[key[i-1]]
	}
	return flipped ^ lengthBits(n)
}

// A target stands for the signatures that differ from its own in at most radius bits.
type target struct {
	signature uint32
	radius    uint32
}

// A slotList has room for every slot of a bucket.
type slotList [maxSlots + 1]slot

// withinPortable lists in order the slots that are not empty and are within one of
// the targets, and returns their number.
func withinPortable(found *slotList, signatures []uint32, targets []target) int {
	var wanted [len(found)]uint8
	for _, t := range targets {
		for i, signature := range signatures {
			wanted[slot(i)] |= uint8(bit(uint32(bits.OnesCount32(signature^t.signature)) <= t.radius))
		}
	}
	n := 0
	for i, signature := range signatures {
		if wanted[slot(i)] != 0 && signature != 0 {
			found[n] = slot(i)
			n++
		}
	}
	return n
}

// bit compiles to no branch.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
