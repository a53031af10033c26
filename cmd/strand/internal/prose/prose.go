// Package prose evens out the ways in which one text can be saved, so that
// passages can be compared across files, and leads back to places in the original.
package prose

import (
	"bytes"
	"slices"
	"sort"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A Map leads from offsets in an evened text to places in the original.
type Map struct {
	lineStarts []int // in the evened text, but for the first
	shifts     []shift
}

// A shift says that the original is this many bytes further on, from an offset
// of the evened text up to the next shift.
type shift struct{ from, by int }

// Cost estimates the memory that Even takes for the map of text.
func Cost(text []byte) int64 {
	const lineStart, grownShift = 8, 3 * 16
	// Most combining accents start with one byte, and the jamo that start a Hangul syllable with two.
	shifts := bytes.Count(text, []byte("\r\n")) + bytes.Count(text, []byte("\xcc")) + bytes.Count(text, []byte("\xe1\x84"))
	return lineStart*int64(bytes.Count(text, []byte("\n"))) + grownShift*int64(shifts)
}

// Keep returns the map of a text that is used as it is.
func Keep(text []byte) *Map {
	m := &Map{lineStarts: make([]int, 0, bytes.Count(text, []byte("\n")))}
	end := 0
	for line := range bytes.Lines(text) {
		if end += len(line); line[len(line)-1] == '\n' {
			m.lineStarts = append(m.lineStarts, end)
		}
	}
	return m
}

// Even returns text with LF for CRLF and its characters composed (NFC). It
// returns text itself if that changes nothing. Bytes that are not UTF-8 stay.
func Even(text []byte) ([]byte, *Map) {
	var even []byte
	var shifts []shift
	copied := 0
	replace := func(start, end int, with []byte) {
		if even == nil {
			even = make([]byte, 0, len(text))
		}
		even, copied = append(append(even, text[copied:start]...), with...), end
		shifts = append(shifts, shift{len(even), end - len(even)})
	}
	var composed []byte
	at := 0
	for line := range bytes.Lines(text) {
		for i := norm.NFC.QuickSpan(line); i < len(line); i += norm.NFC.QuickSpan(line[i:]) {
			size := max(norm.NFC.NextBoundary(line[i:], true), 1)
			if segment := line[i : i+size]; utf8.Valid(segment) {
				if composed = norm.NFC.Append(composed[:0], segment...); !bytes.Equal(composed, segment) {
					replace(at+i, at+i+size, composed)
				}
			}
			i += size
		}
		if at += len(line); bytes.HasSuffix(line, []byte("\r\n")) {
			replace(at-2, at, []byte("\n"))
		}
	}
	if even != nil {
		text = append(even, text[copied:]...)
	}
	m := Keep(text)
	m.shifts = shifts
	return text, m
}

// Offset returns the offset in the original.
func (m *Map) Offset(at int) int {
	i := sort.Search(len(m.shifts), func(i int) bool { return m.shifts[i].from > at })
	if i > 0 {
		at += m.shifts[i-1].by
	}
	if i < len(m.shifts) {
		// A few characters grow when composed, and their parts must not lead past them.
		at = min(at, m.shifts[i].from+m.shifts[i].by)
	}
	return at
}

// Line returns the line and the column in the original, both from 1. Columns count bytes.
func (m *Map) Line(at int) (line, column int) {
	before, _ := slices.BinarySearch(m.lineStarts, at+1)
	start := 0
	if before > 0 {
		start = m.lineStarts[before-1]
	}
	return before + 1, m.Offset(at) - m.Offset(start) + 1
}
