// Package backtrack matches an expression by trying its choices in order, within
// a budget of work.
//
// Real expressions are literals and runs of a class, with few true choices: the
// next byte settles most, and a run whose class cannot start what follows is never
// given back. So one instruction here does a whole literal or run, and most matches
// are a single pass that finds the groups too. The program is a few cache lines and
// needs no warming, which suits thousands of rules that are each tried seldom.
// Where choices do multiply, the budget runs out and the caller turns to a DFA.
package backtrack

import (
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/strand/strand/regexset/internal/expr"
)

type op uint8

const (
	opMatch      op = iota
	opLiteral       // the bytes literals[a:b]
	opChars         // a character of each of classes[a:b]
	opPossessive    // from a to b characters of class, as many as there are
	opGreedy        // the same, but it may give some back
	opLazy          // the same, as few as will do
	opSplit         // next, or else a
	opAssert        // the look a
	opSave          // the position goes in slot a
)

type inst struct {
	op    op
	stop  int16 // if not negative, the one character that class lacks
	next  int32
	a, b  int32
	class *expr.Class
	// first holds the bytes at which this instruction can lead to a match. At the
	// end of the text, any instruction may.
	first *expr.ByteSet
}

// A Program is a compiled expression. It is safe for concurrent use.
type Program struct {
	start                    int32
	atTextStart, atLineStart bool
	insts                    []inst
	literals                 []byte
	classes                  []*expr.Class
	// leadingRun is the unbounded run with which every match starts, if there is one.
	// If no match starts at some place, then none starts later in the same run.
	leadingRun *inst
}

// Shared holds one copy of each set of bytes for many programs, so that those stay in
// the processor's cache. The zero value is ready, and safe for concurrent use.
type Shared struct {
	mu   sync.Mutex
	sets map[expr.ByteSet]*expr.ByteSet
}

func (s *Shared) intern(set expr.ByteSet) *expr.ByteSet {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.sets == nil {
		s.sets = map[expr.ByteSet]*expr.ByteSet{}
	}
	if s.sets[set] == nil {
		s.sets[set] = new(set)
	}
	return s.sets[set]
}

// Compile returns the program for root. It fails if root has a loop that can match
// nothing, since what package regexp prefers there is not what trying the choices
// in order gives.
func Compile(root *expr.Node, shared *Shared) (p Program, ok bool) {
	if hasEmptyLoop(root) {
		return p, false
	}
	p.atTextStart, p.atLineStart = root.StartsWith(expr.BeginText), root.StartsWith(expr.BeginLine)
	c := compiler{Program: &p, Shared: shared}
	c.start = c.compile(root, c.emit(inst{op: opMatch, first: &expr.AnyByte}))
	c.insts = slices.Clone(c.insts)
	if in := c.skipSaves(c.start); in.class != nil && in.b == expr.Unbounded {
		c.leadingRun = in
	}
	return p, true
}

func hasEmptyLoop(n *expr.Node) bool {
	return n.Op == expr.Repeat && n.Max == expr.Unbounded && n.Sub[0].Shortest == 0 || slices.ContainsFunc(n.Sub, hasEmptyLoop)
}

// A compiler works from the end of an expression to its start, so that each
// instruction knows what follows it.
type compiler struct {
	*Program
	*Shared
}

func (c compiler) emit(in inst) int32 {
	c.insts = append(c.insts, in)
	return int32(len(c.insts) - 1)
}

func (c compiler) skipSaves(pc int32) *inst {
	for c.insts[pc].op == opSave {
		pc = c.insts[pc].next
	}
	return &c.insts[pc]
}

