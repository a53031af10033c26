// Package symbol splits text into the characters that edits and wildcards
// count: code points, and each byte that is not part of one. It also has the
// classes of character on which the library and the command must agree.
package symbol

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/strand/strand/internal/view"
)

// invalid plus a stray byte is a surrogate, which no valid UTF-8 decodes to.
const invalid = 0xDC00

// First returns the first symbol of s, which must not be empty, and its size.
func First(s string) (symbol rune, size int) {
	// This shape is just small enough to be inlined.
	if symbol, size = rune(s[0]), 1; symbol >= utf8.RuneSelf {
		symbol, size = firstWide(s)
	}
	return
}

// Pair returns the code point at offset i of s, if one of two bytes starts there.
// It is small enough to be inlined in a loop that would otherwise call First.
func Pair(s string, i int) (symbol rune, ok bool) {
	if i+1 < len(s) && s[i]-0xC2 < 0xE0-0xC2 && s[i+1]&0xC0 == 0x80 {
		return rune(s[i]&0x1F)<<6 | rune(s[i+1]&0x3F), true
	}
	return 0, false
}

// Triple is Pair for three bytes.
func Triple(s string, i int) (symbol rune, ok bool) {
	if i+2 >= len(s) {
		return 0, false
	}
	// With their marks taken off, the bytes are in range only if those were right.
	first, second, third := rune(s[i]^0xE0), rune(s[i+1]^0x80), rune(s[i+2]^0x80)
	symbol = first<<12 | second<<6 | third
	return symbol, first<<2|second|third < 0x40 && symbol >= 0x800 && symbol>>11 != 0xD800>>11
}

func firstWide(s string) (symbol rune, size int) {
	if symbol, ok := Pair(s, 0); ok {
		return symbol, 2
	}
	if symbol, ok := Triple(s, 0); ok {
		return symbol, 3
	}
	if symbol, size = utf8.DecodeRuneInString(s); size == 1 {
		symbol = Stray(s[0])
	}
	return symbol, size
}

// Last returns the last symbol of s, which must not be empty, and its size.
func Last(s string) (symbol rune, size int) {
	symbol, size = utf8.DecodeLastRuneInString(s)
	if size == 1 && symbol == utf8.RuneError {
		symbol = Stray(s[len(s)-1])
	}
	return symbol, size
}

// Append appends the symbols of s to dst.
func Append(dst []rune, s string) []rune {
	for len(s) > 0 {
		symbol, size := First(s)
		dst, s = append(dst, symbol), s[size:]
	}
	return dst
}

// Stray returns the symbol of a byte that is not part of a code point.
func Stray(b byte) rune { return invalid + rune(b) }

// SharedBytes returns how many leading bytes a and b have in common.
func SharedBytes[A, B view.Text](a A, b B) int {
	x, y := view.Bytes(a), view.Bytes(b)
	n, i := min(len(x), len(y)), 0
	for ; i+8 <= n; i += 8 {
		if diff := binary.LittleEndian.Uint64(x[i:]) ^ binary.LittleEndian.Uint64(y[i:]); diff != 0 {
			return i + bits.TrailingZeros64(diff)/8
		}
	}
	for i < n && x[i] == y[i] {
		i++
	}
	return i
}

// LastByte returns the last byte of a symbol's encoding.
func LastByte(symbol rune) byte {
	if symbol < utf8.RuneSelf || symbol&^0xFF == invalid {
		return byte(symbol)
	}
	return 0x80 | byte(symbol)&0x3F
}
