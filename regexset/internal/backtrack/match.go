package backtrack

import (
	"bytes"
	"unicode/utf8"

	"github.com/strand/strand/regexset/internal/expr"
)

// What a search returns in place of a position.
const (
	NoMatch = -1
	GaveUp  = -2 // the budget ran out
)

// Work is counted in the time that a run takes over one byte.
const (
	instCost    = 6
	attemptCost = 16
	maxChoices  = 1 << 14 // that are open at once; it bounds the memory
)

const fetchedInsts = 32

// A Machine is the memory of a search. The zero value is ready to use.
type Machine struct {
	// Budget is the work that searches may still do. They notice that it is spent
	// only when they must go back, so they may overdraw it by one pass over the text.
	Budget int
	// Slots, if not empty, gets the start and end of each group of a match, from 1 on.
	// It must hold -1 before, and does again after a search that ends in [NoMatch].
	Slots []int

	choices []choice
	latest  *Program
	fetched byte // keeps the loads of fetch from being optimized away
	fixed   bool // choices may not grow
}

// A choice is a way on that has not been tried.
type choice struct {
	pc int32
	at int // or for opSave, what the slot held
	// bound is for opGreedy the least that at may go back to, and for opLazy the
	// characters that it may still take.
	bound int
}

// Find returns the first match that starts from from to last. If there is none,
// start is the first position that was not ruled out, and end says why.
func (m *Machine) Find(p *Program, text []byte, from, last int) (start, end int) {
	m.fetch(p)
	first := p.insts[p.start].first
	for start = from; start <= last; {
		if p.atLineStart && start > 0 && (p.atTextStart || text[start-1] != '\n') {
			if p.atTextStart {
				return len(text) + 1, NoMatch
			}
			skip := bytes.IndexByte(text[start:last], '\n')
			if skip < 0 {
				return expr.BoundaryFrom(text, last+1), NoMatch
			}
			start += skip + 1
		}
		if start == len(text) || first.Has(text[start]) {
			if end = m.match(p, text, len(text), start, false); end != NoMatch {
				return start, end
			}
			if m.Budget < 0 {
				return start, GaveUp
			}
			if p.leadingRun != nil {
				start, _ = p.leadingRun.span(text, start, expr.Unbounded)
			}
		}
		if start < len(text) && text[start] >= utf8.RuneSelf {
			_, size := utf8.DecodeRune(text[start:])
			start += size - 1
		}
		start++
	}
	return start, NoMatch
}

// fetch asks for the start of a program that is not the last one used. Among
// thousands it is likely out of the cache, and would arrive a line at a time.
func (m *Machine) fetch(p *Program) {
	if p == m.latest {
		return
	}
	m.latest = p
	sum := m.fetched
	for pc := p.start; pc >= max(p.start-fetchedInsts, 0); pc -= 2 {
		sum += byte(p.insts[pc].op)
	}
	if n := len(p.literals); n > 0 {
		sum += p.literals[0] + p.literals[n-1]
	}
	m.fetched = sum
}

// FirstStart returns the first position in text at which a match could start, by its byte alone.
func (p *Program) FirstStart(text []byte) int {
	first := p.insts[p.start].first
	for i, b := range text {
		if first.Has(b) {
			return i
		}
	}
	return len(text)
}

// Attempt is [Machine.MatchAt] for a caller that has no machine. It allocates nothing,
// and so gives up on a match that leaves more than a few choices open.
func Attempt(p *Program, text []byte, start, budget int, slots []int) (end int) {
	if start < len(text) && !p.insts[p.start].first.Has(text[start]) {
		return NoMatch
	}
	var room [10]choice
	m := Machine{Budget: budget, Slots: slots, choices: room[:0], fixed: true}
	return m.match(p, text, len(text), start, false)
}

// MatchAt returns the end of the match that starts at start.
func (m *Machine) MatchAt(p *Program, text []byte, start int) (end int) {
	return m.match(p, text, len(text), start, false)
}

// MatchSpan returns end if text[start:end] is a match.
func (m *Machine) MatchSpan(p *Program, text []byte, start, end int) int {
	return m.match(p, text, end, start, true)
}

