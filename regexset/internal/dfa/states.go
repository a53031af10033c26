// Package dfa runs an automaton as a lazy DFA: a state is a list of the NFA's
// states, and each transition is worked out when a text first takes it.
//
// It reads characters, not bytes, so that invalid UTF-8 means what it does to
// package regexp; ASCII takes one lookup a byte. An assertion needs the character
// after it, so a match is seen one character late, as a mark on that transition.
//
// Memory is capped. A full DFA starts afresh, and if its states were used too
// little to repay their making, it declines the next searches, which the caller
// hands to package nfa.
package dfa

import (
	"slices"

	"github.com/strand/strand/regexset/internal/expr"
	"github.com/strand/strand/regexset/internal/nfa"
)

const (
	// worthwhileUse is the bytes that a DFA must read for each transition that it
	// makes. One costs a few times what a step of the NFA does.
	worthwhileUse = 4
	// restPerTransition is the bytes declined for each transition made in vain.
	restPerTransition = 64
	stateOverhead     = 32 // bytes, for its record and its share of the index
)

// A Cache holds the DFAs of one goroutine.
type Cache struct {
	MaxBytes     int // of states in all
	MaxBytesEach int // in one DFA

	bytes   int
	dfas    []*DFA
	visited nfa.Visited
	stack   []uint32
	threads []uint32
}

// A DFA is the part of a deterministic automaton that has been needed so far.
type DFA struct {
	program *Program
	cache   *Cache
	longest bool // a match does not end the threads of lower priority
	stride  int  // columns in a row

	// table has a row for each state, which is known by that row's offset. An entry
	// is the next state, negated if a match ends before the character, or 0 if unknown.
	// After an unused row come the dead state, and for each context an idle state,
	// in which no match is under way.
	table    []int32
	states   []state
	threads  []uint32 // of all states, end to end
	index    []int32  // a hash table of the states' numbers
	anchored [expr.Contexts]int
	memo     *columnMemo

	bytes, held int   // of its states, and the most that they have been, whose room it keeps
	made, read  int64 // transitions and bytes since the DFA started afresh
	rest        int64 // bytes still to decline
}

type state struct {
	from, to int32 // its threads, by priority, before any step that reads nothing
	before   expr.Context
	restarts bool // a new thread starts at each character
}

const deadRow, firstIdleRow, firstFreeRow = 1, 2, 2 + int(expr.Contexts)

// New returns an empty DFA for p that lives in c.
func (c *Cache) New(p *Program, longest bool) *DFA {
	d := &DFA{program: p, cache: c, longest: longest, stride: len(p.members)}
	c.dfas = append(c.dfas, d)
	return d
}

// begin makes the rows that every DFA has.
func (d *DFA) begin() {
	d.states = append(d.states, state{}, state{})
	for c := range expr.Contexts {
		d.states = append(d.states, state{before: c, restarts: true})
	}
	d.table = append(d.table, make([]int32, firstFreeRow*d.stride)...)
	d.charge(firstFreeRow * d.stateBytes(0))
}

func (d *DFA) stateBytes(threads int) int { return 4*(d.stride+threads) + stateOverhead }

func (d *DFA) charge(bytes int) {
	if d.bytes += bytes; d.bytes > d.held {
		d.cache.bytes += d.bytes - d.held
		d.held = d.bytes
	}
}

// forget drops the states, and decides whether to rest.
func (d *DFA) forget() {
	if d.read < worthwhileUse*d.made {
		d.rest = restPerTransition * d.made
	}
	d.bytes = 0
	d.table, d.states, d.threads = d.table[:0], d.states[:0], d.threads[:0]
	clear(d.index)
	d.anchored, d.made, d.read = [expr.Contexts]int{}, 0, 0
}

// makeRoom sees that bytes more will fit, and reports whether d kept its states.
func (d *DFA) makeRoom(bytes int) (kept bool) {
	switch c := d.cache; {
	case c.bytes+max(d.bytes+bytes-d.held, 0) > c.MaxBytes:
		for _, other := range c.dfas {
			other.forget()
			other.table, other.states, other.threads, other.index, other.memo = nil, nil, nil, nil, nil
			other.held = 0
		}
		c.bytes = 0
	case d.bytes+bytes > c.MaxBytesEach:
		d.forget()
	default:
		return true
	}
	d.begin()
	return false
}

