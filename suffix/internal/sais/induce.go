package sais

// The suffixes that start with one symbol form a bucket of the array, the
// L-type ones first. Within it, they are in the order of the suffixes that
// follow them. So a pass from the left, starting from the ordered LMS suffixes,
// meets each suffix in time to append its L-type predecessor to that one's
// bucket; a pass from the right then does the same for S-type predecessors,
// filling buckets from their ends.
//
// An entry is marked if its predecessor is S-type. The symbol that tells is beside
// the one just read, so each suffix costs one cache miss, not one per pass.
//
// Whether an entry is marked is hard to predict. So each block of the array is
// first filtered, with no branch, for the entries that can matter to the pass: those
// that do, and the empty ones, which the block itself may yet fill.

import (
	"sort"

	"github.com/strand/strand/internal/prefetch"
	"github.com/strand/strand/internal/view"
)

const (
	inductionBlock = 1 << 14
	reach          = 96      // how far beyond the current entry the kernels read
	searchedBucket = 1 << 10 // suffixes that take as long to count as a search for their end
)

// induce turns the m ordered LMS suffixes in sa[:m] into the suffix array.
func (l *level[S, I]) induce(m int) {
	text, sa, n := l.text, l.sa, len(l.sa)
	tables := l.spare[:2*l.alphabet+1]
	clear(tables)
	starts, next := tables[:l.alphabet+1], tables[l.alphabet+1:]
	countSymbols(text, starts)
	countsToStarts(starts)
	l.spreadLMS(m, starts, next)

	// The last suffix comes first in its bucket: only the empty one follows it.
	copy(next, starts)
	last := I(n - 1)
	if text[n-2] < text[n-1] {
		last = ^last
	}
	sa[next[text[n-1]]] = last
	next[text[n-1]]++
	list := make([]uint16, reach+min(n, inductionBlock)+reach)[reach:] // the kernels read past either end
	for from := 0; from < n; from += min(inductionBlock, n-from) {
		l.progress.part(ordered, inducedL).Report(float64(from) / float64(n))
		block := sa[from:][:min(inductionBlock, n-from)]
		induceL(text, sa, next, block, filter(block, -1, above, list))
	}

	for c, end := range starts[1:] {
		clear(sa[next[c]:end]) // the LMS suffixes will be put back with the other S-type ones
	}
	for to := n; to > 0; to -= inductionBlock {
		l.progress.part(inducedL, 1).Report(float64(n-to) / float64(n))
		block := sa[max(to-inductionBlock, 0):to]
		induceS(text, sa, starts[1:], block, filter(block, 0, atMost, list))
	}
}

// countSymbols adds the number of each symbol to counts.
func countSymbols[S Symbol, I Offset](text []S, counts []I) {
	if view.Width[S]() == 1 && len(text) >= 1024 {
		// With one table, each count in a run of one byte would wait for the last.
		var tables [4][256]I
		for ; len(text) >= 4; text = text[4:] {
			tables[0][byte(text[0])]++
			tables[1][byte(text[1])]++
			tables[2][byte(text[2])]++
			tables[3][byte(text[3])]++
		}
		for c := range 256 {
			counts[c] += tables[0][c] + tables[1][c] + tables[2][c] + tables[3][c]
		}
	}
	for _, c := range text {
		counts[c]++
	}
}

// The two sides of a bound that filter can keep.
const (
	above  = 0
	atMost = -1
)

// filterPortable lists the entries of block[from:] that are on one side of bound,
// and returns their number. Inlined, it would keep its count on the stack.
//
//go:noinline
func filterPortable[I Offset](block []I, from int, bound, side int64, list []uint16) (count int) {
	kept := func(entry I) int { return int(uint64((bound-int64(entry))^side) >> 63) }
	i := from
	for ; i+4 <= len(block); i += 4 {
		entries, out := (*[4]I)(block[i:i+4]), (*[4]uint16)(list[count:count+4])
		out[0] = uint16(i)
		k := kept(entries[0])
		out[k] = uint16(i + 1)
		k += kept(entries[1])
		out[k] = uint16(i + 2)
		k += kept(entries[2])
		out[k] = uint16(i + 3)
		count += k + kept(entries[3])
	}
	for ; i < len(block); i++ {
		list[count] = uint16(i)
		count += kept(block[i])
	}
	return count
}

