package align

import (
	"encoding/binary"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/edit/internal/band"
	"github.com/strand/strand/edit/internal/ops"
	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/view"
)

// StringDistance is [Distance] for the characters of two strings.
func (al *Aligner) StringDistance(a, b string, limit int) int {
	if x, y, ok := al.asBytes(a, b); ok {
		return Distance(al, x, y, limit)
	}
	x, y := al.asCodes(a, b)
	return Distance(al, x, y, limit)
}

// StringScript is [Script] for the characters of two strings.
func (al *Aligner) StringScript(a, b string) ops.Script {
	if x, y, ok := al.asBytes(a, b); ok {
		return Script(al, x, y)
	}
	x, y := al.asCodes(a, b)
	return Script(al, x, y)
}

// highBits is 0 in a word of eight ASCII characters.
const highBits = 0x8080808080808080

func load(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }

// ASCIIPrefix returns how many bytes at the start of s are ASCII.
func ASCIIPrefix(s string) int {
	rest := view.Bytes(s)
	for len(rest) > 32 && (load(rest)|load(rest[8:16])|load(rest[16:24])|load(rest[24:32]))&highBits == 0 {
		rest = rest[32:]
	}
	for len(rest) >= 8 && load(rest)&highBits == 0 {
		rest = rest[8:]
	}
	for len(rest) > 0 && rest[0] < utf8.RuneSelf {
		rest = rest[1:]
	}
	return len(s) - len(rest)
}

// characters numbers the characters of two strings, in the order they are met.
type characters struct {
	numbers []*[256]band.Code // by character, in pages: its number plus one; all zero between uses
	met     []rune            // by number
	bytes   []byte
	codes   []band.Code
}

// known returns the number of c plus one, or 0 if it has none yet.
func (cs *characters) known(c rune) band.Code {
	if page := uint(c >> 8); page < uint(len(cs.numbers)) && cs.numbers[page] != nil {
		return cs.numbers[page][byte(c)]
	}
	return 0
}

// add numbers c, and returns what known now will.
func (cs *characters) add(c rune) band.Code {
	page := int(c >> 8)
	if page >= len(cs.numbers) {
		cs.numbers = append(cs.numbers, make([]*[256]band.Code, page+1-len(cs.numbers))...)
	}
	if cs.numbers[page] == nil {
		cs.numbers[page] = new([256]band.Code)
	}
	cs.met = append(cs.met, c)
	cs.numbers[page][byte(c)] = band.Code(len(cs.met))
	return band.Code(len(cs.met))
}

func (cs *characters) forget() {
	for _, c := range cs.met {
		cs.numbers[c>>8][byte(c)] = 0
	}
	cs.met = cs.met[:0]
}

// asBytes returns a byte for each character of a and b, if at most 128 different
// ones are beyond ASCII. Most languages fit, and ASCII is not even copied.
func (cs *characters) asBytes(a, b string) (x, y []byte, ok bool) {
	if ASCIIPrefix(a) == len(a) && ASCIIPrefix(b) == len(b) {
		return view.Bytes(a), view.Bytes(b), true
	}
	defer cs.forget()
	cs.bytes = slices.Grow(cs.bytes[:0], len(a)+len(b))
	if x, ok = cs.appendBytes(cs.bytes, a); ok {
		y, ok = cs.appendBytes(x[len(x):], b)
	}
	return x, y, ok
}

func (cs *characters) appendBytes(dst []byte, s string) (_ []byte, ok bool) {
	for len(s) > 0 {
		if len(s) >= 8 && load(view.Bytes(s))&highBits == 0 {
			n := ASCIIPrefix(s)
			dst, s = append(dst, s[:n]...), s[n:]
			continue
		}
		c, size := rune(s[0]), 1
		if c >= utf8.RuneSelf {
			if pair, ok := symbol.Pair(s, 0); ok {
				c, size = pair, 2
			} else {
				c, size = symbol.First(s)
			}
			number := cs.known(c)
			if number == 0 {
				number = cs.add(c)
			}
			if c = utf8.RuneSelf - 1 + rune(number); c > math.MaxUint8 {
				return nil, false
			}
		}
		dst, s = append(dst, byte(c)), s[size:]
	}
	return dst, true
}

func (al *Aligner) asCodes(a, b string) (x, y []band.Code) {
	defer al.forget()
	al.codes = slices.Grow(al.codes[:0], len(a)+len(b))
	x = al.appendCodes(al.codes, a)
	y = al.appendCodes(x[len(x):], b)
	al.grid.SetAlphabet(len(al.met))
	return x, y
}

func (cs *characters) appendCodes(dst []band.Code, s string) []band.Code {
	for len(s) > 0 {
		c, size := symbol.First(s)
		number := cs.known(c)
		if number == 0 {
			number = cs.add(c)
		}
		dst, s = append(dst, number-1), s[size:]
	}
	return dst
}
