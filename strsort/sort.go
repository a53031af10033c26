// Package strsort sorts strings in byte order, several times faster than a
// comparison sort, because it reads each string's prefix about once.
//
// Pick [Sort], or [SortParallel] to use more cores, or [SortStableFunc] for
// records with a string key. [LSD], [MSD] and [Quick3] are the textbook string
// sorts, for study and comparison; Quick3 is also the one that allocates nothing.
//
// In the costs, n is the number of strings and D is the total length of their
// distinguishing prefixes: the bytes that any sort must read.
package strsort

import (
	"slices"

	"github.com/strand/strand/internal/view"
)

// Text is any string or byte slice.
type Text interface{ ~string | ~[]byte }

// Sort sorts s in byte order. Equal byte slices may change places.
//
// It takes O(D + n log n) expected time on any input, and one pass if s is
// already in order or in reverse order. It needs up to 24 bytes for each
// string, or 32 for each byte slice, and half a megabyte more.
func Sort[T Text](s []T) { SortParallel(s, 1) }

// SortParallel is [Sort] on up to workers cores at once, with the same total
// time, and that half megabyte for each. If workers is below 1 it uses [runtime.GOMAXPROCS].
func SortParallel[T Text](s []T, workers int) {
	switch n := ascendingPrefix(s); {
	case n == len(s):
	case len(s) <= smallGroup:
		insertionSort(s, 0)
	case len(s) <= shortInput:
		sortItems(s, false, 1)
	case len(s)-n <= len(s)/4: // a sorted list, perhaps with additions
		tail := slices.Clone(s[n:])
		SortParallel(tail, workers)
		mergeTail(s, tail)
	case descending(s):
		slices.Reverse(s)
	default:
		sortItems(s, false, workers)
	}
}

// A record is the key of an element and where the element was.
type record struct {
	key   string // first, as keyOf needs
	index int
}

// SortStableFunc sorts s in the byte order of its keys, and keeps elements with
// equal keys in their order. It calls key once for each element; a byte slice
// that key returns must not change during the sort.
//
// It takes O(D + n log n) expected time on any input. It needs a copy of s, up to
// 56 bytes for each element, and half a megabyte more.
func SortStableFunc[E any, T Text](s []E, key func(E) T) {
	records := make([]record, len(s))
	for i, e := range s {
		records[i] = record{key: view.String(key(e)), index: i}
	}
	if ascendingPrefix(records) == len(records) {
		return
	}
	sortItems(records, true, 1)
	unsorted := slices.Clone(s)
	for i, r := range records {
		s[i] = unsorted[r.index]
	}
}

// ascendingPrefix returns how many elements from the first on are in order.
func ascendingPrefix[E any](s []E) int {
	for i := 1; i < len(s); i++ {
		if keyOf(&s[i]) < keyOf(&s[i-1]) {
			return i
		}
	}
	return len(s)
}

// mergeTail merges tail with the start of s, which has room for it at the end.
func mergeTail[E any](s, tail []E) {
	i := len(s) - len(tail) - 1
	for j := len(tail) - 1; j >= 0; j-- {
		for key := keyOf(&tail[j]); i >= 0 && keyOf(&s[i]) > key; i-- {
			s[i+j+1] = s[i]
		}
		s[i+j+1] = tail[j]
	}
}

func descending[E any](s []E) bool {
	for i := 1; i < len(s); i++ {
		if keyOf(&s[i]) > keyOf(&s[i-1]) {
			return false
		}
	}
	return true
}

// insertionSort is a stable sort of a few keys that share depth bytes.
func insertionSort[E any](s []E, depth int) {
	for i := 1; i < len(s); i++ {
		e, rest := s[i], keyOf(&s[i])[depth:]
		j := i
		for ; j > 0 && rest < keyOf(&s[j-1])[depth:]; j-- {
			s[j] = s[j-1]
		}
		s[j] = e
	}
}
