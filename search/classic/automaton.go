package classic

import (
	"io"
	"iter"
)

// An Automaton is a [Searcher] that runs Knuth-Morris-Pratt as a deterministic
// automaton, with one table look-up for each byte of text. State s means that
// the longest prefix of the pattern that ends the text so far has s bytes. It
// starts in state 0, and state m is an occurrence.
type Automaton struct {
	algorithm
	pattern string
	column  [256]uint16 // of each byte; those not in the pattern share column 0
	width   int         // the number of columns
	next    []int       // a row of columns for each state
}

// NewAutomaton returns the automaton of pattern. With d distinct bytes in the
// pattern it takes O(m·d) time and space to build, and a search takes O(n) time.
func NewAutomaton[T Text](pattern T) *Automaton {
	a := &Automaton{pattern: string(pattern), width: 1}
	for _, b := range []byte(a.pattern) {
		if a.column[b] == 0 {
			a.column[b] = uint16(a.width)
			a.width++
		}
	}
	a.next = make([]int, a.States()*a.width)
	// On a mismatch, a state acts like the one reached by its prefix of the
	// pattern without the first byte.
	restart := 0
	for state, b := range []byte(a.pattern) {
		restart = a.Next(restart, b)
		a.row(state)[a.column[b]] = state + 1
		copy(a.row(state+1), a.row(restart))
	}
	a.algorithm = searchWith(a.pattern, a.advance)
	return a
}

func (a *Automaton) row(state int) []int { return a.next[state*a.width:][:a.width] }

// States returns the number of states, m+1, in O(1) time.
func (a *Automaton) States() int { return len(a.pattern) + 1 }

// Next returns the state that follows state on reading b, in O(1) time. It
// panics if there is no such state.
func (a *Automaton) Next(state int, b byte) int { return a.next[state*a.width+int(a.column[b])] }

// ScanOverlapping yields the offset of every occurrence in r, in order, and then
// the error if reading fails. It reads each byte once, in O(n) time and O(1) space.
func (a *Automaton) ScanOverlapping(r io.Reader) iter.Seq2[int, error] {
	return scanWith(a.pattern, a.advance, r)
}

func (a *Automaton) advance(from int, text string) (state, read int) {
	state = from
	for i := range len(text) {
		if state = a.Next(state, text[i]); state == len(a.pattern) {
			return state, i + 1
		}
	}
	return state, len(text)
}
