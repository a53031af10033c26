// Package tree is a suffix tree that grows as text is appended, by Ukkonen's
// algorithm (1995).
//
// Pick it when queries and new text alternate, or to walk the tree itself. For a
// text that is complete, package suffix builds several times faster, takes a
// fraction of the memory, and counts without visiting the occurrences.
//
// Any byte is data: there is no sentinel. So a suffix that also occurs earlier
// in the text has no leaf, and ends part of the way to another's. Queries allow
// for that. Below, n is the length of the text and m that of the pattern.
package tree

import (
	"bytes"
	"errors"
	"iter"
	"slices"

	"github.com/strand/strand/internal/view"
)

// ErrTooLarge refuses text that would take a tree over 1 GiB of it.
var ErrTooLarge = errors.New("tree: over the suffix tree text limit of 1 GiB")

// maxLen keeps every position and every block number in 32 bits. Tests lower it.
var maxLen = 1 << 30

// A Tree is the suffix tree of the text appended so far. The zero Tree is empty
// and ready to use. Any number of goroutines may query it while none appends.
type Tree struct {
	text  []byte
	forks []fork // the nodes that are not leaves; the root is first
	edges edges

	// The last pending suffixes of the text have no leaf yet. The longest of
	// them ends at the fork active, or on an edge out of it.
	pending int32
	active  ref

	repeatEnd, repeatLen int32 // the greatest that pending has been, and when
}

// A ref is the number of a fork, or ^p for the leaf of the suffix at p.
type ref int32

const root ref = 0

// A fork stands for the text[start:start+depth] that leads to it.
type fork struct {
	start, depth int32
	link         ref // the fork for the same text without its first byte
	children     block
}

// path returns where the text that leads to a node occurs. A leaf's grows with the text.
func (t *Tree) path(r ref) (start, depth int32) {
	if r < 0 {
		return int32(^r), int32(len(t.text)) - int32(^r)
	}
	return t.forks[r].start, t.forks[r].depth
}

// Len returns the length of the text, in O(1) time.
func (t *Tree) Len() int { return len(t.text) }

// Text returns the text, which must not be changed, in O(1) time.
func (t *Tree) Text() []byte { return slices.Clip(t.text) }

// Append adds a copy of text to the end of the tree's. If the whole would be over
// 1 GiB, it adds nothing and returns [ErrTooLarge].
//
// All calls together take O(n) time, and the tree holds up to about 60n bytes.
func (t *Tree) Append(text []byte) error {
	if len(text) > maxLen-len(t.text) {
		return ErrTooLarge
	}
	if t.forks == nil {
		t.forks = make([]fork, 1)
	}
	t.text = slices.Grow(t.text, len(text))
	for _, c := range text {
		t.extend(c)
	}
	return nil
}

// AppendString is [Tree.Append] for a string.
func (t *Tree) AppendString(text string) error { return t.Append(view.Bytes(text)) }

// extend appends c. It gives a leaf to each pending suffix, longest first, until
// it meets one that c has followed before: then c has followed the rest too.
func (t *Tree) extend(c byte) {
	end := int32(len(t.text))
	t.text = append(t.text, c)
	unlinked := root // the fork made by the last step, if any
	for ; t.pending >= 0; t.pending-- {
		start := end - t.pending
		parent, slot := t.descend(start)
		var found bool
		if slot < 0 {
			_, found = t.edges.find(t.forks[parent].children, c)
		} else {
			child := t.edges.targets[slot]
			earlier, _ := t.path(child)
			next := t.text[earlier+t.pending]
			if found = next == c; !found {
				parent = ref(len(t.forks))
				t.forks = extended(t.forks, 1)
				t.forks[parent] = fork{start: earlier, depth: t.pending, children: t.edges.add(block{}, next, child)}
				t.edges.targets[slot] = parent
			}
		}
		if unlinked != root {
			t.forks[unlinked].link, unlinked = parent, root
		}
		if found {
			break
		}
		t.forks[parent].children = t.edges.add(t.forks[parent].children, c, ^ref(start))
		if slot >= 0 {
			unlinked = parent
		}
		t.active = t.forks[t.active].link
	}
	if t.pending++; t.pending > t.repeatLen {
		t.repeatEnd, t.repeatLen = end+1, t.pending
	}
}

