package nfa

import (
	"unicode/utf8"

	"github.com/strand/strand/regexset/internal/expr"
)

// A Query says which match a [Machine] looks for.
type Query struct {
	From     int  // no match starts before this
	Last     int  // the search may end once it is clear that none starts by this
	Anchored bool // the match starts at From
	Longest  bool // of the matches that start first, the longest wins
	Any      bool // any match will do
	HasEnd   bool // the match ends at End
	End      int
}

// A Machine is the memory of a simulation, which is Pike's: all threads advance
// a character at a time, in order of priority. The zero value is ready to use.
type Machine struct {
	now, next threads
	visited   Visited
	stack     []task
}

// threads holds each thread's state and, end to end, their slots.
type threads struct {
	states []uint32
	slots  []int
}

func (t *threads) add(state uint32, slots []int) {
	t.states, t.slots = append(t.states, state), append(t.slots, slots[0], slots[1])
	if len(slots) > 2 { // a call to copy would double the cost of a search without groups
		t.slots = append(t.slots, slots[2:]...)
	}
}

// A task is a state still to visit or, if slot is not negative, a slot to restore first.
type task struct {
	state uint32
	slot  int32
	value int
}

// A step is the move over one character.
type step struct {
	at            int
	char          rune // negative at the end of the text
	before, after expr.Context
	canMatch      bool
}

// Find fills slots, which has room for the match and any number of its groups. If
// there is no match, it returns a position past q.Last before which none starts.
func (m *Machine) Find(p *Program, text []byte, q Query, slots []int) (found bool, resume int) {
	width := len(slots)
	m.now.states, m.now.slots = m.now.states[:0], m.now.slots[:0]
	s := step{at: q.From, before: expr.ContextBefore(text, q.From)}
	for {
		canStart := !found && (!q.Anchored || s.at == q.From)
		if len(m.now.states) == 0 && (!canStart || s.at > q.Last) {
			return found, s.at
		}
		if canStart {
			m.now.states, m.now.slots = append(m.now.states, p.Start), append(m.now.slots, s.at)
			for range width - 1 {
				m.now.slots = append(m.now.slots, -1)
			}
		}
		size := 1
		s.char, s.after, s.canMatch = -1, expr.Edge, !q.HasEnd || s.at == q.End
		if s.at < len(text) {
			s.char, size = utf8.DecodeRune(text[s.at:])
			s.after = expr.ContextOf(s.char)
		}
		m.next.states, m.next.slots = m.next.states[:0], m.next.slots[:0]
		m.visited.Reset(p)
		for i, state := range m.now.states {
			own := m.now.slots[i*width : (i+1)*width]
			if found && own[0] > slots[0] {
				break
			}
			if m.advance(p, state, own, &s, q.Longest, slots) {
				if found = true; !q.Longest {
					break
				}
			}
		}
		if s.char < 0 || found && q.Any || q.HasEnd && s.at >= q.End {
			return found, s.at + size
		}
		m.now, m.next = m.next, m.now
		s.at, s.before = s.at+size, s.after
	}
}

// advance follows one thread to every state that reads a character, and queues
// those that read this one. If it meets the match, it copies the slots to result,
// and unless longest drops the rest, which have lower priority.
func (m *Machine) advance(p *Program, state uint32, own []int, s *step, longest bool, result []int) (matched bool) {
	stack := m.stack[:0]
	for {
		for m.visited.Add(state) {
			switch in := &p.Insts[state]; in.Op {
			case Jump:
				state = in.Next
			case Split:
				stack, state = append(stack, task{state: in.Arg, slot: -1}), in.Next
			case Assert:
				if in.Look.Holds(s.before, s.after) {
					state = in.Next
				}
			case Save:
				if int(in.Arg) < len(own) {
					stack = append(stack, task{state: state, slot: int32(in.Arg), value: own[in.Arg]})
					own[in.Arg] = s.at
				}
				state = in.Next
			case Char:
				if s.char >= 0 && in.Class.Has(s.char) {
					m.next.add(in.Next, own)
				}
			case Match:
				if s.canMatch {
					copy(result, own)
					if matched, result[1] = true, s.at; !longest {
						stack = stack[:0]
					}
				}
			}
		}
		if len(stack) == 0 {
			m.stack = stack
			return matched
		}
		t := stack[len(stack)-1]
		if stack, state = stack[:len(stack)-1], t.state; t.slot >= 0 {
			own[t.slot] = t.value
		}
	}
}
