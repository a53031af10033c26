package strsort

import (
	"unsafe"

	"github.com/strand/strand/internal/symbol"
)

// keyOf returns the bytes that e sorts by. E is always a Text or a record, and
// each of those starts with a string's pointer and length.
func keyOf[E any](e *E) string { return *(*string)(unsafe.Pointer(e)) }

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
