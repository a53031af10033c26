package trie

import (
	"iter"
	"strings"
)

// A Map is an ordered map from strings to values of type V: a radix trie with
// compressed paths. The zero Map is empty and ready to use. A Map must not be
// copied after its first use.
type Map[V any] struct {
	root    fork[V]
	spares  tablePool[V]
	finger  finger[V]
	changes uint64 // how often a key came or went
}

// Len returns the number of keys, in O(1) time.
func (m *Map[V]) Len() int { return m.root.count }

// Get returns the value of key and whether it is there, in O(k) time.
func (m *Map[V]) Get(key string) (V, bool) { return deref(m.root.find(key)) }

// Put sets the value of key, in O(k) time. It keeps no reference to key.
func (m *Map[V]) Put(key string, value V) {
	// The hashes, which an insertion needs anyway, show most new keys to be new.
	if b, depth, _ := m.root.descend(key); b == nil || b.mayHave(probeFor(key[depth:])) {
		if old := m.root.find(key); old != nil {
			*old = value
			return
		}
	}
	m.finger.lift()
	m.root.insert(key, value, &m.spares)
	m.spares.fit(m.Len())
	m.changes++
}

// Delete removes key and reports whether it was there, in O(k) time. The Map's
// memory shrinks with its keys.
func (m *Map[V]) Delete(key string) bool {
	rest := m.finger.moveTo(&m.root, key)
	if m.finger.end().find(rest) == nil {
		return false
	}
	m.finger.remove(rest)
	m.spares.fit(m.Len())
	m.changes++
	return true
}

// All yields every key and its value in byte order, in time linear in the keys.
func (m *Map[V]) All() iter.Seq2[string, V] { return m.From("") }

// Backward is [Map.All] in reverse order.
func (m *Map[V]) Backward() iter.Seq2[string, V] { return selected(m, selection{backward: true}) }

// From yields the keys not less than key, in byte order, after O(k) time.
func (m *Map[V]) From(key string) iter.Seq2[string, V] { return selected(m, selection{bound: key}) }

// WithPrefix yields the keys that start with prefix, in byte order, after O(k) time.
func (m *Map[V]) WithPrefix(prefix string) iter.Seq2[string, V] {
	return selected(m, withPrefix(prefix))
}

// CountPrefix returns the number of keys that start with prefix, in O(k) time.
func (m *Map[V]) CountPrefix(prefix string) int {
	f, level := &m.root, 0
	for ; prefix != ""; level++ {
		next := f.childFor(prefix[0])
		if next.bucket != nil {
			return len(next.bucket.withPrefix(new(slotList), prefix))
		}
		if f = next.fork; f == nil {
			return 0
		}
		n := min(len(prefix), len(f.label))
		if prefix[:n] != f.label[:n] {
			return 0
		}
		prefix = prefix[n:]
	}
	return m.finger.count(f, level)
}

// Prefixes yields the keys that text starts with, shortest first, in O(k) time
// altogether. They are substrings of text.
func (m *Map[V]) Prefixes(text string) iter.Seq2[string, V] { return prefixes(m, text) }

// LongestPrefix returns the longest key that text starts with, in O(k) time.
func (m *Map[V]) LongestPrefix(text string) (key string, value V, ok bool) {
	m.eachPrefix(text, func(k string, v V) bool {
		key, value, ok = k, v, true
		return true
	})
	return key, value, ok
}

// Wildcard yields the keys that match pattern, in byte order. A dot matches any
// one character. A backslash makes the next character stand for itself; a last
// one is just a backslash.
//
// It takes O(k) time, plus time linear in the number of different prefixes of
// keys that match the start of pattern.
func (m *Map[V]) Wildcard(pattern string) iter.Seq2[string, V] { return selected(m, wildcard(pattern)) }

// Near yields the keys whose [edit.Distance] from key is at most limit, in byte order.
//
// It takes O(k) time, plus O(1 + min(k, limit)) for each different prefix of a
// key that is within limit of the start of key. That is amortized: repeated
// searches, by Near or [Map.Wildcard], index the parts of the Map that they visit
// most, in about three bytes for each key at each of up to six levels.
func (m *Map[V]) Near(key string, limit int) iter.Seq[Match[V]] { return near(m, key, limit) }

func (m *Map[V]) version() *uint64 { return &m.changes }

func (m *Map[V]) eachPrefix(text string, yield func(string, V) bool) {
	f, depth := &m.root, 0
	for (!f.isKey || yield(text[:depth], f.value)) && depth < len(text) {
		rest := text[depth:]
		next := f.childFor(rest[0])
		if b := next.bucket; b != nil {
			for _, i := range b.prefixesOf(make([]slot, 0, 16), rest) {
				if e := &b.slots[i]; !yield(text[:depth+int(e.size)], e.value) {
					break
				}
			}
			return
		}
		if f = next.fork; f == nil || !strings.HasPrefix(rest, f.label) {
			return
		}
		depth += len(f.label)
	}
}

func deref[V any](p *V) (value V, ok bool) {
	if p == nil {
		return value, false
	}
	return *p, true
}
