package trie

import (
	"slices"
	"strings"

	"github.com/strand/strand/internal/view"
)

const (
	// bucketKeys weighs lookups, which want the forks few enough to stay in the
	// cache, against listings, which sort a bucket each time they come to it.
	// With values of one word, a full table is then just under 4 KiB.
	bucketKeys = 147
	// maxText is the most bytes in a label, a suffix or a bucket's text. It bounds
	// what a change to one key has to move of the others.
	maxText = 8192
	// maxProbedPrefix is the length up to which looking up each prefix of a string
	// is quicker than reading a whole bucket.
	maxProbedPrefix = 32
)

// A bucket holds the suffixes that are left of some keys below a fork. None is
// empty. It is a hash table with linear probing.
type bucket[V any] struct {
	count       int32
	first, last byte   // no suffix has a lead, or first byte, outside these; one has first
	longest     uint16 // no suffix is longer
	table[V]
	text []byte // the tails of the entries, in any order
}

// A slot is an index of a bucket's slots. There are 8/7 of bucketKeys at most,
// and what more the allocator's rounding gives, up to maxSlots.
type slot = uint8

const maxSlots = 255

func (b *bucket[V]) len() int { return int(b.count) }

// home returns the slot at which the search for a suffix starts.
func (b *bucket[V]) home(lead byte, hash uint16) int {
	const golden = 40503 // 2^16 / φ spreads a run of leads evenly
	return int(hash+uint16(lead)*golden) * len(b.slots) >> 16
}

func (b *bucket[V]) after(i int) int {
	if i++; i == len(b.slots) {
		return 0
	}
	return i
}

// find returns the entry of suffix, or nil.
func (b *bucket[V]) find(suffix string) *entry[V] {
	if len(suffix) > maxText {
		return nil
	}
	h, hash := headOf(suffix)
	// Nine keys in ten are within three slots of home. Picking among those with few
	// instructions and no branch lets lookups in a row overlap temptyFor cache misses.
	if i := b.home(h.lead(), hash); h.size <= headSize && i+4 <= len(b.slots) {
		near := (*[4]entry[V])(b.slots[i : i+4])
		e := &near[(bit(near[1].high == h.high)+2*bit(near[2].high == h.high)+3*bit(near[3].high == h.high))&3]
		if e.equal(h) {
			return e
		}
	}
	if i := b.search(h, hash, tailOf(suffix)); i >= 0 {
		return &b.slots[i]
	}
	return nil
}

// search returns the slot of a suffix, or -1.
func (b *bucket[V]) search(h head, hash uint16, tail string) int {
	for i := b.home(h.lead(), hash); b.slots[i].size != 0; i = b.after(i) {
		if e := &b.slots[i]; e.equal(h) && e.tailIn(b.text) == tail {
			return i
		}
	}
	return -1
}

// mayHave is true if a suffix with that lead and hash is there, and seldom otherwise.
func (b *bucket[V]) mayHave(lead byte, hash uint16) bool {
	i := b.home(lead, hash)
	for b.hashes[i] != 0 && b.hashes[i] != hash {
		i = b.after(i)
	}
	return b.hashes[i] != 0
}

func (b *bucket[V]) fits(suffix string) bool {
	return b.count < bucketKeys && len(suffix) <= maxText-len(b.text)
}

// reserve makes sure of slots for n more entries.
func (b *bucket[V]) reserve(n int, spares *tablePool[V]) {
	if n += b.len(); 8*n > 7*len(b.slots) {
		b.resize(n, spares)
	}
}

// insert adds a suffix that fits, has a slot reserved and is not there yet.
func (b *bucket[V]) insert(suffix string, signature uint32, value V) {
	h, hash := headOf(suffix)
	b.add(entry[V]{head: h, value: value}, tailOf(suffix), hash, signature)
}

func (b *bucket[V]) add(e entry[V], tail string, hash uint16, signature uint32) {
	if tail != "" {
		e.tail, b.text = uint16(len(b.text)), append(withRoom(b.text, len(tail)), tail...)
	}
	if b.count++; b.count == 1 {
		b.first, b.last = e.lead(), e.lead()
	}
	b.first, b.last = min(b.first, e.lead()), max(b.last, e.lead())
	b.longest = max(b.longest, e.size)
	b.place(e, hash, signature)
}

func (b *bucket[V]) place(e entry[V], hash uint16, signature uint32) {
	i := b.home(e.lead(), hash)
	for b.hashes[i] != 0 {
		i = b.after(i)
	}
	b.slots[i], b.hashes[i], b.signatures[i] = e, hash, signature
}

// resize moves the entries to a table for n.
func (b *bucket[V]) resize(n int, spares *tablePool[V]) {
	old := b.table
	b.table = spares.take(n)
	for i, hash := range old.hashes {
		if hash != 0 {
			b.place(old.slots[i], hash, old.signatures[i])
		}
	}
	spares.give(old)
}

