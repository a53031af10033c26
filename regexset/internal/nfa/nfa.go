// Package nfa compiles an expression to a Thompson automaton, and simulates it.
//
// The simulation is the engine of last resort: the slowest, but it finds groups
// in O(text × program) time and O(program × groups) memory, whatever the input.
package nfa

import (
	"regexp/syntax"
	"slices"

	"github.com/strand/strand/regexset/internal/expr"
)

// An Op is the kind of an [Inst].
type Op uint8

// The kinds of instruction. All but Fail and Match go on to Next.
const (
	Fail   Op = iota
	Match     // the expression has matched
	Char      // reads a character of Class
	Split     // goes to Arg as well, with lower priority
	Assert    // goes on only where Look holds
	Save      // notes the position in slot Arg
	Jump
)

// An Inst is a state of the automaton.
type Inst struct {
	Op        Op
	Look      expr.Look
	Next, Arg uint32
	Class     *expr.Class
}

// A Program is an automaton. It is safe for concurrent use.
type Program struct {
	Insts []Inst
	Start uint32
}

// Compile returns the automaton of root or, if reversed, of its matches read backwards.
//
// Package syntax lays out the states, because what regexp prefers in a loop that
// can match nothing follows from that layout. Its tree cannot hold our classes
// and assertions, so it is handed a numbered stand-in for each.
func Compile(root *expr.Node, reversed bool) *Program {
	c := compiler{reversed: reversed}
	prog, err := syntax.Compile(c.convert(root).Simplify())
	if err != nil {
		panic("regexset: " + err.Error()) // no simplified tree is refused
	}
	p := &Program{Insts: make([]Inst, len(prog.Inst)), Start: uint32(prog.Start)}
	for pc, in := range prog.Inst {
		out := &p.Insts[pc]
		out.Next = in.Out
		switch in.Op {
		case syntax.InstMatch:
			out.Op = Match
		case syntax.InstAlt:
			out.Op, out.Arg = Split, in.Arg
		case syntax.InstRune1:
			out.Op, out.Class = Char, c.nodes[in.Rune[0]].Class
		case syntax.InstNop:
			out.Op = Jump
		case syntax.InstCapture:
			switch n := c.nodes[in.Arg/2]; {
			case n.Op == expr.Capture:
				out.Op, out.Arg = Save, uint32(2*n.Group)+in.Arg%2
			case in.Arg%2 == 1:
				out.Op = Jump
			case reversed:
				out.Op, out.Look = Assert, n.Look.Reversed()
			default:
				out.Op, out.Look = Assert, n.Look
			}
		}
	}
	return p
}

type compiler struct {
	reversed bool
	nodes    []*expr.Node // by the number of their stand-in
}

func (c *compiler) number(n *expr.Node) int {
	c.nodes = append(c.nodes, n)
	return len(c.nodes) - 1
}

func (c *compiler) convert(n *expr.Node) *syntax.Regexp {
	re := new(syntax.Regexp)
	for _, sub := range n.Sub {
		re.Sub = append(re.Sub, c.convert(sub))
	}
	switch n.Op {
	case expr.Char:
		re.Op, re.Rune = syntax.OpLiteral, []rune{rune(c.number(n))}
	case expr.Assert:
		re.Op, re.Cap, re.Sub = syntax.OpCapture, c.number(n), []*syntax.Regexp{{Op: syntax.OpEmptyMatch}}
	case expr.Capture:
		re.Op, re.Cap = syntax.OpCapture, c.number(n)
	case expr.Alternate:
		re.Op = syntax.OpAlternate
	case expr.Concat:
		if re.Op = syntax.OpConcat; len(n.Sub) == 0 {
			re.Op = syntax.OpEmptyMatch
		}
		if c.reversed {
			slices.Reverse(re.Sub)
		}
	case expr.Repeat:
		if re.Op, re.Min, re.Max = syntax.OpRepeat, n.Min, n.Max; n.Max == expr.Unbounded {
			re.Max = -1
		}
		if n.Lazy {
			re.Flags = syntax.NonGreedy
		}
	}
	return re
}

// A Visited is a set of states that is emptied in constant time.
type Visited struct {
	marks []uint32
	round uint32
}

// Reset empties v, and makes room for the states of p.
func (v *Visited) Reset(p *Program) {
	if v.round++; v.round == 0 || len(v.marks) < len(p.Insts) {
		v.marks, v.round = make([]uint32, max(len(v.marks), len(p.Insts))), 1
	}
}

// Add adds a state, and reports whether it was new.
func (v *Visited) Add(pc uint32) bool {
	isNew := v.marks[pc] != v.round
	v.marks[pc] = v.round
	return isNew
}
