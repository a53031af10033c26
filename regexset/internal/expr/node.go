// Package expr parses regular expressions into the one small tree that every
// engine of package regexset reads.
//
// A character is what package regexp steps over: a valid UTF-8 sequence, or else
// one byte, which counts as U+FFFD.
package expr

import "math"

// An Op is the kind of a [Node].
type Op uint8

// The kinds of node.
const (
	Char      Op = iota // one character of Class
	Assert              // no character, where Look holds
	Concat              // each Sub in turn; with none, the empty string
	Alternate           // one Sub, preferring the earlier
	Repeat              // Sub[0], from Min to Max times
	Capture             // Sub[0], remembered as Group
)

// Unbounded is the count or length that has no limit.
const Unbounded = math.MaxInt32

// A Node is a part of an expression. It never changes, so trees share nodes.
type Node struct {
	Op       Op
	Lazy     bool // a Repeat prefers fewer
	Look     Look
	Class    *Class
	Sub      []*Node
	Min, Max int
	Group    int

	Shortest, Longest int     // characters in a match
	Size              int     // nodes, once counted repeats are written out
	Bytes             ByteSet // that can start any character of a match
	height            int
}

// NewConcat returns the node that matches each of subs in turn.
func NewConcat(subs ...*Node) *Node {
	if len(subs) == 1 {
		return subs[0]
	}
	n := &Node{Op: Concat, Sub: subs, Size: 1}
	for _, sub := range subs {
		n.Shortest, n.Longest = Add(n.Shortest, sub.Shortest), Add(n.Longest, sub.Longest)
		n.hold(sub)
	}
	return n
}

// NewRepeat returns the node that matches sub from least to most times.
func NewRepeat(sub *Node, least, most int, lazy bool) *Node {
	copies := most
	if most == Unbounded {
		copies = least
	}
	return &Node{
		Op: Repeat, Sub: []*Node{sub}, Min: least, Max: most, Lazy: lazy,
		Shortest: multiply(sub.Shortest, least), Longest: multiply(sub.Longest, most),
		Size: Add(multiply(sub.Size, max(copies, 1)), 1), Bytes: sub.Bytes, height: sub.height + 1,
	}
}

func newAlternate(subs []*Node) *Node {
	if len(subs) == 1 {
		return subs[0]
	}
	n := &Node{Op: Alternate, Sub: subs, Shortest: Unbounded, Size: 1}
	for _, sub := range subs {
		n.Shortest, n.Longest = min(n.Shortest, sub.Shortest), max(n.Longest, sub.Longest)
		n.hold(sub)
	}
	return n
}

func (n *Node) hold(sub *Node) {
	n.Size, n.Bytes, n.height = Add(n.Size, sub.Size), n.Bytes.Union(sub.Bytes), max(n.height, sub.height+1)
}

func newCapture(sub *Node, group int) *Node {
	return &Node{
		Op: Capture, Sub: []*Node{sub}, Group: group,
		Shortest: sub.Shortest, Longest: sub.Longest, Size: Add(sub.Size, 1), Bytes: sub.Bytes, height: sub.height + 1,
	}
}

func newChar(ranges []Range) *Node {
	class := newClass(ranges)
	return &Node{Op: Char, Class: class, Shortest: 1, Longest: 1, Size: 1, Bytes: class.First}
}

func newAssert(look Look) *Node { return &Node{Op: Assert, Look: look, Size: 1} }

// Add returns a+b, or [Unbounded] if that is less.
func Add(a, b int) int { return int(min(int64(a)+int64(b), Unbounded)) }

func multiply(a, b int) int { return int(min(int64(a)*int64(b), Unbounded)) }

// FirstBytes returns the bytes that can start a match of n that is not empty.
func (n *Node) FirstBytes() (set ByteSet) {
	if n.Op == Char {
		return n.Class.First
	}
	for _, sub := range n.Sub {
		set = set.Union(sub.FirstBytes())
		if n.Op == Concat && sub.Shortest > 0 {
			break
		}
	}
	return set
}

// StartsWith reports whether every match of n starts where look holds. It may
// say no when that is true but not plain from the tree.
func (n *Node) StartsWith(look Look) bool {
	switch n.Op {
	case Assert:
		return n.Look&^look == 0
	case Concat:
		for _, sub := range n.Sub {
			if sub.StartsWith(look) {
				return true
			}
			if sub.Longest > 0 {
				break
			}
		}
	case Alternate:
		for _, sub := range n.Sub {
			if !sub.StartsWith(look) {
				return false
			}
		}
		return true
	case Repeat:
		return n.Min > 0 && n.Sub[0].StartsWith(look)
	case Capture:
		return n.Sub[0].StartsWith(look)
	}
	return false
}
