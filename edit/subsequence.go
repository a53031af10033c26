package edit

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/view"
)

// ContainsSubsequence reports whether the characters of pattern occur in text
// in order, though perhaps apart.
//
// It takes O(n) time.
func ContainsSubsequence[T Text](text, pattern T) bool {
	rest, wanted := view.String(text), view.String(pattern)
	for len(wanted) > 0 {
		c, size := symbol.First(wanted)
		wanted = wanted[size:]
		for found := false; !found; {
			if len(rest) == 0 {
				return false
			}
			next, size := symbol.First(rest)
			found, rest = next == c, rest[size:]
		}
	}
	return true
}

// CommonSubsequence returns a longest sequence of characters that both a and b
// hold in order, though perhaps apart. If those include stray bytes, they may
// join up to code points in the result.
//
// It takes O(n·log n + n·m/64) time and O(n) memory.
func CommonSubsequence(a, b string) string {
	s := subsequencer{grid: newGrid(), rest: a}
	defer s.release()
	s.keepCommon(s.encodeStrings(a, b))
	return s.kept.String()
}

// A subsequencer halves the problem as an [aligner] does. It passes over the
// characters of the first string in order, keeping or dropping each.
type subsequencer struct {
	*grid
	rest         string
	kept         strings.Builder
	mirror       mirror
	above, below []byte
}

func (s *subsequencer) pass(characters int, keep bool) {
	end := spanAt(s.rest, 0, characters).End
	if keep {
		s.kept.WriteString(s.rest[:end])
	}
	s.rest = s.rest[end:]
}

func (s *subsequencer) keepCommon(a, b []code) {
	head, tail := commonEnds(a, b)
	a, b = a[head:len(a)-tail], b[head:len(b)-tail]
	s.pass(head, true)
	if len(a) <= 1 || len(b) == 0 {
		s.pass(len(a), len(a) == 1 && slices.Contains(b, a[0]))
	} else {
		row := len(a) / 2
		column := s.cross(a, b, row)
		s.keepCommon(a[:row], b[:column])
		s.keepCommon(a[row:], b[column:])
	}
	s.pass(tail, true)
}

// cross returns a column at which a best path meets row.
func (s *subsequencer) cross(a, b []code, row int) (column int) {
	s.above = s.gains(s.above, a[:row], b)
	rows, columns := s.mirror.of(a[row:], b)
	s.below = s.gains(s.below, rows, columns)
	length, best := 0, 0 // both relative to crossing at column 0
	for j := range b {
		length += int(s.above[j]) - int(s.below[len(b)-1-j])
		if length > best {
			best, column = length, j+1
		}
	}
	return column
}

// gains returns, for each column, 1 if it lengthens the longest subsequence in
// common with rows. That is the carry out of the addition in the bit-vector
// method of Crochemore, Iliopoulos, Pinzon and Reid (2001).
func (s *subsequencer) gains(buffer []byte, rows, columns []code) []byte {
	gains := resize(buffer, len(columns))
	clear(gains)
	for strip := range slices.Chunk(rows, wordBits) {
		s.mark(strip, 0)
		unused, masks := ^uint64(0), s.masks
		for j, c := range columns {
			sum, gain := bits.Add64(unused, unused&masks[c][0], uint64(gains[j]))
			unused, gains[j] = sum|unused&^masks[c][0], byte(gain)
		}
		s.unmark(strip)
	}
	return gains
}
