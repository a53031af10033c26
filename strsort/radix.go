package strsort

// This is a most-significant-first radix sort with very wide digits.
//
// A comparison sort follows two pointers for each of its n log n comparisons. Here
// a round follows each pointer of a group once, and packs what it finds into one
// word: a digit in the high bits, and the string's place in the group in the low
// ones. The words are sorted as plain integers, with no pointers and few branches,
// and the strings are then moved once. Each run of equal digits is a new group.
//
// The digit is one of three kinds:
//
//   - byBytes: the next bytes, as many as the place leaves room for, up to 7;
//   - byLength: where zero padding tied strings that end with strings that go on
//     with zero bytes, the length;
//   - byPivot: where bytes did little to split a group, how far each string agrees
//     with one picked at random, and on which side it falls. This skips a shared
//     prefix of any length in one round, even if only most strings share it.
//
// A string moves on by the bytes that a round reads of it, which gives the O(D).
// Sorting a group's words costs each of them about log(group/run), and those
// terms add up to log n.

import (
	"math/bits"
	"math/rand/v2"
	"runtime"
)

const (
	shortInput = 12 // up to here, sorting is cheaper than allocating
	smallGroup = 3  // up to here, insertion is cheaper than a round
	lookAhead  = 64 // strings fetched from memory at once
)

type digitKind uint8

const (
	byBytes digitKind = iota
	byLength
	byPivot
)

// A group is a range of the items whose keys share depth bytes.
type group struct {
	start, end int
	depth      int
	kind       digitKind // how to split it
	limit      int       // for byLength: the keys agree, if padded, up to this length
}

// A round is the splitting of one group.
type round struct {
	group
	shift uint   // the bits of a word that hold the place
	pivot string // for byPivot: without the shared bytes
}

// A sorter's slices are equally long. A group uses only its own range of each,
// so groups can be sorted side by side.
type sorter[E any] struct {
	items  []E
	spare  []E
	words  []uint64
	stable bool
	crew   crew
}

func radixSort[E any](items []E, stable bool, workers int) {
	s := sorter[E]{items, make([]E, len(items)), make([]uint64, len(items)), stable, newCrew(workers, len(items))}
	s.sort(group{end: len(items)})
}

func (s *sorter[E]) sort(g group) {
	// Looping on a run of over half the group keeps the stack logarithmic.
	for g.end-g.start > smallGroup {
		r := round{group: g, shift: uint(bits.Len(uint(g.end - g.start - 1)))}
		switch g.kind {
		case byBytes:
			r.limit = g.depth + int(64-r.shift)/8
		case byPivot:
			r.pivot = keyOf(&s.items[g.start+rand.IntN(g.end-g.start)])[g.depth:]
			r.pivot = r.pivot[:min(uint64(len(r.pivot)), 1<<(62-r.shift))]
		}
		if s.crew.shares(g.end - g.start) {
			g = s.splitTogether(r)
			continue
		}
		s.pack(&r, g.start, g.end)
		sortWords(s.words[g.start:g.end], s.ties(&r), nil)
		s.gather(&r, g.start, g.end)
		copy(s.items[g.start:g.end], s.spare[g.start:g.end])
		g = s.sortRuns(&r, g.start, g.end)
	}
	insertionSort(s.items[g.start:g.end], g.depth)
}

// ties returns the bits of the words that need not be put in order.
func (s *sorter[E]) ties(r *round) uint64 {
	if s.stable {
		return 0
	}
	return 1<<r.shift - 1
}