// compile emits n, to be followed by next, and returns its first instruction.
func (c compiler) compile(n *expr.Node, next int32) int32 {
	switch n.Op {
	case expr.Char:
		return c.sequence([]*expr.Node{n}, next)
	case expr.Concat:
		return c.sequence(n.Sub, next)
	case expr.Assert:
		first := c.insts[next].first.Intersect(n.Look.BytesAfter(expr.AnyByte))
		return c.emit(inst{op: opAssert, a: int32(n.Look), next: next, first: c.intern(first)})
	case expr.Capture:
		return c.save(2*n.Group, c.compile(n.Sub[0], c.save(2*n.Group+1, next)))
	case expr.Alternate:
		rest := c.compile(n.Sub[len(n.Sub)-1], next)
		for _, sub := range slices.Backward(n.Sub[:len(n.Sub)-1]) {
			rest = c.emit(c.split(c.compile(sub, next), rest, false))
		}
		return rest
	}
	if n.Sub[0].Op == expr.Char {
		return c.run(n, next)
	}
	return c.repeat(n, next)
}

func (c compiler) save(slot int, next int32) int32 {
	return c.emit(inst{op: opSave, a: int32(slot), next: next, first: c.insts[next].first})
}

func (c compiler) split(preferred, other int32, swap bool) inst {
	if swap {
		preferred, other = other, preferred
	}
	first := c.insts[preferred].first.Union(*c.insts[other].first)
	return inst{op: opSplit, next: preferred, a: other, first: c.intern(first)}
}

// sequence emits the nodes in turn, with one instruction for each stretch of characters.
func (c compiler) sequence(nodes []*expr.Node, next int32) int32 {
	for end := len(nodes); end > 0; {
		start, isLiteral := end, true
		for ; start > 0 && nodes[start-1].Op == expr.Char; start-- {
			_, only := nodes[start-1].Class.Only()
			isLiteral = isLiteral && only
		}
		if start == end {
			end--
			next = c.compile(nodes[end], next)
			continue
		}
		in := inst{next: next, first: &nodes[start].Class.First}
		if isLiteral {
			in.op, in.a = opLiteral, int32(len(c.literals))
			for _, n := range nodes[start:end] {
				r, _ := n.Class.Only()
				c.literals = utf8.AppendRune(c.literals, r)
			}
			in.b = int32(len(c.literals))
		} else {
			in.op, in.a = opChars, int32(len(c.classes))
			for _, n := range nodes[start:end] {
				c.classes = append(c.classes, n.Class)
			}
			in.b = int32(len(c.classes))
		}
		next, end = c.emit(in), start
	}
	return next
}

// run emits a repeat of one class.
func (c compiler) run(n *expr.Node, next int32) int32 {
	class, follow := n.Sub[0].Class, *c.insts[next].first
	in := inst{op: opGreedy, stop: onlyOutsider(class), a: int32(n.Min), b: int32(n.Max), class: class, next: next, first: &class.First}
	if n.Min == 0 {
		in.first = c.intern(class.First.Union(follow))
	} else if after := c.skipSaves(next); after.op == opAssert {
		// Within the run, the character before is of the class too.
		follow = follow.Intersect(expr.Look(after.a).BytesAfter(class.First))
	}
	switch {
	case n.Min == n.Max || !class.First.Overlaps(follow):
		in.op = opPossessive
	case n.Lazy:
		in.op = opLazy
	}
	return c.emit(in)
}

// onlyOutsider returns the one character that class lacks, if that is in ASCII, or else -1.
func onlyOutsider(class *expr.Class) int16 {
	if class.Count != utf8.MaxRune {
		return -1
	}
	return int16(slices.Index(class.ASCII[:utf8.RuneSelf], false))
}

// repeat emits a repeat of anything else, by writing out its count.
func (c compiler) repeat(n *expr.Node, next int32) int32 {
	sub, copies, start := n.Sub[0], n.Min, next
	if n.Max == expr.Unbounded {
		first := sub.FirstBytes().Union(*c.insts[next].first)
		start = c.emit(inst{op: opSplit, first: c.intern(first)})
		body := c.compile(sub, start)
		if c.insts[start] = c.split(body, next, n.Lazy); copies > 0 {
			start, copies = body, copies-1
		}
	} else {
		for range n.Max - n.Min {
			start = c.emit(c.split(c.compile(sub, start), next, n.Lazy))
		}
	}
	for range copies {
		start = c.compile(sub, start)
	}
	return start
}
