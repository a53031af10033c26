package sais

import (
	"iter"
	"math/bits"
)

// A bitset is a set of positions in a text.
type bitset []uint64

func newBitset(n int) bitset { return make(bitset, n/64+1) }

func (s bitset) bit(p int) int { return int(s[uint(p)/64] >> (uint(p) % 64) & 1) }

func (s bitset) count() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// backward yields the members from the greatest down.
func (s bitset) backward() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w := len(s) - 1; w >= 0; w-- {
			for word := bits.Reverse64(s[w]); word != 0; word &= word - 1 {
				if !yield(w*64 + 63 - bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// pieceWords is the number of words whose members are listed at a time.
const pieceWords = 64

// listMembers writes the members of s to out, from the least up.
func listMembers[I Offset](s bitset, out []I) {
	for w := 0; w < len(s); w += pieceWords {
		out = out[len(listPiece(s, w, out)):]
	}
}

// listPiece writes to out the members in pieceWords words from w on, and returns them.
func listPiece[I Offset](s bitset, w int, out []I) []I {
	end := min(w+pieceWords, len(s))
	out = out[:s[w:end].count()]
	members(s, w, end, out)
	return out
}

// membersPortable fills out with the members in s[from:to].
func membersPortable[I Offset](s bitset, from, to int, out []I) {
	i := 0
	for w := from; w < to; w++ {
		for word := s[w]; word != 0; word &= word - 1 {
			out[i] = I(w*64 + bits.TrailingZeros64(word))
			i++
		}
	}
}
