package wavefront

// The two passes that make a wave, with the portable twins of their kernels.

import (
	"encoding/binary"
	"math/bits"
	"reflect"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/symbol"
)

// step sets each row to the furthest that one edit reaches from the three rows of
// previous that start at the same index, within the table. The diagonal of rows[0]
// leaves the table's last column at row lastRow. Both slices must have overrun
// more cells of capacity.
func step(rows, previous []int32, substitution, lenA, lastRow int) {
	if hasKernels && cpu.Active() >= cpu.AVX2 {
		stepVector(rows, previous, substitution, lenA, lastRow)
		return
	}
	inserted, here := previous[0], previous[1]
	for i, right := range previous[2:][:len(rows)] {
		rows[i] = min(max(inserted, here+int32(substitution), right+1), int32(min(lenA, lastRow-i)))
		inserted, here = here, right
	}
}

// plainSize returns the size of E if it is an integer of 1 or 4 bytes, whose ==
// compares memory, and otherwise 0.
func plainSize[E comparable]() int {
	if size := unsafe.Sizeof(*new(E)); size == 1 || size == 4 {
		switch reflect.TypeFor[E]().Kind() {
		case reflect.Uint8, reflect.Int8, reflect.Uint32, reflect.Int32:
			return int(size)
		}
	}
	return 0
}

// asBytes returns the memory of s. It is safe where plainSize is not 0, since
// such elements hold no pointers.
func asBytes[E comparable](s []E) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(*new(E))))
}

// slide moves each row on over the equal elements of its diagonal, the first of
// which is diagonal first. size is the elements' plainSize. It returns the greatest
// row, and how far all have moved.
func slide[E comparable](rows []int32, first int, a, b []E, size int, backward bool) (furthest int, slid int64) {
	switch {
	case size != 0 && hasKernels && cpu.Active() >= cpu.AVX2:
		return slideVector(rows, first, asBytes(a), asBytes(b), size, backward)
	case size == 1:
		return slideBytes(rows, first, asBytes(a), asBytes(b), backward)
	default:
		return slideElements(rows, first, a, b, backward)
	}
}

func slideElements[E comparable](rows []int32, first int, a, b []E, backward bool) (furthest int, slid int64) {
	for i, row := range rows {
		r, c := int(row), int(row)+first+i
		var n int
		if backward {
			n = equalSuffix(a[:len(a)-r], b[:len(b)-c])
		} else {
			n = equalPrefix(a[r:], b[c:])
		}
		rows[i], furthest, slid = row+int32(n), max(furthest, r+n), slid+int64(n)
	}
	return furthest, slid
}

// slideBytes settles most cells by comparing one word, with no branch on the text.
func slideBytes(rows []int32, first int, a, b []byte, backward bool) (furthest int, slid int64) {
	for i, row := range rows {
		r, c, n := int(row), int(row)+first+i, 8
		if whole := r+8 <= len(a) && c+8 <= len(b); backward {
			if r, c = len(a)-r, len(b)-c; whole {
				n = bits.LeadingZeros64(load(a, r-8)^load(b, c-8)) / 8
			}
			if n == 8 {
				n = SharedSuffix(a[:r], b[:c])
			}
		} else {
			if whole {
				n = bits.TrailingZeros64(load(a, r)^load(b, c)) / 8
			}
			if n == 8 {
				n = symbol.SharedBytes(a[r:], b[c:])
			}
		}
		rows[i], furthest, slid = row+int32(n), max(furthest, int(row)+n), slid+int64(n)
	}
	return furthest, slid
}

func load(s []byte, at int) uint64 { return binary.LittleEndian.Uint64(s[at : at+8]) }

// CommonEnds returns the lengths of the common prefix of a and b, and of the
// common suffix of the rest. No best path needs to edit them.
func CommonEnds[E comparable](a, b []E) (head, tail int) {
	if size := plainSize[E](); size != 0 {
		head = symbol.SharedBytes(asBytes(a), asBytes(b)) / size
		return head, SharedSuffix(asBytes(a[head:]), asBytes(b[head:])) / size
	}
	head = equalPrefix(a, b)
	return head, equalSuffix(a[head:], b[head:])
}

func equalPrefix[E comparable](a, b []E) (n int) {
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

func equalSuffix[E comparable](a, b []E) (n int) {
	for n < len(a) && n < len(b) && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	return n
}

// SharedSuffix returns how many trailing bytes a and b have in common.
func SharedSuffix(a, b []byte) int {
	i, j := len(a), len(b)
	for ; i >= 8 && j >= 8; i, j = i-8, j-8 {
		if differ := load(a, i-8) ^ load(b, j-8); differ != 0 {
			return len(a) - i + bits.LeadingZeros64(differ)/8
		}
	}
	return len(a) - i + equalSuffix(a[:i], b[:j])
}
