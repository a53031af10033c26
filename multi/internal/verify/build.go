package verify

import (
	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// New returns a trie of the entries, which are sorted and distinct, in expected
// time linear in their total length. They are taken for a dictionary of Chinese or
// Japanese if the given number are single characters of three bytes.
func New(list keys.List, entries []keys.Entry, characters int, level cpu.Level) *Trie {
	t := &Trie{list: list, level: level}
	b := builder{list: &t.list, lastNode: uint32(list.Len()), edges: make([]edge, 0, len(entries)+len(entries)/2)}
	for i := range t.rootStep {
		t.rootStep[i] = 1
	}
	dictionary := level >= cpu.AVX2 && wantsCharacters(&list, entries, characters)
	for len(entries) > 0 {
		n := sharing(entries, 1)
		root := branch{entries: entries[:n], step: stepFor(entries[:n], 0), first: true}
		first := list.Key(entries[0].Key)[0]
		if dictionary && first&0xF0 == 0xE0 {
			root.step, root.exact = characterBytes, true
		}
		t.rootStep[first], entries = uint8(root.step), entries[n:]
		b.grow(root)
	}
	first := 0
	for i := range b.edges {
		if b.edges[i].hashed&isFirst != 0 {
			b.edges[i].hashed &^= isFirst
			b.edges[first], b.edges[i] = b.edges[i], b.edges[first]
			first++
		}
	}
	t.first, t.later = place(b.edges[:first]), place(b.edges[first:])
	if dictionary {
		t.characters = newCharacterTable(b.edges[:first])
	}
	return t
}

// An edge is a slot that has no place yet, and the bytes of its label that its parent hashes.
type edge struct {
	slot   slot
	hashed uint64
}

// isFirst marks an edge of Trie.first, in the byte that no label fills.
const isFirst = 1 << 63

// A branch is a node whose children are still to be made.
type branch struct {
	entries     []keys.Entry // the keys that go on below it
	node        uint32
	depth, step int
	exact       bool // its labels are just the step, and lead to no tail
	first       bool // its edges go in Trie.first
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
	if parent.exact {
		depth = parent.depth + parent.step
	}
	label := raw.Load(b.list.Key(first.Key), parent.depth)
	child, kind := branch{node: uint32(first.Key), depth: depth, first: parent.exact && isCharacter(label)}, terminal
	switch {
	case int(first.Length) == depth:
		child.entries = entries[1:]
	case len(entries) == 1 && !parent.exact:
		kind = tail
	default:
		b.lastNode++
		child.entries, child.node, kind = entries, b.lastNode, inner
	}
	if len(child.entries) > 0 {
		child.step = stepFor(child.entries, depth)
		b.pending = append(b.pending, child)
	}
	b.edges = append(b.edges, edge{
		slot:   newSlot(label, depth-parent.depth, child.step, kind, parent.node, child.node),
		hashed: label&lowBytes(parent.step) | isFirst*uint64(raw.Bit(parent.first)),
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
