package suffix

import (
	"iter"
	"math/bits"
)

// A bitset is a set of positions in a text.
type bitset []uint64

func newBitset(n int) bitset { return make(bitset, n/64+1) }

func (s bitset) has(p int) bool { return s[uint(p)/64]>>(uint(p)%64)&1 != 0 }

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

// members writes the members of s to out, from the least up.
func members[I offset](s bitset, out []I) {
	i := 0
	for w, word := range s {
		for ; word != 0; word &= word - 1 {
			out[i] = I(w*64 + bits.TrailingZeros64(word))
			i++
		}
	}
}
