package tree

import "iter"

// A Node is a node of a [Tree], with the edge that leads to it. Nodes are
// comparable, and valid until the tree next grows.
type Node struct {
	tree  *Tree
	ref   ref
	above int32 // the depth of its parent
}

// Root returns the node of the empty string, in O(1) time.
func (t *Tree) Root() Node { return Node{tree: t} }

// Leaf reports, in O(1) time, whether n is a leaf: its path is a suffix that
// occurs nowhere else.
func (n Node) Leaf() bool { return n.ref < 0 }

// Path returns where the bytes from the root to n occur in the text, in O(1) time.
func (n Node) Path() (start, end int) {
	if n.ref == root {
		return 0, 0
	}
	at, depth := n.tree.path(n.ref)
	return int(at), int(at + depth)
}

// Edge returns where the bytes from n's parent to n occur in the text, in O(1)
// time. They are the last of its path.
func (n Node) Edge() (start, end int) {
	start, end = n.Path()
	return start + int(n.above), end
}

// Children yields the nodes just below n, in the byte order of their edges and in
// O(1) time each.
func (n Node) Children() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		start, end := n.slots()
		for slot := start; slot < end; slot++ {
			if !yield(n.child(slot)) {
				return
			}
		}
	}
}

// Walk yields n and all the nodes below it, in the byte order of their paths: each
// before its children. It takes O(1) time for each, and does not recurse.
func (n Node) Walk() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for stack := append(make([]Node, 0, 32), n); len(stack) > 0; {
			top := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; !yield(top) {
				return
			}
			start, end := top.slots()
			for slot := end - 1; slot >= start; slot-- {
				stack = append(stack, top.child(slot))
			}
		}
	}
}

func (n Node) slots() (start, end int) {
	if n.Leaf() || len(n.tree.forks) == 0 {
		return 0, 0
	}
	return n.tree.forks[n.ref].children.slots()
}

func (n Node) child(slot int) Node {
	return Node{tree: n.tree, ref: n.tree.edges.targets[slot], above: n.tree.forks[n.ref].depth}
}
