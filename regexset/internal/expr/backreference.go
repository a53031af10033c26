package expr

import (
	"errors"
	"fmt"
	"slices"
)

var errBackReference = errors.New("a back-reference cannot be matched in linear time")

// maxReferenced is the most characters in a group that may be referred to.
const maxReferenced = 64

// A BackReference is the one kind that takes linear time: \1, to a short group with
// which the line starts, as a log's time stamp does. That group has only a few
// possible values in a line, and each makes an expression with no back-reference.
type BackReference struct {
	Group *Node // what the group holds
	// standIn is in the tree for each \1. It matches whatever the group can, so the
	// tree matches all that the expression does, and more.
	standIn *Node
	anyCase bool
}

// backReference returns the node for a backslash and a digit.
func (p *extendedParser) backReference(digit rune) (*Node, error) {
	if digit != '1' || p.firstGroup == nil || p.firstGroup.Longest > maxReferenced || !isPlain(p.firstGroup.Sub[0]) {
		return nil, fmt.Errorf(`%w: \%c`, errBackReference, digit)
	}
	if p.reference == nil {
		group := p.firstGroup.Sub[0]
		p.reference = &BackReference{Group: group, standIn: NewRepeat(group, 1, 1, false), anyCase: p.flags.IgnoreCase}
	}
	return p.reference.standIn, nil
}

// checkReference returns an error if root refers to a group that is not at its start.
func (p *extendedParser) checkReference(root *Node) error {
	if p.reference != nil && (root.Op != Concat || !root.Sub[0].StartsWith(BeginLine) || root.Sub[1] != p.firstGroup || root.Sub[0].Longest > 0) {
		return fmt.Errorf(`%w: \1`, errBackReference)
	}
	return nil
}

// isPlain reports whether n has no group and no assertion.
func isPlain(n *Node) bool {
	return n.Op != Capture && n.Op != Assert && !slices.ContainsFunc(n.Sub, func(sub *Node) bool { return !isPlain(sub) })
}

// Bind returns root with value in place of the group and of each reference to it.
func (b *BackReference) Bind(root *Node, value []byte) *Node {
	var chars []*Node
	for _, r := range string(value) {
		chars = append(chars, newChar(spellings(r, b.anyCase)))
	}
	return b.replace(root, NewConcat(chars...))
}

func (b *BackReference) replace(n, value *Node) *Node {
	if n == b.standIn {
		return value
	}
	subs := make([]*Node, len(n.Sub))
	for i, sub := range n.Sub {
		subs[i] = b.replace(sub, value)
	}
	switch n.Op {
	case Concat:
		return NewConcat(subs...)
	case Alternate:
		return newAlternate(subs)
	case Repeat:
		return NewRepeat(subs[0], n.Min, n.Max, n.Lazy)
	case Capture:
		if n.Group == 1 {
			return newCapture(value, 1)
		}
		return newCapture(subs[0], n.Group)
	}
	return n
}
