// Package raw has what the inner loops of package multi use in place of bounds
// checks and branches. The guard-page tests hold the callers to their promises.
package raw

import (
	"encoding/binary"
	"unsafe"
)

// Load returns the eight bytes at b[i:], unchecked: the caller knows that
// 0 <= i <= cap(b)-8.
func Load(b []byte, i int) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(b)), i))[:])
}

// LoadUpTo returns the eight bytes at b[i:], with zeros for those past the end.
// The caller knows that 0 <= i < len(b).
func LoadUpTo(b []byte, i int) (word uint64) {
	if len(b) >= 8 {
		from := min(i, len(b)-8)
		return Load(b, from) >> (8 * uint(i-from) & 63)
	}
	for j := len(b) - 1; j >= i; j-- {
		word = word<<8 | uint64(b[j])
	}
	return word
}

// At returns &s[i], unchecked: the caller knows that 0 <= i < len(s). In the
// loops that use it, the checks would push other values out of registers.
func At[S ~[]E, E any](s S, i int) *E {
	return (*E)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(i)*unsafe.Sizeof(s[0])))
}

// Bit is 1 for true. It compiles without a branch, for loops that would
// mispredict one.
func Bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Sized returns buf with length n, and with whatever contents.
func Sized[E any](buf []E, n int) []E {
	if n > cap(buf) {
		return make([]E, n, max(n, 2*cap(buf)))
	}
	return buf[:n]
}

// Lower returns the eight bytes of word with A to Z in lower case.
func Lower(word uint64) uint64 {
	const ones, high = 0x0101010101010101, 0x8080808080808080
	// The sums carry into a byte's high bit from 'A' on, and from past 'Z' on.
	low := word &^ high
	return word | (low+(0x80-'A')*ones)&^(low+(0x7F-'Z')*ones)&^word&high>>2
}
