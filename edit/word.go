package edit

// Where one string has at most 64 characters, a column of the edit table is one
// block of package bitvector, and the distance needs no memory but the stack.

import (
	"unicode/utf8"

	"github.com/strand/strand/edit/internal/bitvector"
	"github.com/strand/strand/internal/symbol"
)

const wordBits = bitvector.Rows

// wordDistance returns the distance of rows, at most 64 bytes, and columns.
func wordDistance(rows, columns []byte) int {
	// A table for each half of a byte is an eighth as much to clear as one for the whole.
	var low, high [16]uint64
	bit := uint64(1)
	for _, c := range rows {
		low[c&15] |= bit
		high[c>>4] |= bit
		bit <<= 1
	}
	b := bitvector.First()
	for _, c := range columns {
		b, _, _ = b.Next(low[c&15]&high[c>>4], 0, 0)
	}
	return len(columns) + b.Rise(len(rows))
}

func fitsWord(s string) bool {
	return len(s) <= wordBits || len(s) <= wordBits*utf8.UTFMax && utf8.RuneCountInString(s) <= wordBits
}

// symbolMasks tells where each character stands in a string of at most 64. It
// has a table for each group of a character's 21 bits: a row matches if all
// four agree, so there is no hashing and no collision.
type symbolMasks struct {
	low                [64]uint64
	second, third, top [32]uint64
	rows               int
}

func (m *symbolMasks) set(s string) {
	rows := 0
	for bit := uint64(1); len(s) > 0; bit <<= 1 {
		c, size := symbol.First(s)
		m.low[c&63] |= bit
		m.second[c>>6&31] |= bit
		m.third[c>>11&31] |= bit
		m.top[c>>16&31] |= bit
		s = s[size:]
		rows++
	}
	m.rows = rows
}

func (m *symbolMasks) match(c rune) uint64 {
	return m.low[c&63] & m.second[c>>6&31] & m.third[c>>11&31] & m.top[c>>16&31]
}

func (m *symbolMasks) distance(s string, limit int) int {
	if least := max(m.rows-len(s), len(s)/utf8.UTFMax-m.rows); least > limit {
		return least
	}
	b, columns := bitvector.First(), 0
	for ; len(s) > 0; columns++ {
		c, size := symbol.First(s)
		b, _, _ = b.Next(m.match(c), 0, 0)
		s = s[size:]
	}
	return columns + b.Rise(m.rows)
}

// narrowRows is the most characters in the rows of narrowDistance.
const narrowRows = 32

// narrowDistance is [symbolMasks] for words: few rows, and valid characters of up
// to 16 bits. It has less than half the memory to clear, and makes no calls.
func narrowDistance(rows, columns string) (distance int, ok bool) {
	const firstOfThree = 0xE0 // the least first byte of a character of three
	var low [64]uint32
	var middle, high [32]uint32
	m := 0
	for i := 0; i < len(rows); i, m = i+1, m+1 {
		c := rune(rows[i])
		if c >= firstOfThree {
			if c, ok = symbol.Triple(rows, i); !ok {
				return 0, false
			}
			i += 2
		} else if c >= utf8.RuneSelf {
			if c, ok = symbol.Pair(rows, i); !ok {
				return 0, false
			}
			i++
		}
		bit := uint32(1) << (m & 31)
		low[c&63] |= bit
		middle[c>>6&31] |= bit
		high[c>>11&31] |= bit
	}
	if m > narrowRows {
		return 0, false
	}
	b, n := bitvector.First(), 0
	for i := 0; i < len(columns); i, n = i+1, n+1 {
		c := rune(columns[i])
		if c >= firstOfThree {
			if c, ok = symbol.Triple(columns, i); !ok {
				return 0, false
			}
			i += 2
		} else if c >= utf8.RuneSelf {
			if c, ok = symbol.Pair(columns, i); !ok {
				return 0, false
			}
			i++
		}
		b, _, _ = b.Next(uint64(low[c&63]&middle[c>>6&31]&high[c>>11&31]), 0, 0)
	}
	return n + b.Rise(m), true
}
