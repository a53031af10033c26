package strsort

import (
	"encoding/binary"
	"unsafe"

	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/view"
)

// keyOf returns the bytes that e sorts by. E is always a Text or a record, and
// each of those starts with a string's pointer and length.
func keyOf[E any](e *E) string { return *(*string)(unsafe.Pointer(e)) }

// eightBytes returns key[depth:depth+8] as a number, padded with zeros.
func eightBytes(key string, depth int) uint64 {
	b := view.Bytes(key)
	if len(b) >= 8 {
		// Near the end, read the last eight and shift, which needs no branch.
		over := max(depth+8-len(b), 0)
		return binary.BigEndian.Uint64(b[depth-over:]) << (8 * uint(over))
	}
	var whole uint64
	if len(b) >= 4 {
		whole = uint64(binary.BigEndian.Uint32(b))<<32 | uint64(binary.BigEndian.Uint32(b[len(b)-4:]))<<(uint(64-8*len(b))&63)
	} else if len(b) > 0 {
		middle, last := uint(len(b)/2), uint(len(b)-1)
		whole = uint64(b[0])<<56 | uint64(b[middle])<<((56-8*middle)&63) | uint64(b[last])<<((56-8*last)&63)
	}
	return whole << (8 * uint(depth) & 63)
}

// commonPrefix returns the length of the longest common prefix of a and b.
func commonPrefix(a, b string) int {
	n := min(len(a), len(b))
	i := equalBlocks(a[:n], b[:n])
	return i + symbol.SharedBytes(a[i:], b[i:])
}

// equalBlocks returns a length, within 64 of the longest, over which a and b
// agree. The runtime's comparison is vectorized, and is free where both point to
// the same bytes.
func equalBlocks(a, b string) int {
	i, block := 0, 64
	for ; block <= len(a)-i && a[i:i+block] == b[i:i+block]; block *= 2 {
		i += block
	}
	for block /= 2; block >= 64; block /= 2 {
		if block <= len(a)-i && a[i:i+block] == b[i:i+block] {
			i += block
		}
	}
	return i
}
