package trie

import (
	"strings"

	"github.com/strand/strand/internal/symbol"
)

// insert adds a key that is not there yet. f is the root.
func (f *fork[V]) insert(rest string, value V, spares *tablePool[V]) {
	signature := signatureOf(rest)
	for f.count++; rest != ""; f.count++ {
		f.noteAdded(signature, rest[0])
		next := f.makeWay(rest, spares)
		if b := next.bucket; b != nil {
			b.reserve(1, spares)
			b.insert(rest, signature, value)
			return
		}
		f = next.fork
		rest = rest[len(f.label):]
	}
	f.isKey, f.signature, f.value = true, signature, value
}

// makeWay returns the child that is to take rest: a bucket that it fits, or a
// fork whose label it starts with.
func (f *fork[V]) makeWay(rest string, spares *tablePool[V]) child[V] {
	c := rest[0]
	for {
		i, here := f.index(c), f.childFor(c)
		if here.fork != nil && here.lead() == c {
			if shared := symbol.SharedBytes(rest, here.fork.label); shared < len(here.fork.label) {
				f.children[i].fork = here.fork.cut(shared)
			}
			return f.children[i]
		}
		b := here.bucket
		if b != nil && i >= 0 && b.fits(rest) {
			return here
		}
		if b == nil || i < 0 || b.last < c {
			return f.open(i+1, rest)
		}
		if low, high := b.split(spares); low != nil {
			f.children[i].bucket = low
			f.add(i+1, high.first, child[V]{bucket: high})
		} else if b.first == c { // otherwise last was stale, and split has mended it
			f.children[i] = child[V]{fork: b.burst(spares)}
		}
	}
}

// open is makeWay for a rest that falls in the gap before child i.
func (f *fork[V]) open(i int, rest string) child[V] {
	if i < len(f.children) {
		if next := f.children[i]; next.bucket != nil && next.bucket.fits(rest) {
			f.setLead(i, rest[0])
			return next
		}
	}
	var fresh child[V]
	if len(rest) > maxText {
		fresh.fork = newFork[V](rest[:maxText], 0)
	} else {
		fresh.bucket = new(bucket[V])
	}
	f.add(i, rest[0], fresh)
	return fresh
}

// cut returns a new parent for f, which takes the first n bytes of its label.
func (f *fork[V]) cut(n int) *fork[V] {
	parent := newFork[V](f.label[:n], f.count)
	f.setLabel(f.label[n:])
	parent.add(0, f.label[0], child[V]{fork: f})
	return parent
}

// burst returns a fork with the keys of b, which must all have the same lead.
func (b *bucket[V]) burst(spares *tablePool[V]) *fork[V] {
	f := &fork[V]{count: b.len()}
	b.each("", func(suffix string, _ uint32, _ V) {
		if f.label == "" {
			f.label = strings.Clone(suffix)
		}
		f.label = f.label[:symbol.SharedBytes(f.label, suffix)]
	})
	f.setLabel(f.label)
	rest := b.emptyFor(b.len(), spares)
	b.each("", func(suffix string, signature uint32, value V) {
		if suffix == f.label {
			f.isKey, f.signature, f.value = true, signature, value
		} else {
			rest.insert(suffix[len(f.label):], signature, value)
		}
	})
	rest.text = trimmed(rest.text)
	spares.give(b.table)
	if rest.len() > 0 {
		f.add(0, rest.first, child[V]{bucket: rest})
	}
	return f
}
