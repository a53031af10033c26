package trie

import (
	"iter"

	"github.com/strand/strand/internal/view"
)

// A Ternary is an ordered map from strings to values of type V: the ternary
// search trie of Bentley and Sedgewick (1997), with a node for each byte. The
// nodes for the bytes that may follow a prefix form a binary search tree, which
// is kept balanced, so a byte takes at most nine comparisons in whatever order
// the keys came.
//
// The zero Ternary is empty and ready to use. A Ternary must not be copied
// after its first use. Each method does and costs what that of [Map] does.
type Ternary[V any] struct {
	root    node[V] // stands for the empty prefix
	changes uint64  // how often a key came or went
}

// A node stands for a prefix of some key.
type node[V any] struct {
	less, greater *node[V] // prefixes that differ in their last byte
	next          *node[V] // prefixes one byte longer
	last          [1]byte
	isKey         bool
	count         int // of keys with this prefix
	value         V
}

// Len returns the number of keys.
func (t *Ternary[V]) Len() int { return t.root.count }

// Get returns the value of key and whether it is there.
func (t *Ternary[V]) Get(key string) (V, bool) { return deref(t.root.find(key)) }

// Put sets the value of key.
func (t *Ternary[V]) Put(key string, value V) {
	if old := t.root.find(key); old != nil {
		*old = value
		return
	}
	n := &t.root
	n.count++
	for i := range len(key) {
		link := n.link(key[i])
		next := *link
		if next != nil {
			next.count++
		} else {
			next = &node[V]{last: [1]byte{key[i]}, count: 1}
			if *link = next; link != &n.next {
				n.rebalance()
			}
		}
		n = next
	}
	n.isKey, n.value = true, value
	t.changes++
}

// Delete removes key and reports whether it was there.
func (t *Ternary[V]) Delete(key string) bool {
	if t.root.find(key) == nil {
		return false
	}
	t.changes++
	n := &t.root
	n.count--
	for i := range len(key) {
		next := *n.link(key[i])
		if next.count--; next.count == 0 {
			n.rebalance()
			return true
		}
		n = next
	}
	var zero V
	n.isKey, n.value = false, zero
	return true
}

// All yields every key and its value in byte order.
func (t *Ternary[V]) All() iter.Seq2[string, V] { return t.From("") }

// Backward is [Ternary.All] in reverse order.
func (t *Ternary[V]) Backward() iter.Seq2[string, V] { return selected(t, selection{backward: true}) }

// From yields the keys not less than key, in byte order.
func (t *Ternary[V]) From(key string) iter.Seq2[string, V] { return selected(t, selection{bound: key}) }

// WithPrefix yields the keys that start with prefix, in byte order.
func (t *Ternary[V]) WithPrefix(prefix string) iter.Seq2[string, V] {
	return selected(t, withPrefix(prefix))
}

// CountPrefix returns the number of keys that start with prefix.
func (t *Ternary[V]) CountPrefix(prefix string) int {
	if n := t.root.descend(prefix); n != nil {
		return n.count
	}
	return 0
}

// Prefixes yields the keys that text starts with, shortest first.
func (t *Ternary[V]) Prefixes(text string) iter.Seq2[string, V] { return prefixes(t, text) }

// LongestPrefix returns the longest key that text starts with.
func (t *Ternary[V]) LongestPrefix(text string) (key string, value V, ok bool) {
	t.eachPrefix(text, func(k string, v V) bool {
		key, value, ok = k, v, true
		return true
	})
	return key, value, ok
}

// Wildcard yields the keys that match pattern, as [Map.Wildcard] defines it.
func (t *Ternary[V]) Wildcard(pattern string) iter.Seq2[string, V] {
	return selected(t, wildcard(pattern))
}

// Near yields the keys within limit edits of key, in byte order.
func (t *Ternary[V]) Near(key string, limit int) iter.Seq[Match[V]] { return near(t, key, limit) }

// link returns where the node for n's prefix and c hangs, or would hang.
func (n *node[V]) link(c byte) **node[V] {
	link := &n.next
	for n = *link; n != nil && n.last[0] != c; n = *link {
		if link = &n.greater; c < n.last[0] {
			link = &n.less
		}
	}
	return link
}

func (n *node[V]) descend(rest string) *node[V] {
	for i := 0; i < len(rest) && n != nil; i++ {
		n = *n.link(rest[i])
	}
	return n
}

func (n *node[V]) find(rest string) *V {
	if n = n.descend(rest); n == nil || !n.isKey {
		return nil
	}
	return &n.value
}

// rebalance rebuilds the search tree below n, without the nodes that have no
// keys left. It has at most 256 nodes, and a change alters only one such tree.
func (n *node[V]) rebalance() { n.next = balanced(n.next.appendSiblings(make([]*node[V], 0, 32))) }

func (n *node[V]) appendSiblings(list []*node[V]) []*node[V] {
	for ; n != nil; n = n.greater {
		if list = n.less.appendSiblings(list); n.count > 0 {
			list = append(list, n)
		}
	}
	return list
}

func balanced[V any](list []*node[V]) *node[V] {
	if len(list) == 0 {
		return nil
	}
	middle := len(list) / 2
	n := list[middle]
	n.less, n.greater = balanced(list[:middle]), balanced(list[middle+1:])
	return n
}

func (t *Ternary[V]) version() *uint64 { return &t.changes }

func (t *Ternary[V]) eachPrefix(text string, yield func(string, V) bool) {
	n := &t.root
	for i := 0; n != nil && (!n.isKey || yield(text[:i], n.value)) && i < len(text); i++ {
		n = *n.link(text[i])
	}
}

func (t *Ternary[V]) traverse(w *walk[V], at place) {
	// A task is to enter a node from its parent's place or, if it has been
	// entered, to visit its key.
	type task struct {
		*node[V]
		at      place
		entered bool
	}
	stack := make([]task, 0, 16)
	// pushSiblings stacks the nodes on the way to the first one due in a search
	// tree. Each brings in its later subtree when its turn comes.
	pushSiblings := func(n *node[V], at place) {
		for first := w.firstByte(at); n != nil; {
			earlier, later := n.sides(w.backward)
			if c := n.last[0]; c != first && (c < first) != w.backward {
				n = later
			} else {
				stack, n = append(stack, task{node: n, at: at}), earlier
			}
		}
	}
	expand := func(n *node[V], at place) {
		if n.isKey && w.backward {
			stack = append(stack, task{node: n, at: at, entered: true})
		}
		pushSiblings(n.next, at)
		if n.isKey && !w.backward {
			w.visit(at, n.value)
		}
	}
	for expand(&t.root, at); len(stack) > 0 && !w.stopped; {
		top := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; top.entered {
			w.visit(top.at, top.value)
			continue
		}
		_, later := top.sides(w.backward)
		pushSiblings(later, top.at)
		switch at, outlook := w.enter(top.at, view.String(top.last[:])); outlook {
		case open:
			expand(top.node, at)
		case closed:
			w.visitEndings(at, top.node)
		case dead:
		}
	}
}

func (n *node[V]) sides(backward bool) (earlier, later *node[V]) {
	if backward {
		return n.greater, n.less
	}
	return n.less, n.greater
}
