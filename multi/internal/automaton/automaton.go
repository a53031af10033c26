// Package automaton is Aho and Corasick's. It takes a few cycles for every byte,
// whatever the text, so it serves where keys start at most positions, and it keeps
// the search linear where the trie's walks are long.
//
// A search uses the automaton of the reversed keys, and reads a block backwards.
// Its state at a position then names the longest key that starts there. Leftmost
// matches are picked from those going forwards, with no text read twice, which a
// forward automaton cannot do on {a, aaa…ab}.
package automaton

import (
	"bytes"
	"iter"
	"slices"
	"unsafe"

	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// An Automaton numbers its states breadth first, so the children of one are
// consecutive, and the shallow ones, where a search spends its time, come first.
type Automaton struct {
	// The first dense states have a next state for every byte: column[b][s].
	// Laid out by column, the states that are in use share cache lines, and the
	// only work between two loads of the chain is in the address.
	dense  uint32
	column [256]*uint16 // into next
	next   []uint16

	// The rest have only their children and a failure link.
	states  []state    // and one more, to end the children of the last
	labels  []byte     // the byte that leads to each state
	longest []keys.Ref // the longest key that ends each state's string
	levels  []uint32   // the first state of each depth, and then the number of states
}

type state struct {
	children uint32 // the first of them
	fail     uint32
}

func (a *Automaton) depth() int { return len(a.levels) - 2 }

// stepDense is step from a dense state.
func (a *Automaton) stepDense(s uint32, b byte) uint32 {
	return uint32(*a.cell(uintptr(s), b))
}

// cell returns &column[b][s], unchecked: the caller knows that s is dense.
func (a *Automaton) cell(s uintptr, b byte) *uint16 {
	return (*uint16)(unsafe.Add(unsafe.Pointer(a.column[b]), 2*s))
}

func (a *Automaton) step(s uint32, b byte) uint32 {
	for ; s >= a.dense; s = a.states[s].fail {
		child, end := a.states[s].children, a.states[s+1].children
		if end-child > 8 {
			if i := bytes.IndexByte(a.labels[child:end], b); i >= 0 {
				return child + uint32(i)
			}
			continue
		}
		for ; child < end; child++ {
			if a.labels[child] == b {
				return child
			}
		}
	}
	return a.stepDense(s, b)
}

// stateAt returns the state in which a backward run reaches text[at:].
func (a *Automaton) stateAt(text []byte, at int) (s uint32) {
	for i := at + min(a.depth(), len(text)-at) - 1; i >= at; i-- {
		s = a.step(s, text[i])
	}
	return s
}

// Starts overwrites part of out with the positions below len(out) at which a key
// starts, each with the longest, and returns that part. It is for a [Backward] automaton.
func (a *Automaton) Starts(text []byte, out []keys.Found) []keys.Found {
	// Four stretches at once hide the latency of each one's loads.
	part := len(out) / 4
	if part%256 == 0 {
		part = max(part-9, 0) // or they would compete for cache sets
	}
	if part < 2*a.depth() {
		return a.startsInOneRun(text, out)
	}
	s := a.stateAt(text, len(out))
	for i := len(out) - 1; i >= 4*part; i-- {
		s = a.step(s, text[i])
		out[i].Start = s
	}
	lanes := [4]uint32{a.stateAt(text, part), a.stateAt(text, 2*part), a.stateAt(text, 3*part), s}
	if a.allDense() {
		a.runDense(text[:4*part], out, lanes)
	} else {
		a.run(text[:4*part], out, lanes)
	}
	n, longest := 0, a.longest
	for i := range out {
		key := *raw.At(longest, int(out[i].Start))
		*raw.At(out, n) = keys.Found{Start: uint32(i), Key: key}
		n += raw.Bit(key != 0)
	}
	return out[:n]
}

func (a *Automaton) allDense() bool { return int(a.dense) == len(a.labels) }

func (a *Automaton) startsInOneRun(text []byte, out []keys.Found) []keys.Found {
	s, last, longest, dense := a.stateAt(text, len(out)), len(out)-1, a.longest, a.dense
	for i := last; i >= 0; i-- {
		if b := *raw.At(text, i); s < dense {
			s = a.stepDense(s, b)
		} else {
			s = a.step(s, b)
		}
		key := *raw.At(longest, int(s))
		*raw.At(out, last) = keys.Found{Start: uint32(i), Key: key}
		last -= raw.Bit(key != 0)
	}
	return out[last+1:]
}

// run leaves the state at text[i:] in out[i].Start, given those at the ends of the text's quarters.
func (a *Automaton) run(text []byte, out []keys.Found, lanes [4]uint32) {
	part := len(text) / 4
	for i := part - 1; i >= 0; i-- {
		for lane, at := 0, i; lane < len(lanes); lane, at = lane+1, at+part {
			s := lanes[lane]
			if s < a.dense {
				s = a.stepDense(s, text[at])
			} else {
				s = a.step(s, text[at])
			}
			lanes[lane], out[at].Start = s, s
		}
	}
}

// runDense is run where every state is dense. With no call in it, the states stay in registers.
func (a *Automaton) runDense(text []byte, out []keys.Found, lanes [4]uint32) {
	s0, s1, s2, s3, part := uintptr(lanes[0]), uintptr(lanes[1]), uintptr(lanes[2]), uintptr(lanes[3]), len(text)/4
	for i := part - 1; i >= 0; i-- {
		s0 = uintptr(*a.cell(s0, *raw.At(text, i)))
		raw.At(out, i).Start = uint32(s0)
		s1 = uintptr(*a.cell(s1, *raw.At(text, i+part)))
		raw.At(out, i+part).Start = uint32(s1)
		s2 = uintptr(*a.cell(s2, *raw.At(text, i+2*part)))
		raw.At(out, i+2*part).Start = uint32(s2)
		s3 = uintptr(*a.cell(s3, *raw.At(text, i+3*part)))
		raw.At(out, i+3*part).Start = uint32(s3)
	}
}

// Overhangs returns the lengths of the suffixes of text that begin a key, the
// longest first, each with whether some such key is longer. It is for a [Forward] automaton.
func (a *Automaton) Overhangs(text []byte) iter.Seq2[int, bool] {
	return func(yield func(int, bool) bool) {
		var s uint32
		for _, b := range text {
			s = a.step(s, b)
		}
		for ; s != 0; s = a.states[s].fail {
			next, _ := slices.BinarySearch(a.levels, s+1)
			if !yield(next-1, a.states[s].children < a.states[s+1].children) {
				return
			}
		}
	}
}

// Size returns the bytes of memory that a holds.
func (a *Automaton) Size() int {
	return int(unsafe.Sizeof(*a)) + int(unsafe.Sizeof(state{}))*cap(a.states) + cap(a.labels) +
		2*len(a.next) + 4*(cap(a.longest)+cap(a.levels))
}