// match reads no character past limit and, if toLimit, must read them all.
// Assertions see the whole text.
func (m *Machine) match(p *Program, whole []byte, limit, at int, toLimit bool) int {
	text, insts, pc := whole[:limit], p.insts, p.start
	m.choices = m.choices[:0]
	m.Budget -= attemptCost
	for {
		in := &insts[pc]
		m.Budget -= instCost
		switch in.op {
		case opMatch:
			if !toLimit || at == len(text) {
				return at
			}
			goto fail
		case opLiteral:
			literal := p.literals[in.a:in.b]
			if len(literal) > len(text)-at || text[at] != literal[0] {
				goto fail
			}
			if len(literal) > 1 && string(text[at:at+len(literal)]) != string(literal) {
				m.Budget -= len(literal) / 16
				goto fail
			}
			at += len(literal)
		case opChars:
			from := at
			for _, class := range p.classes[in.a:in.b] {
				if at < len(text) && class.ASCII[text[at]] {
					at++
				} else if size := wideMember(class, text, at); size > 0 {
					at += size
				} else {
					m.Budget -= at - from
					goto fail
				}
			}
			m.Budget -= at - from
		case opPossessive, opGreedy:
			end, count := in.span(text, at, int(in.b))
			if m.Budget -= end - at; count < int(in.a) {
				goto fail
			}
			if in.op == opGreedy && count > int(in.a) {
				least := at + int(in.a)
				if in.a > 0 && (count != end-at || text[at] >= utf8.RuneSelf) {
					least, _ = in.span(text, at, int(in.a))
				}
				if !m.push(choice{pc: pc, at: end, bound: least}) {
					return GaveUp
				}
			}
			at = end
		case opLazy:
			end, count := in.span(text, at, int(in.a))
			if m.Budget -= end - at; count < int(in.a) {
				goto fail
			}
			if at = end; !m.push(choice{pc: pc, at: at, bound: int(in.b - in.a)}) {
				return GaveUp
			}
		case opSplit:
			if at < len(text) && !insts[in.next].first.Has(text[at]) {
				pc = in.a
				continue
			}
			if (at == len(text) || insts[in.a].first.Has(text[at])) && !m.push(choice{pc: pc, at: at}) {
				return GaveUp
			}
		case opAssert:
			if !expr.Look(in.a).HoldsAt(whole, at) {
				goto fail
			}
		case opSave:
			if len(m.Slots) > 0 {
				if !m.push(choice{pc: pc, at: m.Slots[in.a]}) {
					return GaveUp
				}
				m.Slots[in.a] = at
			}
		}
		pc = in.next
		continue

	fail:
		if len(m.choices) == 0 {
			return NoMatch
		}
		if pc, at = m.retreat(insts, text); at < 0 {
			return at
		}
	}
}

func (m *Machine) push(c choice) bool {
	n := len(m.choices)
	if n == cap(m.choices) && !m.grow() {
		return false
	}
	m.choices = m.choices[:n+1]
	m.choices[n] = c
	return true
}

// grow does without append, which would move the memory of [Attempt] to the heap.
func (m *Machine) grow() bool {
	if m.fixed || len(m.choices) >= maxChoices {
		return false
	}
	grown := make([]choice, len(m.choices), max(2*len(m.choices), 64))
	copy(grown, m.choices)
	m.choices = grown
	return true
}

// retreat takes the latest open choice, and returns where to go on. In place of a
// position it may return [NoMatch] or [GaveUp].
func (m *Machine) retreat(insts []inst, text []byte) (pc int32, at int) {
	for ; len(m.choices) > 0; m.choices = m.choices[:len(m.choices)-1] {
		if m.Budget -= instCost; m.Budget < 0 {
			return 0, GaveUp
		}
		c := &m.choices[len(m.choices)-1]
		in := &insts[c.pc]
		follow, at := insts[in.next].first, c.at
		switch in.op {
		case opSplit:
			m.choices = m.choices[:len(m.choices)-1]
			return in.a, at
		case opSave:
			m.Slots[in.a] = at
		case opGreedy:
			for at > c.bound {
				if at--; text[at] >= utf8.RuneSelf {
					_, size := utf8.DecodeLastRune(text[:at+1])
					at -= size - 1
				}
				if follow.Has(text[at]) {
					m.Budget, c.at = m.Budget-(c.at-at), at
					return in.next, at
				}
			}
			m.Budget -= c.at - at
		case opLazy:
			for c.bound > 0 && at < len(text) {
				if in.class.ASCII[text[at]] {
					at++
				} else if size := wideMember(in.class, text, at); size > 0 {
					at += size
				} else {
					break
				}
				if in.b != expr.Unbounded {
					c.bound--
				}
				if at == len(text) || follow.Has(text[at]) {
					m.Budget, c.at = m.Budget-(at-c.at), at
					return in.next, at
				}
			}
			m.Budget -= at - c.at
		}
	}
	return 0, NoMatch
}

// span returns the end and the number of the characters of in.class, at most most,
// that start at text[at]. For a run such as .* or [^"]+ it counts bytes instead,
// which is as good for telling none from some.
func (in *inst) span(text []byte, at, most int) (end, count int) {
	if most == expr.Unbounded {
		if most = len(text); in.stop >= 0 && in.a <= 1 {
			if count = bytes.IndexByte(text[at:], byte(in.stop)); count < 0 {
				count = len(text) - at
			}
			return at + count, count
		}
	}
	ascii := &in.class.ASCII
	for end = at; ; count++ {
		stretch, from := text[:end+min(len(text)-end, most-count)], end
		for uint(end) < uint(len(stretch)) && ascii[stretch[end]] {
			end++
		}
		if count += end - from; end == len(stretch) || stretch[end] < utf8.RuneSelf {
			return end, count
		}
		size := wideMember(in.class, text, end)
		if size == 0 {
			return end, count
		}
		end += size
	}
}

// wideMember returns the size of the character at text[at] if it is in class and
// not in ASCII, or else 0.
func wideMember(class *expr.Class, text []byte, at int) int {
	if at == len(text) || text[at] < utf8.RuneSelf || !class.First.Has(text[at]) {
		return 0
	}
	if r, size := utf8.DecodeRune(text[at:]); class.Has(r) {
		return size
	}
	return 0
}
