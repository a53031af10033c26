package suffix

// The suffixes that start with one symbol form a bucket of the array, the
// falling ones first. Within it, they are in the order of the suffixes that
// follow them. So a pass from the left, starting from the ordered valleys,
// meets each suffix in time to append its falling predecessor to that one's
// bucket; a pass from the right then does the same for rising predecessors,
// filling buckets from their ends.
//
// An entry is marked if its predecessor rises. The symbol that tells is beside
// the one just read, so each suffix costs one cache miss, not one per pass.

import "math/bits"

// stride is the number of entries in one call of a kernel. Assembly cannot be
// preempted, so it must return now and then.
const stride = 1 << 18

// induce turns the m ordered valleys in sa[:m] into the suffix array.
func (l *level[S, I]) induce(m int) {
	text, sa, n := l.text, l.sa, len(l.sa)
	starts, next := l.table(l.alphabet+1), l.table(l.alphabet)
	for _, c := range text {
		starts[c]++
	}
	countsToStarts(starts)
	l.spreadValleys(m, starts, next)

	// The last suffix comes first in its bucket: only the empty one follows it.
	copy(next, starts)
	last := I(n - 1)
	if text[n-2] < text[n-1] {
		last = ^last
	}
	sa[next[text[n-1]]] = last
	next[text[n-1]]++
	for from := 0; from < n; from += min(stride, n-from) {
		l.progress.part(ordered, fallen).report(float64(from) / float64(n))
		induceFalling(text, sa, next, from, from+min(stride, n-from))
	}

	for to := n; to > 0; to -= stride {
		l.progress.part(fallen, 1).report(float64(n-to) / float64(n))
		induceRising(text, sa, starts[1:], max(to-stride, 0), to)
	}
}

// spreadValleys moves the valleys in sa[:m] to the ends of their buckets and
// zeroes the rest of sa. counts is zeroed scratch, an entry per symbol.
func (l *level[S, I]) spreadValleys(m int, starts, counts []I) {
	text, sa := l.text, l.sa
	for w, word := range l.valleys {
		for ; word != 0; word &= word - 1 {
			counts[text[w*64+bits.TrailingZeros64(word)]]++
		}
	}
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

// induceFallingPortable scans sa[from:to] upwards. next holds the first free
// slot of each bucket.
func induceFallingPortable[S symbol, I offset](text []S, sa, next []I, from, to int) {
	for i := from; i < to; i++ {
		p := sa[i] - 1
		if sa[i] <= 0 {
			continue
		}
		c := text[p]
		if p > 0 {
			p ^= signMask(I(text[p-1]) - I(c))
		}
		slot := next[c]
		next[c] = slot + 1
		sa[slot] = p
	}
}

// induceRisingPortable scans sa[from:to] downwards and removes its marks. next
// holds the end of the free slots of each bucket.
func induceRisingPortable[S symbol, I offset](text []S, sa, next []I, from, to int) {
	for i := to - 1; i >= from; i-- {
		p := ^sa[i]
		if p < 0 {
			continue
		}
		sa[i] = p
		p--
		c := text[p]
		if p > 0 {
			p ^= ^signMask(I(c) - I(text[p-1]))
		}
		slot := next[c] - 1
		next[c] = slot
		sa[slot] = p
	}
}
