package trie

import (
	"slices"

	"github.com/strand/strand/internal/view"
)

// A mapWalk is a walk through a Map, with its scratch memory.
type mapWalk[V any] struct {
	*walk[V]
	slots      slotList
	picker     *picker[V]
	candidates []candidate // of each fork on the path in turn
}

// A frame is a fork on the path of a walk.
type frame[V any] struct {
	*fork[V]
	at place
	// These count children or, in a walk with a filter, candidates.
	next, end int
}

func (m *Map[V]) traverse(common *walk[V], root place) {
	if w := (mapWalk[V]{walk: common}); w.filter == nil {
		w.list(&m.root, root)
	} else {
		w.picker, w.candidates = new(picker[V]), make([]candidate, 0, 64)
		w.search(&m.root, root)
	}
}

// list is a walk with no filter.
func (w *mapWalk[V]) list(root *fork[V], at place) {
	begin := func(f *fork[V], at place) frame[V] {
		first := f.index(w.firstByte(at))
		if w.backward {
			return frame[V]{fork: f, at: at, next: first, end: -1}
		}
		if f.isKey {
			w.visit(at, f.value)
		}
		return frame[V]{fork: f, at: at, next: max(first, 0), end: len(f.children)}
	}
	step := 1 - 2*bit(w.backward)
	for stack := append(make([]frame[V], 0, 8), begin(root, at)); len(stack) > 0 && !w.stopped; {
		top := &stack[len(stack)-1]
		if top.next == top.end {
			if stack = stack[:len(stack)-1]; top.isKey && w.backward {
				w.visit(top.at, top.value)
			}
			continue
		}
		c := top.children[top.next]
		if top.next += step; c.bucket != nil {
			w.listBucket(c.bucket, top.at)
		} else if at, outlook := w.enter(top.at, c.fork.label); outlook == open {
			stack = append(stack, begin(c.fork, at))
		}
	}
}

func (w *mapWalk[V]) listBucket(b *bucket[V], at place) {
	due := b.withPrefix(&w.slots, w.prefix[min(at.depth, len(w.prefix)):])
	if at.onBound && (w.backward || len(w.bound) > len(w.prefix)) {
		// One who seeks, or deletes each key, needs only the first before seeking again.
		if due = w.withinBound(b, at, due); len(due) > 0 {
			first := slices.MinFunc(due, b.compare)
			if w.backward {
				first = slices.MaxFunc(due, b.compare)
			}
			if w.emitEntries(b, at, []slot{first}); w.stopped {
				return
			}
			due[slices.Index(due, first)], due = due[0], due[1:]
		}
	}
	if b.sort(due); w.backward {
		slices.Reverse(due)
	}
	w.emitEntries(b, at, due)
	// Whatever comes after a bucket in which the prefix ends lacks that prefix.
	w.stopped = w.stopped || at.depth < len(w.prefix)
}

// withinBound returns the slots that are on the wanted side of the bound, which at is on.
func (w *mapWalk[V]) withinBound(b *bucket[V], at place, list []slot) []slot {
	rest := w.bound[at.depth:min(len(w.bound), at.depth+maxText+1)]
	bound, _ := headOf(rest)
	return slices.DeleteFunc(list, func(i slot) bool { return (b.slots[i].compare(b.text, bound, tailOf(rest)) < 0) != w.backward })
}

// emitEntries yields entries that are known to be wanted.
func (w *mapWalk[V]) emitEntries(b *bucket[V], at place, list []slot) {
	path := w.path[:at.depth]
	for _, i := range list {
		e := &b.slots[i]
		key := w.reserve(len(path) + max(int(e.size), headSize))
		if w.deliver(e.appendTo(append(key, path...), b.text), e.value); w.stopped {
			return
		}
	}
}

// search is a walk with a filter, which always goes forward.
func (w *mapWalk[V]) search(root *fork[V], at place) {
	begin := func(f *fork[V], at place, level int) frame[V] {
		first := len(w.candidates)
		if w.pick(f, at, level); f.isKey {
			w.visit(at, f.value)
		}
		return frame[V]{fork: f, at: at, next: first, end: len(w.candidates)}
	}
	for stack := append(make([]frame[V], 0, 8), begin(root, at, 0)); len(stack) > 0 && !w.stopped; {
		top := &stack[len(stack)-1]
		if top.next == top.end {
			stack = stack[:len(stack)-1]
			continue
		}
		w.candidates = w.candidates[:top.end]
		index := w.candidates[top.next].child
		c := top.children[index]
		if c.bucket != nil {
			due := w.slots[:0]
			for ; top.next < top.end && w.candidates[top.next].child == index; top.next++ {
				due = append(due, w.candidates[top.next].slot)
			}
			w.searchBucket(c.bucket, top.at, due)
			continue
		}
		top.next++
		switch at, outlook := w.enter(top.at, c.fork.label); outlook {
		case open:
			stack = append(stack, begin(c.fork, at, len(stack)))
		case closed:
			w.visitEndings(at, c.fork)
		case dead:
		}
	}
}

func (w *mapWalk[V]) searchBucket(b *bucket[V], at place, due []slot) {
	if at.onBound && at.depth < len(w.bound) {
		due = w.withinBound(b, at, due)
	}
	b.sort(due)
	at.onBound = false
	for k := 0; k < len(due) && !w.stopped; k++ {
		e := &b.slots[due[k]]
		w.path = e.appendTo(w.path[:at.depth], b.text)
		switch end, outlook := w.advance(at); outlook {
		case open:
			w.visit(end, e.value)
		case closed:
			if slices.Contains(w.filter.endings(end.characters), view.String(w.path[end.read:])) {
				w.emit(end.depth, "", e.value)
			}
		case dead:
		}
	}
}
