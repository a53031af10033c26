package trie

// A bucket is a hash table, so a listing has to sort it. It packs bits of each
// head with its slot into an integer, which sorts many times faster than a string.

import (
	"slices"

	"github.com/strand/strand/internal/intsort"
)

const (
	slotBits = 8
	highBits = 54 // of a head, which fit in an integer beside the slot
	fewSlots = 3  // up to here, insertion is quicker than packing
)

func (b *bucket[V]) compare(i, j slot) int {
	other := b.slots[j].head
	return b.slots[i].compare(b.text, other, other.tailIn(b.text))
}

// sort puts slots in the order of their suffixes.
func (b *bucket[V]) sort(list []slot) {
	if len(list) <= fewSlots {
		b.insertionSort(list)
		return
	}
	words := make([]uint64, len(list), bucketKeys)
	for k, i := range list {
		words[k] = pack(b.slots[i].high>>(64-highBits), i)
	}
	sortPacked(words, list)
	for start, end := nextTie(words, 0); start < end; start, end = nextTie(words, end) {
		b.sortTied(words[start:end], list[start:end])
	}
}

// sortTied is sort for slots whose heads have the same highBits, with words as scratch.
func (b *bucket[V]) sortTied(words []uint64, list []slot) {
	if len(list) <= fewSlots {
		b.insertionSort(list)
		return
	}
	for k, i := range list {
		h := &b.slots[i].head
		words[k] = pack(h.high<<highBits>>(highBits-32)|uint64(h.low), i)
	}
	sortPacked(words, list)
	for start, end := nextTie(words, 0); start < end; start, end = nextTie(words, end) {
		slices.SortFunc(list[start:end], b.compare)
	}
}

func pack(bits uint64, i slot) uint64 { return intsort.Min + bits<<slotBits + uint64(i) }

// sortPacked sorts words, and puts their slots in list.
func sortPacked(words []uint64, list []slot) {
	intsort.Sort(words, 0)
	for k, word := range words {
		list[k] = slot(word)
	}
}

// nextTie returns the first run, from there on, of words that differ only in the
// slot. It is empty if there is none.
func nextTie(words []uint64, from int) (start, end int) {
	for end = from + 1; end < len(words); end++ {
		if bits := words[end-1] >> slotBits; words[end]>>slotBits == bits {
			for start = end - 1; end < len(words) && words[end]>>slotBits == bits; {
				end++
			}
			return start, end
		}
	}
	return 0, 0
}

func (b *bucket[V]) insertionSort(list []slot) {
	for k := 1; k < len(list); k++ {
		for j := k; j > 0 && b.less(list[j], list[j-1]); j-- {
			list[j], list[j-1] = list[j-1], list[j]
		}
	}
}

func (b *bucket[V]) less(i, j slot) bool {
	x, y := &b.slots[i], &b.slots[j]
	if x.high != y.high {
		return x.high < y.high
	}
	if x.low != y.low {
		return x.low < y.low
	}
	return b.compare(i, j) < 0
}