// pack fills words[start:end].
func (s *sorter[E]) pack(r *round, start, end int) {
	items, words := s.items[start:end], s.words[start:end]
	place, depth := uint64(start-r.start), r.depth
	switch r.kind {
	case byBytes:
		mask := ^uint64(0) << (64 - 8*(r.limit-depth))
		for i := range items {
			if i%lookAhead == 0 && len(items) > lookAhead {
				fetch(items[i:min(i+lookAhead, len(items))], depth)
			}
			words[i] = eightBytes(keyOf(&items[i]), depth)&mask | (place + uint64(i))
		}
	case byLength:
		for i := range items {
			words[i] = uint64(min(len(keyOf(&items[i])), r.limit)-depth)<<r.shift | (place + uint64(i))
		}
	case byPivot:
		for i := range items {
			if i%lookAhead == 0 && len(items) > lookAhead {
				fetch(items[i:min(i+lookAhead, len(items))], depth)
			}
			words[i] = pivotDigit(keyOf(&items[i])[depth:], r.pivot)<<r.shift | (place + uint64(i))
		}
	}
}

// pivotDigit orders keys by where they leave the pivot. With p = len(pivot) and
// n shared bytes, it is n for a key up to and including the pivot, and 2p+1-n for
// a key above it.
func pivotDigit(key, pivot string) uint64 {
	n := commonPrefix(key, pivot)
	if n < len(key) && (n == len(pivot) || key[n] > pivot[n]) {
		return 2*uint64(len(pivot)) + 1 - uint64(n)
	}
	return uint64(n)
}

// gather fills spare[start:end] with the items that the sorted words name.
func (s *sorter[E]) gather(r *round, start, end int) {
	items, spare, mask := s.items[r.start:r.end], s.spare[start:end], uint64(1)<<r.shift-1
	for i, word := range s.words[start:end] {
		spare[i] = items[word&mask]
	}
}

// sortRuns sorts the runs of equal digits in [start, end), except that it returns
// one that is over half of the round's group.
func (s *sorter[E]) sortRuns(r *round, start, end int) (major group) {
	words, shift, fetched := s.words[:end], r.shift&63, start
	if r.end-r.start <= lookAhead {
		fetched = end
	}
	for next := start + 1; next < end; next++ {
		digit := words[next-1] >> shift
		if words[next]>>shift != digit {
			continue
		}
		first := next - 1
		for next < end && words[next]>>shift == digit {
			next++
		}
		run, open := s.run(r, first, next)
		if !open {
			continue
		}
		if next > fetched && next-first <= lookAhead {
			from := max(first, fetched)
			fetched = min(from+lookAhead, end)
			fetch(s.items[from:fetched], run.depth)
		}
		if next-first > (r.end-r.start)/2 {
			major = run
		} else {
			s.sort(run)
		}
	}
	return major
}

// run returns the group that a run of equal digits makes, and false if its keys
// are known to be equal.
func (s *sorter[E]) run(r *round, start, end int) (g group, open bool) {
	g = group{start: start, end: end, depth: r.limit}
	word := s.words[start]
	switch r.kind {
	case byBytes:
		if byte(word>>(64-8*(r.limit-r.depth))) != 0 {
			if end-start > (r.end-r.start)/2 {
				g.kind = byPivot
			}
			return g, true
		}
		shortest, longest := len(keyOf(&s.items[start])), 0
		for i := start; i < end; i++ {
			n := len(keyOf(&s.items[i]))
			shortest, longest = min(shortest, n), max(longest, n)
		}
		if shortest < r.limit {
			g.depth, g.kind, g.limit = shortest, byLength, r.limit
		} else if end-start > (r.end-r.start)/2 {
			g.kind = byPivot
		}
		return g, longest > g.depth
	case byLength:
		return g, r.depth+int(word>>r.shift) == r.limit
	default:
		digit, p := word>>r.shift, uint64(len(r.pivot))
		g.depth = r.depth + int(min(digit, 2*p+1-digit))
		return g, digit != p
	}
}

// fetch brings the bytes of items near depth into the cache. Its loads wait on
// nothing, so their misses overlap, which they would not between hard branches.
func fetch[E any](items []E, depth int) {
	var sum byte
	for i := range items {
		if key := keyOf(&items[i]); len(key) > 0 {
			over := len(key) - 1 - depth
			sum += key[depth+over&(over>>63)]
		}
	}
	runtime.KeepAlive(sum)
}
