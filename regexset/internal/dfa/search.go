package dfa

import (
	"unicode/utf8"

	"github.com/strand/strand/regexset/internal/expr"
	"github.com/strand/strand/regexset/internal/nfa"
)

// What a search returns in place of a position.
const (
	NoMatch  = -1
	Declined = -2 // the DFA is resting; see [DFA.Rested]
)

// Rested tells d that the NFA has read so many bytes in its place.
func (d *DFA) Rested(bytes int) { d.rest -= int64(bytes) + 1 }

// Forward returns the end of the match that q asks for, but for its Longest, which
// is a property of d, and its End. With [NoMatch] it also returns a position past
// q.Last before which no match starts.
func (d *DFA) Forward(text []byte, q nfa.Query) (end, resume int) {
	if d.rest > 0 {
		return Declined, 0
	}
	s, dead := d.start(expr.ContextBefore(text, q.From), q.Anchored), deadRow*d.stride
	// The loop leaves its fast path at a state that is not above floor. Past q.Last,
	// that takes in the idle states.
	floor, stretch := dead, text[:min(q.Last+1, len(text))]
	end = NoMatch
	i, counted := q.From, q.From
	for {
		s, i = run(d.table, &d.program.byteColumns, stretch, s, i, floor)
		if i > q.Last {
			if floor, stretch = (firstFreeRow-1)*d.stride, text; s <= floor {
				break
			}
		}
		column, size := edgeColumn, 1
		if i < len(text) {
			if column = int(d.program.byteColumns[text[i]]); column == decodeColumn {
				var r rune
				r, size = utf8.DecodeRune(text[i:])
				column = d.wideColumn(r)
			}
		}
		next := int(d.table[s+column])
		if next == 0 {
			d.read, counted = d.read+int64(i-counted), i
			if next = d.transition(s, column); d.rest > 0 {
				return Declined, 0
			}
		}
		if next < 0 {
			if next, end = -next, i; q.Any {
				break
			}
		}
		if s, i = next, i+size; s == dead {
			break
		}
	}
	d.read += int64(i - counted)
	return end, i
}

// run takes the transitions from text[i] on for as long as they lead above floor.
// It is a function of its own so that its few values stay in registers.
//
//go:noinline
func run(table []int32, columns *[256]uint8, text []byte, s, i, floor int) (state, end int) {
	for ; uint(i) < uint(len(text)); i++ {
		next := int(table[s+int(columns[text[i]])])
		if next <= floor {
			break
		}
		s = next
	}
	return s, i
}

// Backward returns the lowest start, from first on, of a match that ends at end.
// The program of d must be reversed, and d must prefer the longest match.
func (d *DFA) Backward(text []byte, first, end int) (start int) {
	if d.rest > 0 {
		return Declined
	}
	s, dead := d.start(expr.ContextAfter(text, end), true), deadRow*d.stride
	start = NoMatch
	i, counted := end, end
	for i >= first && s != dead {
		column, size := edgeColumn, 1
		if i > 0 {
			if column = int(d.program.byteColumns[text[i-1]]); column == decodeColumn {
				var r rune
				r, size = utf8.DecodeLastRune(text[:i])
				column = d.wideColumn(r)
			}
		}
		next := int(d.table[s+column])
		if next == 0 {
			d.read, counted = d.read+int64(counted-i), i
			if next = d.transition(s, column); d.rest > 0 {
				return Declined
			}
		}
		if next < 0 {
			next, start = -next, i
		}
		s, i = next, i-size
	}
	d.read += int64(counted - i)
	return start
}
