package grep

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// lineStart returns the start of the line that holds text[at], which is from or later.
func (s *Search) lineStart(text []byte, from, at int) int {
	// bytes.LastIndexByte takes a byte at a time; this takes eight.
	const ones, low7 = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	lineEnd := s.Input.LineEnd()
	for ; at-from >= 8; at -= 8 {
		word := binary.LittleEndian.Uint64(text[at-8:]) ^ ones*uint64(lineEnd)
		if zeroBytes := ^(word&low7 + low7 | word | low7); zeroBytes != 0 {
			return at - bits.LeadingZeros64(zeroBytes)/8
		}
	}
	return from + bytes.LastIndexByte(text[from:at], lineEnd) + 1
}

// lineEnd returns the start of the line after the one that holds text[at].
func (s *Search) lineEnd(text []byte, at int) int {
	if i := bytes.IndexByte(text[at:], s.Input.LineEnd()); i >= 0 {
		return at + i + 1
	}
	return len(text)
}

func (s *Search) countLineEnds(text []byte) int { return bytes.Count(text, []byte{s.Input.LineEnd()}) }

func (s *Search) countLines(text []byte) int {
	n := s.countLineEnds(text)
	if len(text) > 0 && text[len(text)-1] != s.Input.LineEnd() {
		n++
	}
	return n
}
