package verify

import (
	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// New returns a trie of the entries, which are sorted and distinct, in expected
// time linear in their total length.
func New(list keys.List, entries []keys.Entry, level cpu.Level) *Trie {
	t := &Trie{list: list, level: level}
	b := builder{list: &t.list, lastNode: uint32(list.Len()), edges: make([]edge, 0, len(entries)+len(entries)/2)}
	for i := range t.rootStep {
		t.rootStep[i] = 1
	}
	for len(entries) > 0 {
		n := sharing(entries, 1)
		root := branch{entries: entries[:n], step: stepFor(entries[:n], 0)}
		t.rootStep[list.Key(entries[0].Key)[0]], entries = uint8(root.step), entries[n:]
		b.grow(root)
	}
	t.hash, t.slots = place(b.edges)
	return t
}

// An edge is a slot that has no place yet, and the bytes of its label that its parent hashes.
type edge struct {
	slot   slot
	hashed uint64
}

// A branch is a node whose children are still to be made.
type branch struct {
	entries     []keys.Entry // the keys that go on below it
	node        uint32
	depth, step int
}

type builder struct {
	list     *keys.List
	edges    []edge
	pending  []branch
	lastNode uint32 // inner nodes are numbered after the keys
}

// grow makes everything below a branch.
func (b *builder) grow(root branch) {
	for b.pending = append(b.pending, root); len(b.pending) > 0; {
		parent := b.pending[len(b.pending)-1]
		b.pending = b.pending[:len(b.pending)-1]
		for rest := parent.entries; len(rest) > 0; {
			n := sharing(rest, parent.depth+parent.step)
			b.addChild(&parent, rest[:n])
			rest = rest[n:]
		}
	}
}

// addChild adds the node for the entries that share a parent's step.
func (b *builder) addChild(parent *branch, entries []keys.Entry) {
	first := entries[0]
	depth := min(int(first.Length), parent.depth+maxLabel)
	for _, e := range entries[1:] {
		depth = min(depth, int(e.Shared))
	}
	child, kind := branch{node: uint32(first.Key), depth: depth}, terminal
	switch {
	case int(first.Length) == depth:
		child.entries = entries[1:]
	case len(entries) == 1:
		kind = tail
	default:
		b.lastNode++
		child.entries, child.node, kind = entries, b.lastNode, inner
	}
	if len(child.entries) > 0 {
		child.step = stepFor(child.entries, depth)
		b.pending = append(b.pending, child)
	}
	label := raw.Load(b.list.Key(first.Key), parent.depth)
	b.edges = append(b.edges, edge{
		slot:   newSlot(label, depth-parent.depth, child.step, kind, parent.node, child.node),
		hashed: label & lowBytes(parent.step),
	})
}

// sharing returns how many entries have the first depth bytes of the first.
func sharing(entries []keys.Entry, depth int) int {
	n := 1
	for n < len(entries) && int(entries[n].Shared) >= depth {
		n++
	}
	return n
}

// stepFor returns the longest step from depth that every entry has the bytes for.
func stepFor(entries []keys.Entry, depth int) int {
	step := maxLabel
	for _, e := range entries {
		step = min(step, int(e.Length)-depth)
	}
	return step
}