// descend moves active down to the last fork on the path of the pending suffix at
// start, skipping whole edges. It returns that fork, and the slot of the edge on
// which the suffix ends, or -1 if it ends at the fork.
func (t *Tree) descend(start int32) (at ref, slot int) {
	for t.forks[t.active].depth < t.pending {
		f := &t.forks[t.active]
		slot, _ = t.edges.find(f.children, t.text[start+f.depth])
		child := t.edges.targets[slot]
		if child < 0 || t.forks[child].depth > t.pending {
			return t.active, slot
		}
		t.active = child
	}
	return t.active, -1
}

// find returns the first node at or below the end of pattern's path, starting
// from a node on that path.
func (t *Tree) find(from ref, pattern []byte) (at ref, ok bool) {
	if len(t.text) == 0 {
		return root, len(pattern) == 0
	}
	at = from
	for at >= 0 && int(t.forks[at].depth) < len(pattern) {
		slot, ok := t.edges.find(t.forks[at].children, pattern[t.forks[at].depth])
		if !ok {
			return root, false
		}
		at = t.edges.targets[slot]
	}
	return at, true
}

// match is find from the root, which also checks the bytes inside the edges.
func (t *Tree) match(pattern []byte) (at ref, ok bool) {
	if at, ok = t.find(root, pattern); !ok || at == root {
		return at, ok
	}
	start, _ := t.path(at)
	return at, bytes.HasPrefix(t.text[start:], pattern)
}

// Contains reports whether pattern occurs in the text, in O(m) time.
func (t *Tree) Contains(pattern []byte) bool {
	_, ok := t.match(pattern)
	return ok
}

// ContainsString is [Tree.Contains] for a string.
func (t *Tree) ContainsString(pattern string) bool { return t.Contains(view.Bytes(pattern)) }

// Count returns the number of occurrences of pattern, overlapping ones included.
// The empty pattern occurs at every offset, and at the end.
//
// It takes O(m + k) time for k occurrences.
func (t *Tree) Count(pattern []byte) int {
	count := 0
	for s := range t.occurrences(pattern) {
		count += s.count
	}
	return count
}

// CountString is [Tree.Count] for a string.
func (t *Tree) CountString(pattern string) int { return t.Count(view.Bytes(pattern)) }

// Locate yields the start of each occurrence that [Tree.Count] counts, in no
// particular order and at the same cost. The tree must not grow meanwhile.
func (t *Tree) Locate(pattern []byte) iter.Seq[int] {
	return func(yield func(int) bool) {
		for s := range t.occurrences(pattern) {
			for i := range s.count {
				if !yield(s.first + i*s.step) {
					return
				}
			}
		}
	}
}

// LocateString is [Tree.Locate] for a string.
func (t *Tree) LocateString(pattern string) iter.Seq[int] { return t.Locate(view.Bytes(pattern)) }

// A series is evenly spaced positions.
type series struct{ first, step, count int }

// occurrences yields a series for each leaf below pattern. The pending suffixes
// are a copy of the text some way before them, so what occurs in that original
// occurs again that much later, and so on for as long as it fits.
func (t *Tree) occurrences(pattern []byte) iter.Seq[series] {
	return func(yield func(series) bool) {
		n := len(t.text)
		if len(pattern) == 0 {
			yield(series{first: 0, step: 1, count: n + 1})
			return
		}
		top, ok := t.match(pattern)
		if !ok {
			return
		}
		original, step := n, 0
		if t.pending > 0 {
			below, _ := t.find(t.active, t.text[n-int(t.pending):])
			start, _ := t.path(below)
			original, step = int(start), n-int(t.pending+start)
		}
		for node := range (Node{tree: t, ref: top}).Walk() {
			if !node.Leaf() {
				continue
			}
			s := series{first: int(^node.ref), step: step, count: 1}
			if s.first >= original {
				s.count += (n - len(pattern) - s.first) / step
			}
			if !yield(s) {
				return
			}
		}
	}
}

// LongestRepeat returns the second occurrence of the longest substring that
// occurs twice, perhaps overlapping itself; of several, the one that is repeated
// first. If no byte repeats, it is empty. It takes O(1) time.
func (t *Tree) LongestRepeat() (start, end int) {
	return int(t.repeatEnd - t.repeatLen), int(t.repeatEnd)
}
