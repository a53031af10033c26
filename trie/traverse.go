package trie

import (
	"slices"

	"github.com/strand/strand/internal/view"
)

// A mapWalk is a walk through a Map, with its scratch memory.
type mapWalk[V any] struct {
	*walk[V]
	slots   [maxSlots + 1]slot
	sieves  []*sieve // by depth in forks
	ways    []way
	probes  []probe[V]
	touched int // the sum of what is loaded only to fill the cache
}

// A frame is a fork on the path of a walk.
type frame[V any] struct {
	*fork[V]
	at    place
	next  int    // child
	sieve *sieve // nil without a filter
}

func (m *Map[V]) traverse(common *walk[V], root place) {
	w, step := mapWalk[V]{walk: common}, 1
	if w.backward {
		step = -1
	}
	stack := append(make([]frame[V], 0, 8), w.begin(&m.root, root, 0))
	for len(stack) > 0 && !w.stopped {
		top := &stack[len(stack)-1]
		if top.next < 0 || top.next == len(top.children) {
			if stack = stack[:len(stack)-1]; top.isKey && w.backward {
				w.visit(top.at, top.value)
			}
			continue
		}
		c, due := top.children[top.next], top.sieve == nil || top.sieve.due[top.next]
		if top.next += step; !due {
			continue
		}
		if c.bucket != nil {
			w.visitBucket(c.bucket, top.at, top.sieve)
			continue
		}
		switch at, outlook := w.enter(top.at, c.fork.label); outlook {
		case open:
			stack = append(stack, w.begin(c.fork, at, len(stack)))
		case closed:
			w.visitEndings(at, c.fork)
		case dead:
		}
	}
}

// begin starts on a fork that has level forks above it.
func (w *mapWalk[V]) begin(f *fork[V], at place, level int) frame[V] {
	top := frame[V]{fork: f, at: at, next: f.index(w.firstByte(at))}
	if w.filter != nil {
		if len(w.sieves) == level {
			w.sieves = append(w.sieves, new(sieve))
		}
		top.sieve = w.sieves[level]
		w.setSieve(top.sieve, f, at)
	}
	if !w.backward {
		if top.next = max(top.next, 0); f.isKey {
			w.visit(at, f.value)
		}
	}
	return top
}

func (w *mapWalk[V]) visitBucket(b *bucket[V], at place, s *sieve) {
	var due []slot
	if s == nil {
		due = b.withPrefix(w.slots[:0], w.prefix[min(at.depth, len(w.prefix)):])
	} else {
		due = w.sift(b, at, s)
	}
	if at.onBound {
		rest := w.bound[at.depth:min(len(w.bound), at.depth+maxText+1)]
		bound, _ := headOf(rest)
		due = slices.DeleteFunc(due, func(i slot) bool { return (b.slots[i].compare(b.text, bound, tailOf(rest)) < 0) != w.backward })
		// One who seeks, or deletes each key, needs only the first before seeking again.
		if len(due) > 0 {
			first := slices.MinFunc(due, b.compare)
			if w.backward {
				first = slices.MaxFunc(due, b.compare)
			}
			if w.visitEntry(b, at, first); w.stopped {
				return
			}
			due[slices.Index(due, first)], due = due[0], due[1:]
		}
	}
	if b.sort(due); w.backward {
		slices.Reverse(due)
	}
	for k := 0; k < len(due) && !w.stopped; k++ {
		w.visitEntry(b, at, due[k])
	}
	// Whatever comes after a bucket in which the prefix ends lacks that prefix.
	w.stopped = w.stopped || at.depth < len(w.prefix)
}

// visitEntry yields an entry that is within the bound, if the filter wants it.
func (w *mapWalk[V]) visitEntry(b *bucket[V], at place, i slot) {
	e := &b.slots[i]
	w.path, at.onBound = e.appendTo(w.path[:at.depth], b.text), false
	if w.filter == nil {
		w.emit(len(w.path), "", e.value)
		return
	}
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
