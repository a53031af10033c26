package keys

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/strand/strand/multi/internal/raw"
)

// An Entry is a key in a sorted sequence of keys.
type Entry struct {
	Key    Ref
	Length uint32
	Shared uint32 // bytes in the prefix that it shares with the key before
}

// Sorted returns the keys in byte order, and equal ones in the order of the list.
// It takes time linear in their total length.
func (l *List) Sorted() []Entry {
	entries := make([]Entry, l.Len())
	for i := range entries {
		entries[i].Key = Ref(i + 1)
	}
	// Many lists come sorted.
	if !l.compareNeighbours(entries) {
		for i, item := range l.radixSort() {
			entries[i].Key = item.key
		}
		l.compareNeighbours(entries)
	}
	return entries
}

// InListOrder returns distinct entries in the order of the list, in which their bytes
// are read without cache misses. It may return entries itself.
func (l *List) InListOrder(entries []Entry) []Entry {
	if slices.IsSortedFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Key, b.Key) }) {
		return entries
	}
	listed := make([]Entry, l.Len())
	for _, e := range entries {
		listed[e.Key-1] = e
	}
	return slices.DeleteFunc(listed, func(e Entry) bool { return e.Key == 0 })
}

// compareNeighbours sets Length and Shared, or reports that the keys are out of order.
func (l *List) compareNeighbours(entries []Entry) bool {
	var previous []byte
	for i := range entries {
		key := l.Key(entries[i].Key)
		shared := SharedPrefix(previous, key)
		if shared < len(previous) && (shared == len(key) || key[shared] < previous[shared]) {
			return false
		}
		entries[i].Length, entries[i].Shared, previous = uint32(len(key)), uint32(shared), key
	}
	return true
}

// SharedPrefix returns the length of the longest common prefix of two keys of a list.
func SharedPrefix(a, b []byte) int {
	most := min(len(a), len(b))
	for at := 0; at < most; at += 8 {
		if differs := raw.Load(a, at) ^ raw.Load(b, at); differs != 0 {
			return min(at+bits.TrailingZeros64(differs)/8, most)
		}
	}
	return most
}

// UsualPrefix returns about how long a prefix most of the entries share.
func (l *List) UsualPrefix(entries []Entry) int {
	var pairs [8]int
	for i := range pairs {
		at := len(entries) / 2 / len(pairs) * i
		pairs[i] = SharedPrefix(l.Key(entries[at].Key), l.Key(entries[at+len(entries)/2].Key))
	}
	slices.Sort(pairs[:])
	return pairs[len(pairs)/4]
}

// An item's word has the next seven bytes of its key, the first on top, and then
// how many bytes are left, up to eight. So words compare as the keys do.
type item struct {
	word uint64
	key  Ref
}

// radixSort sorts by seven bytes at a time, and then each run of equal words by the next seven.
func (l *List) radixSort() []item {
	items, spare := make([]item, l.Len()), make([]item, l.Len())
	for i := range items {
		items[i].key = Ref(i + 1)
	}
	type run struct{ from, to, depth int }
	for pending := []run{{to: len(items)}}; len(pending) > 0; {
		r := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for i := r.from; i < r.to; i++ {
			key := l.Key(items[i].key)
			left := min(len(key)-r.depth, 8)
			items[i].word = bits.ReverseBytes64(raw.Load(key, r.depth)&(1<<(8*min(left, 7))-1)) | uint64(left)
		}
		sortWords(items[r.from:r.to], spare)
		for from, to := r.from, r.from; from < r.to; from = to {
			for to < r.to && items[to].word == items[from].word {
				to++
			}
			if to-from > 1 && byte(items[from].word) == 8 {
				pending = append(pending, run{from: from, to: to, depth: r.depth + 7})
			}
		}
	}
	return items
}

// sortWords is a stable radix sort, on the top eight bits that differ.
func sortWords(items, spare []item) {
	const few = 32
	if len(items) <= few {
		for i := 1; i < len(items); i++ {
			x, j := items[i], i
			for ; j > 0 && items[j-1].word > x.word; j-- {
				items[j] = items[j-1]
			}
			items[j] = x
		}
		return
	}
	var differs uint64
	for _, x := range items {
		differs |= x.word ^ items[0].word
	}
	if differs == 0 {
		return
	}
	shift := uint(max(bits.Len64(differs)-8, 0)) & 63
	var cursors [256]uint32
	for _, x := range items {
		cursors[byte(x.word>>shift)]++
	}
	var total uint32
	for b, count := range cursors {
		cursors[b], total = total, total+count
	}
	for _, x := range spare[:copy(spare, items)] {
		cursor := &cursors[byte(x.word>>shift)]
		items[*cursor] = x
		*cursor++
	}
	var from uint32
	for _, to := range cursors {
		if to-from > 1 {
			sortWords(items[from:to], spare)
		}
		from = to
	}
}