// remove deletes a suffix that is there, and not the only one.
func (b *bucket[V]) remove(suffix string) {
	h, hash := headOf(suffix)
	hole := b.search(h, hash, tailOf(suffix))
	gone := b.slots[hole].head
	// Entries further on move back, unless that takes them before temptyFor homes.
	for i := b.after(hole); b.slots[i].size != 0; i = b.after(i) {
		if home := b.home(b.slots[i].lead(), b.hashes[i]); uint(i-home) >= uint(i-hole) {
			b.slots[hole], b.hashes[hole], b.signatures[hole], hole = b.slots[i], b.hashes[i], b.signatures[i], i
		}
	}
	b.slots[hole], b.hashes[hole], b.signatures[hole] = entry[V]{}, 0, 0
	if b.count--; 3*b.len() < len(b.slots) {
		b.resize(b.len(), nil)
	}
	if size := len(gone.tailIn(b.text)); size > 0 {
		b.text = trimmed(slices.Delete(b.text, int(gone.tail), int(gone.tail)+size))
		for i := range b.slots {
			if e := &b.slots[i]; e.tail > gone.tail {
				e.tail -= uint16(size)
			}
		}
	}
	if gone.lead() == b.first {
		b.first = b.last
		for i := 0; i < len(b.slots) && b.first != gone.lead(); i++ {
			if e := &b.slots[i]; e.size != 0 {
				b.first = min(b.first, e.lead())
			}
		}
	}
}

// split shares the entries out between two buckets, at the change of lead
// nearest temptyFor middle. If there is only one lead, it sets last and returns nil.
func (b *bucket[V]) split(spares *tablePool[V]) (low, high *bucket[V]) {
	var counts [256]int
	for i := range b.slots {
		if e := &b.slots[i]; e.size != 0 {
			counts[e.lead()]++
		}
	}
	var bound byte
	n, best, below := b.len(), 0, 0
	for c := b.first; c < b.last; c++ {
		if below += counts[c]; min(below, n-below) > min(best, n-best) {
			best, bound = below, c
		}
	}
	if best == 0 {
		b.last = b.first
		return nil, nil
	}
	low, high = b.emptyFor(best, spares), b.emptyFor(n-best, spares)
	for i, e := range b.slots {
		if e.size != 0 && e.lead() <= bound {
			low.add(e, e.tailIn(b.text), b.hashes[i], b.signatures[i])
		} else if e.size != 0 {
			high.add(e, e.tailIn(b.text), b.hashes[i], b.signatures[i])
		}
	}
	spares.give(b.table)
	return low, high
}

// emptyFor returns an empty bucket with room for about n of the entries of b.
func (b *bucket[V]) emptyFor(n int, spares *tablePool[V]) *bucket[V] {
	return &bucket[V]{table: spares.take(n), text: withRoom([]byte(nil), len(b.text)*n/b.len())}
}

// each calls f with every suffix, in no order, after prefix. The string lasts
// only for the call.
func (b *bucket[V]) each(prefix string, f func(suffix string, signature uint32, value V)) {
	suffix := append(make([]byte, 0, 128), prefix...)
	for i := range b.slots {
		if e := &b.slots[i]; e.size != 0 {
			suffix = e.appendTo(suffix[:len(prefix)], b.text)
			f(view.String(suffix), b.signatures[i], e.value)
		}
	}
}

// withPrefix lists in room the slots whose suffixes start with prefix.
func (b *bucket[V]) withPrefix(room *slotList, prefix string) []slot {
	if prefix == "" {
		var n slot
		for i := range b.slots {
			room[n] = slot(i)
			n += slot(bit(b.slots[i].size != 0))
		}
		return room[:n]
	}
	list := room[:0]
	if len(prefix) > maxText {
		return list
	}
	h, _ := headOf(prefix)
	tail := tailOf(prefix)
	for i := range b.slots {
		if e := &b.slots[i]; e.startsWith(h) && (tail == "" || strings.HasPrefix(e.tailIn(b.text), tail)) {
			list = append(list, slot(i))
		}
	}
	return list
}

// prefixesOf appends to an empty list the slots whose suffixes s starts with, shortest first.
func (b *bucket[V]) prefixesOf(list []slot, s string) []slot {
	s = s[:min(len(s), int(b.longest))]
	if len(s) <= maxProbedPrefix {
		for n := 1; n <= len(s); n++ {
			if h, hash := headOf(s[:n]); b.mayHave(s[0], hash) {
				if i := b.search(h, hash, tailOf(s[:n])); i >= 0 {
					list = append(list, slot(i))
				}
			}
		}
		return list
	}
	h, _ := headOf(s)
	for i := range b.slots {
		if e := &b.slots[i]; h.startsWith(e.head) && e.size != 0 && strings.HasPrefix(tailOf(s), e.tailIn(b.text)) {
			list = append(list, slot(i))
		}
	}
	b.sort(list)
	return list
}

// withRoom returns s with capacity for n more elements. It grows by a quarter,
// where append would double the many small slices that make up a Map.
func withRoom[E any](s []E, n int) []E {
	if cap(s)-len(s) >= n {
		return s
	}
	return append(slices.Grow([]E(nil), len(s)+max(n, len(s)/4)), s...)
}

// trimmed returns s, moved to less memory if it fills under half of its own.
func trimmed[E any](s []E) []E {
	if 2*len(s) >= cap(s) {
		return s
	}
	return append([]E(nil), s...)
}
