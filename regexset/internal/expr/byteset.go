package expr

import (
	"iter"
	"math/bits"
)

// A ByteSet has a bit for each byte.
type ByteSet [4]uint64

// AnyByte is the set of all bytes.
var AnyByte = ByteSet{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}

// Has reports whether b is in s.
func (s *ByteSet) Has(b byte) bool { return s[b>>6]>>(b&63)&1 != 0 }

// Add puts b in s.
func (s *ByteSet) Add(b byte) { s[b>>6] |= 1 << (b & 63) }

// Union returns the bytes that are in s or t.
func (s ByteSet) Union(t ByteSet) ByteSet {
	return ByteSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

// Intersect returns the bytes that are in both s and t.
func (s ByteSet) Intersect(t ByteSet) ByteSet {
	return ByteSet{s[0] & t[0], s[1] & t[1], s[2] & t[2], s[3] & t[3]}
}

// Overlaps reports whether any byte is in both s and t.
func (s ByteSet) Overlaps(t ByteSet) bool { return s.Intersect(t) != ByteSet{} }

// All yields the bytes of s in order.
func (s ByteSet) All() iter.Seq[byte] {
	return func(yield func(byte) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(byte(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}