// start returns the state in which a search begins after the given context.
func (d *DFA) start(before expr.Context, anchored bool) int {
	if len(d.states) == 0 && d.makeRoom(firstFreeRow*d.stateBytes(0)) {
		d.begin()
	}
	before = d.program.contexts[before]
	if !anchored {
		return (firstIdleRow + int(before)) * d.stride
	}
	if d.anchored[before] == 0 {
		d.cache.threads = append(d.cache.threads[:0], d.program.Start)
		s, _ := d.intern(d.cache.threads, before, false)
		d.anchored[before] = s
	}
	return d.anchored[before]
}

// transition works out the entry of the table for a state and a column.
func (d *DFA) transition(from, column int) int {
	c, p, s := d.cache, d.program, d.states[from/d.stride]
	char, after := p.members[column], expr.Edge
	if column != edgeColumn {
		after = expr.ContextOf(char)
	}
	stack, next, matched := c.stack[:0], c.threads[:0], false
	if s.restarts {
		stack = append(stack, p.Start)
	}
	for _, pc := range slices.Backward(d.threads[s.from:s.to]) {
		stack = append(stack, pc)
	}
	c.visited.Reset(p.Program)
	for len(stack) > 0 {
		pc := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for c.visited.Add(pc) {
			switch in := &p.Insts[pc]; in.Op {
			case nfa.Jump, nfa.Save:
				pc = in.Next
			case nfa.Split:
				stack, pc = append(stack, in.Arg), in.Next
			case nfa.Assert:
				if in.Look.Holds(s.before, after) {
					pc = in.Next
				}
			case nfa.Char:
				if column != edgeColumn && in.Class.Has(char) {
					next = append(next, in.Next)
				}
			case nfa.Match:
				if matched = true; !d.longest {
					stack = stack[:0]
				}
			}
		}
	}
	if d.longest {
		slices.Sort(next) // priority means nothing, so equal sets should be one state
	}
	c.stack, c.threads = stack, next
	d.made++
	to, kept := d.intern(slices.Compact(next), p.contexts[after], s.restarts && !matched && column != edgeColumn)
	if matched {
		to = -to
	}
	if kept {
		d.table[from+column] = int32(to)
	}
	return to
}

// intern returns the state with these threads, and whether the older states were kept.
func (d *DFA) intern(threads []uint32, before expr.Context, restarts bool) (offset int, kept bool) {
	switch {
	case len(threads) > 0:
	case restarts:
		return (firstIdleRow + int(before)) * d.stride, true
	default:
		return deadRow * d.stride, true
	}
	if len(d.index) <= 2*len(d.states) {
		d.index = make([]int32, max(64, 2*len(d.index)))
		for number := firstFreeRow; number < len(d.states); number++ {
			s := d.states[number]
			*d.place(d.threads[s.from:s.to], s.before, s.restarts) = int32(number)
		}
	}
	place := d.place(threads, before, restarts)
	if *place != 0 {
		return int(*place) * d.stride, true
	}
	bytes := d.stateBytes(len(threads))
	if kept = d.makeRoom(bytes); !kept {
		if d.index == nil {
			d.index = make([]int32, 64)
		}
		place = d.place(threads, before, restarts)
	}
	d.charge(bytes)
	*place, offset = int32(len(d.states)), len(d.table)
	d.states = append(d.states, state{from: int32(len(d.threads)), to: int32(len(d.threads) + len(threads)), before: before, restarts: restarts})
	d.threads = append(d.threads, threads...)
	d.table = append(d.table, make([]int32, d.stride)...)
	return offset, kept
}

// place returns the entry of the index that holds such a state, or else should.
func (d *DFA) place(threads []uint32, before expr.Context, restarts bool) *int32 {
	hash := uint64(before)
	for _, pc := range threads {
		hash = (hash + uint64(pc) + 1) * 0x9E3779B97F4A7C15
		hash ^= hash >> 32
	}
	for ; ; hash++ {
		place := &d.index[hash&uint64(len(d.index)-1)]
		if *place == 0 {
			return place
		}
		if s := d.states[*place]; s.before == before && s.restarts == restarts && slices.Equal(d.threads[s.from:s.to], threads) {
			return place
		}
	}
}
