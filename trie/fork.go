package trie

// A Map is a radix trie whose small subtrees are flattened into hash tables, as
// in the HAT-trie of Askitis and Sinha (2007). Nearly all nodes of a plain trie
// lie in those subtrees, so the forks that remain are few enough to stay in the
// cache: a lookup waits for memory once, and the garbage collector sees a few
// pointers for dozens of keys. The price is that a listing sorts each bucket.
//
// The children of a fork divide the next byte's values among them. A child that
// is a fork takes one value, the first byte of its label. A bucket takes a range,
// so that rare bytes share one. A full bucket splits its range in two or, if
// all its keys start alike, bursts into a fork. Deletion undoes both.

import (
	"slices"
	"strings"
	"sync/atomic"
)

// A fork is an inner node of a Map.
type fork[V any] struct {
	children []child[V]
	// step is the label if that is one byte, as most are, and otherwise -1.
	step      int16
	isKey     bool
	signature uint32 // of the key, for when that moves into a bucket
	count     int    // of keys, here and below; see finger.count
	bloom     atomic.Pointer[bloom]
	visits    atomic.Int32 // by searches, while there is no bloom
	// indexes gives for each byte the last child whose lead is at most that, or 0.
	indexes [256]uint8
	label   string // the bytes from the parent to here; empty only at the root
	value   V
}

func newFork[V any](label string, count int) *fork[V] {
	f := &fork[V]{count: count}
	f.setLabel(label)
	return f
}

// setLabel gives f a copy of label, so that no longer string is kept alive.
func (f *fork[V]) setLabel(label string) {
	if len(label) == 1 {
		// The runtime keeps all the strings of one byte in one table, which stays in the cache.
		f.label, f.step = string([]byte{label[0]}), int16(label[0])
	} else {
		f.label, f.step = strings.Clone(label), -1
	}
}

// starts reports whether s, which is not empty, starts with the label.
func (f *fork[V]) starts(s string) bool {
	return f.step == int16(s[0]) || f.step < 0 && strings.HasPrefix(s, f.label)
}

// lead returns the first byte of the label, if it can without fetching that.
func (f *fork[V]) lead() byte {
	if f.step >= 0 {
		return byte(f.step)
	}
	return f.label[0]
}

// A child is a fork or a bucket. It holds at least one key.
type child[V any] struct {
	fork   *fork[V]
	bucket *bucket[V]
}

func (c child[V]) lead() byte {
	if c.fork != nil {
		return c.fork.lead()
	}
	return c.bucket.first
}

// index returns the last child whose lead is at most c, or -1.
func (f *fork[V]) index(c byte) int {
	if i := int(f.indexes[c]); i > 0 || len(f.children) > 0 && f.children[0].lead() <= c {
		return i
	}
	return -1
}

// setLead records that child i now starts at lead.
func (f *fork[V]) setLead(i int, lead byte) {
	for c := int(lead); c < len(f.indexes) && int(f.indexes[c]) < i; c++ {
		f.indexes[c] = uint8(i)
	}
	for c := int(lead) - 1; i > 0 && int(f.indexes[c]) == i; c-- {
		f.indexes[c]--
	}
}

// add makes c child i, for the bytes from lead on.
func (f *fork[V]) add(i int, lead byte, c child[V]) {
	if i == 0 && len(f.children) > 0 {
		lead = f.children[0].lead() // it is the old first child that gets an index
	}
	if len(f.children) > 0 {
		for c := int(lead); c < len(f.indexes); c++ {
			f.indexes[c]++
		}
	}
	f.children = slices.Insert(withRoom(f.children, 1), i, c)
}

// drop removes child i.
func (f *fork[V]) drop(i int) {
	f.children = trimmed(slices.Delete(f.children, i, i+1))
	for c := len(f.indexes) - 1; int(f.indexes[c]) >= max(i, 1); c-- {
		f.indexes[c]--
	}
}

// childFor returns the only child that could hold keys starting with c. It is
// zero if f has none.
func (f *fork[V]) childFor(c byte) child[V] {
	if i := int(f.indexes[c]); i < len(f.children) {
		return f.children[i]
	}
	return child[V]{}
}

// descend follows key down from f. It returns the bucket that could hold the key
// and how much of it leads there, or else the key's own fork, or neither.
func (f *fork[V]) descend(key string) (_ *bucket[V], depth int, _ *fork[V]) {
	for uint(depth) < uint(len(key)) {
		c := key[depth]
		i := int(f.indexes[c])
		if i >= len(f.children) {
			return nil, 0, nil
		}
		next := &f.children[i]
		switch f = next.fork; {
		case f == nil:
			return next.bucket, depth, nil
		case f.step == int16(c):
			depth++
		case f.step >= 0 || !strings.HasPrefix(key[depth:], f.label):
			return nil, 0, nil
		default:
			depth += len(f.label)
		}
	}
	if !f.isKey {
		return nil, 0, nil
	}
	return nil, 0, f
}

// find returns the value of the key that goes on from f with rest, or nil.
func (f *fork[V]) find(rest string) *V {
	b, depth, f := f.descend(rest)
	if b != nil {
		if e := b.find(rest[depth:]); e != nil {
			return &e.value
		}
	} else if f != nil {
		return &f.value
	}
	return nil
}
