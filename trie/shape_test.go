package trie

import (
	"math/bits"
	"testing"
)

// checkShape checks the invariants that the costs rest on.
func checkShape(t *testing.T, d dictionary) {
	t.Helper()
	switch d := d.(type) {
	case *Map[int]:
		checkFork(t, d, &d.root, 0)
	case *Ternary[int]:
		for queue := []*node[int]{&d.root}; len(queue) > 0; queue = queue[1:] {
			n, before := queue[0], len(queue)
			queue = n.next.appendSiblings(queue)
			if got, want := height(n.next), bits.Len(uint(len(queue)-before)); got != want {
				t.Fatalf("%d siblings are %d high, want %d", len(queue)-before, got, want)
			}
		}
	}
}

func height(n *node[int]) int {
	if n == nil {
		return 0
	}
	return 1 + max(height(n.less), height(n.greater))
}

func checkFork(t *testing.T, m *Map[int], f *fork[int], level int) {
	count := 0
	if f.isKey {
		count++
	}
	for i, c := range f.children {
		var keys int
		last := c.lead()
		if c.fork != nil {
			checkFork(t, m, c.fork, level+1)
			keys = m.finger.count(c.fork, level+1)
		} else {
			keys = c.bucket.len()
			last = c.bucket.last
		}
		if count += keys; keys == 0 || c.lead() > 0 && f.index(c.lead()-1) != i-1 || f.index(c.lead()) != i || f.index(last) != i {
			t.Fatalf("child %d of %q, with %d keys from %q to %q, is misfiled", i, f.label, keys, c.lead(), last)
		}
	}
	if count != m.finger.count(f, level) || f.index(0xFF) != len(f.children)-1 || len(f.label) > maxText {
		t.Fatalf("fork %q counts %d keys of %d, and %d children of %d", f.label, f.count, count, f.index(0xFF)+1, len(f.children))
	}
}

func TestSortedInsertionStaysBalanced(t *testing.T) {
	forBoth(t, func(t *testing.T, of func(...string) dictionary) {
		checkShape(t, of(everyByte()...))
		checkShape(t, of(numbers(5000)...))
	})
}
