package multi

import (
	"encoding/binary"
	"unsafe"
)

// maxGram is the most bytes that a hash covers: two words.
const maxGram = 16

// A gramHash hashes the q bytes at a position, as low·word0 + high·word1. The
// factors are shifted so that bytes past q overflow out of the product, which
// saves masking them. The hash's top bits are the good ones.
type gramHash struct{ low, high uint64 }

// Odd constants with well-mixed bits. The first is 2^64 over the golden ratio.
const (
	mixA uint64 = 0x9E3779B97F4A7C15
	mixB uint64 = 0xD1B54A32D192ED03
)

func newGramHash(q int, low, high uint64) gramHash {
	if q <= 8 {
		return gramHash{low: low << (64 - 8*q)}
	}
	return gramHash{low, high << (128 - 8*q)}
}

// at needs 16 readable bytes at padded[i:], whatever q is.
func (g gramHash) at(padded []byte, i int) uint64 {
	return load(padded, i)*g.low + load(padded, i+8)*g.high
}

// load returns the eight bytes at b[i:], unchecked: the caller knows that
// 0 <= i <= len(b)-8. The guard-page tests hold callers to that.
func load(b []byte, i int) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(b)), i))[:])
}

// element returns &s[i], unchecked: the caller knows that 0 <= i < len(s). In the
// loops that use it, the checks would push other values out of registers.
func element[E uint32 | uint64 | pair | entry](s []E, i int) *E {
	return (*E)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(i)*unsafe.Sizeof(s[0])))
}
