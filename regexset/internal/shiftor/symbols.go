package shiftor

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/internal/wellformed"
	"github.com/strand/strand/regexset/internal/expr"
)

// Symbols is the memory of a scan: a stretch of text with one byte for each
// character. The zero value is ready to use.
type Symbols struct {
	bytes  []byte // padded to whole groups
	origin int    // the position in the text of symbol 0
	// The text that is not ASCII is covered by short pieces, in order.
	firsts []int // each piece's first symbol
	pieces []piece
}

type piece struct {
	symbols    int
	start, end int // in the text
}

// pieceBytes weighs the cost of starting a piece against that of finding a symbol in it.
const pieceBytes = 48

// read takes about text[from:to], and returns the number of symbols.
func (s *Symbols) read(text []byte, from, to int) (count int) {
	from, to = expr.BoundaryFrom(text, from), expr.BoundaryFrom(text, to)
	out := slices.Grow(s.bytes[:0], to-from+1+group)
	s.origin, s.firsts, s.pieces = from, s.firsts[:0], s.pieces[:0]
	if from == 0 {
		out, s.origin = append(out, '\n'), -1
	}
	for isValid := false; ; {
		n := asciiPrefix(text[from:to])
		if out, from = append(out, text[from:from+n]...), from+n; from == to {
			break
		}
		if len(s.pieces) == 0 {
			isValid = wellformed.UTF8(text[from:to])
		}
		first, end := len(out), expr.BoundaryFrom(text[:to], min(from+pieceBytes, to))
		out = appendFirstBytes(out, text[from:end], isValid)
		s.firsts, s.pieces = append(s.firsts, first), append(s.pieces, piece{symbols: len(out) - first, start: from, end: end})
		from = end
	}
	if count = len(out); to == len(text) {
		count++
	}
	s.bytes = append(out, "\n\n\n\n"...)[:(count+group-1)/group*group]
	return count
}

// appendFirstBytes appends the first byte of each character of text to out, which has room.
func appendFirstBytes(out, text []byte, isValid bool) []byte {
	if !isValid {
		for i := range view.String(text) {
			out = append(out, text[i])
		}
		return out
	}
	// Every byte is stored, and one that continues a character is overwritten, so no branch depends on the text.
	n, room := len(out), out[:cap(out)]
	for _, b := range text {
		room[n] = b
		n += int(startsCharacter[b])
	}
	return room[:n]
}

var startsCharacter = func() (table [256]uint8) {
	for b := range table {
		if utf8.RuneStart(byte(b)) {
			table[b] = 1
		}
	}
	return table
}()

// position returns where symbol i starts in text.
func (s *Symbols) position(text []byte, i int) int {
	if len(s.pieces) == 0 || i <= s.firsts[0] {
		return s.origin + i
	}
	k, _ := slices.BinarySearch(s.firsts, i)
	p, skip := s.pieces[k-1], i-s.firsts[k-1]
	if skip >= p.symbols {
		return p.end + skip - p.symbols
	}
	at := p.start
	for range skip {
		_, size := utf8.DecodeRune(text[at:])
		at += size
	}
	return at
}

func word(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }

// asciiPrefix returns the number of ASCII bytes that text starts with.
func asciiPrefix(text []byte) int {
	const highBits = 0x8080808080808080
	rest := text
	for len(rest) >= 32 && (word(rest)|word(rest[8:])|word(rest[16:])|word(rest[24:]))&highBits == 0 {
		rest = rest[32:]
	}
	for len(rest) >= 8 && word(rest)&highBits == 0 {
		rest = rest[8:]
	}
	if len(rest) < 8 && len(text) >= 8 && word(text[len(text)-8:])&highBits == 0 {
		return len(text)
	}
	for len(rest) > 0 && rest[0] < utf8.RuneSelf {
		rest = rest[1:]
	}
	return len(text) - len(rest)
}