// spreadLMS moves the LMS suffixes in sa[:m] to the ends of their buckets and
// zeroes the rest of sa. counts is zeroed scratch, an entry per symbol.
func (l *level[S, I]) spreadLMS(m int, starts, counts []I) {
	sa := l.sa
	l.countLMS(sa[:m], counts)
	filled := len(sa)
	for c := len(counts) - 1; m > 0; c-- {
		if count, end := int(counts[c]), int(starts[c+1]); count > 0 {
			clear(sa[end:filled])
			filled = end - count
			copy(sa[filled:end], sa[m-count:m])
			m -= count
		}
	}
	clear(sa[:filled])
}

// countLMS sets counts, which is zeroed, to the number of LMS suffixes that
// start with each symbol. order holds them all, in order.
func (l *level[S, I]) countLMS(order, counts []I) {
	text := l.text
	if len(order) > searchedBucket*len(counts) {
		for len(order) > 0 {
			c := text[order[0]]
			count := sort.Search(len(order), func(i int) bool { return text[order[i]] > c })
			counts[c], order = I(count), order[count:]
		}
		return
	}
	piece := make([]I, min(len(order), pieceWords*64/2))
	for w := 0; w < len(l.lms); w += pieceWords {
		for _, p := range listPiece(l.lms, w, piece) {
			counts[text[p]]++
		}
	}
}

// induceLPortable visits the listed entries of a block of sa. next holds
// the first free slot of each bucket.
func induceLPortable[S Symbol, I Offset](text []S, sa, next, block []I, list []uint16) {
	prefetchListed(text, block, list[:min(prefetch.Window, len(list))])
	for len(list) > 0 {
		batch := list[:min(prefetch.Window, len(list))]
		list = list[len(batch):]
		prefetchListed(text, block, list[:min(prefetch.Window, len(list))])
		visitL(text, sa, next, block, batch)
	}
}

func visitL[S Symbol, I Offset](text []S, sa, next, block []I, list []uint16) {
	for _, i := range list {
		p := int(block[i]) - 1
		var c S
		switch {
		case p > 0:
			c = text[p]
			p ^= int((int64(text[p-1]) - int64(c)) >> 63)
		case p == 0:
			c = text[0]
		default:
			continue
		}
		slot := next[c]
		next[c] = slot + 1
		sa[slot] = I(p)
	}
}

// induceSPortable visits the listed entries of a block of sa, last first,
// and removes their marks. next holds the end of the free slots of each bucket.
func induceSPortable[S Symbol, I Offset](text []S, sa, next, block []I, list []uint16) {
	prefetchListed(text, block, list[max(len(list)-prefetch.Window, 0):])
	for len(list) > 0 {
		batch := list[max(len(list)-prefetch.Window, 0):]
		list = list[:len(list)-len(batch)]
		prefetchListed(text, block, list[max(len(list)-prefetch.Window, 0):])
		visitS(text, sa, next, block, batch)
	}
}

func visitS[S Symbol, I Offset](text []S, sa, next, block []I, list []uint16) {
	for k := len(list) - 1; k >= 0; k-- {
		entry := &block[list[k]]
		p := int(^*entry) - 1
		if p < 0 {
			continue
		}
		*entry = ^*entry
		c := text[p]
		if p > 0 {
			p ^= ^int((int64(c) - int64(text[p-1])) >> 63)
		}
		slot := next[c] - 1
		next[c] = slot
		sa[slot] = I(p)
	}
}

// prefetchListed starts loading the text at up to prefetch.Window listed entries. A
// store into a bucket might change the next entry, so the processor would not
// read ahead by itself.
func prefetchListed[S Symbol, I Offset](text []S, block []I, list []uint16) {
	var room [prefetch.Window]I
	before := room[:len(list)]
	for k, i := range list {
		before[k] = unmarked(block[i]) - 1
	}
	prefetch.Elements(text, before)
}

// countsToStarts replaces each count by the sum of those before it.
func countsToStarts[I view.Integer](counts []I) {
	var sum I
	for i, count := range counts {
		counts[i] = sum
		sum += count
	}
}
