package shiftor

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"
)

// Symbols is the memory of a scan: a stretch of text with one byte for each
// character. The zero value is ready to use.
type Symbols struct {
	bytes  []byte // padded to whole groups
	origin int    // the position in the text of symbol 0
	wide   []int32
	// dropped[i] is the bytes left out up to and including symbol wide[i].
	dropped []int32
}

// read takes text[from:to], and returns the number of symbols.
func (s *Symbols) read(text []byte, from, to int) (count int) {
	out := s.bytes[:0]
	s.origin, s.wide, s.dropped = from, s.wide[:0], s.dropped[:0]
	if from == 0 {
		out, s.origin = append(out, '\n'), -1
	}
	dropped := int32(0)
	for rest := text[from:to]; ; {
		n := asciiPrefix(rest)
		if out, rest = append(out, rest[:n]...), rest[n:]; len(rest) == 0 {
			break
		}
		for len(rest) > 0 && rest[0] >= utf8.RuneSelf {
			_, size := utf8.DecodeRune(rest)
			dropped += int32(size - 1)
			s.wide, s.dropped = append(s.wide, int32(len(out))), append(s.dropped, dropped)
			out, rest = append(out, rest[0]), rest[size:]
		}
	}
	if count = len(out); to == len(text) {
		count++
	}
	s.bytes = append(out, "\n\n\n\n"...)[:(count+group-1)/group*group]
	return count
}

// position returns where symbol i starts in the text.
func (s *Symbols) position(i int) int {
	if len(s.wide) > 0 {
		if before, _ := slices.BinarySearch(s.wide, int32(i)); before > 0 {
			i += int(s.dropped[before-1])
		}
	}
	return s.origin + i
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
