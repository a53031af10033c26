package suffix

// If a suffix shares h symbols with its predecessor in the array, the suffix
// one further on in the text shares at least h-1 with its own. So the lengths
// at every 32nd position, found in text order, take linear time in all, and
// bound those between them from below (the sparse Φ method: Kärkkäinen, Manzini
// and Puglisi, 2009). The table of samples is small enough for the cache, and
// short prefixes do not even need it, which leaves one miss per suffix.

import (
	"encoding/binary"
	"math/bits"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/view"
)

// LCP returns the lengths of the common prefixes of neighbours in sa, the
// suffix array of text: lcp[0] is 0, and lcp[i] compares sa[i-1] and sa[i].
//
// It takes O(n) time and n/32 entries of memory beside the result. It panics if
// text and sa differ in length.
func LCP[I int32 | int64](text []byte, sa []I) []I { return TokenLCP(text, sa) }

// TokenLCP is [LCP] for the result of [TokenArray], at the same cost.
func TokenLCP[I int32 | int64, E Token](text []E, sa []I) []I {
	if len(text) != len(sa) {
		panic("suffix: the text and its suffix array differ in length")
	}
	return neighbourPrefixes(text, sa)
}

const (
	sampleStep = 32
	lcpBatch   = 32
)

// neighbourPrefixes returns the LCP array. If room is not nil, it returns the
// length at which the suffix at p is cut off.
func neighbourPrefixes[I offset, E Token](text []E, sa []I) []I {
	n := len(sa)
	lcp := hugepage.Make[I](n)
	if n == 0 {
		return lcp
	}
	memory, width := view.Memory(text), view.Width[E]()
	// extend returns the common prefix of two suffixes, given that it is at least known.
	extend := func(p, q, known int) int {
		limit := n - max(p, q)
		if known >= limit {
			return limit
		}
		return known + matchLength(memory[(p+known)*width:(p+limit)*width], memory[(q+known)*width:])/width
	}

	samples := hugepage.Make[I]((n-1)/sampleStep + 1)
	for i, p := range sa[1:] {
		if p%sampleStep == 0 {
			samples[p/sampleStep] = sa[i]
		}
	}
	known := 0
	for i, before := range samples {
		if i%lcpBatch == 0 {
			prefetch(text, batchAt(samples, i+lcpBatch))
		}
		if p := i * sampleStep; p == int(sa[0]) {
			known = 0
		} else {
			known = extend(p, int(before), max(known-sampleStep, 0))
		}
		samples[i] = I(known)
	}

	for i := 1; i < n; i++ {
		if i%lcpBatch == 0 {
			prefetch(text, batchAt(sa, i+lcpBatch))
		}
		p, q := int(sa[i]), int(sa[i-1])
		if max(p, q)*width+headSize <= len(memory) {
			if h := matchHead((*[headSize]byte)(memory[p*width:]), (*[headSize]byte)(memory[q*width:])); h < headSize {
				lcp[i] = I(h / width)
				continue
			}
		}
		lcp[i] = I(extend(p, q, max(int(samples[p/sampleStep])-p%sampleStep, 0)))
	}
	return lcp
}

func batchAt[I offset](s []I, i int) []I {
	s = s[min(i, len(s)):]
	return s[:min(lcpBatch, len(s))]
}

const headSize = 32

// matchHead returns the length of the common prefix of a and b, without a branch.
func matchHead(a, b *[headSize]byte) int {
	equal := func(i int) int {
		return bits.TrailingZeros64(binary.LittleEndian.Uint64(a[i:]) ^ binary.LittleEndian.Uint64(b[i:]))
	}
	// A word's count is 64 only if it is all equal, and then the next one's adds to it.
	n0, n1, n2, n3 := equal(0), equal(8), equal(16), equal(24)
	return (n0 + -(n0>>6)&(n1+-(n1>>6)&(n2+-(n2>>6)&n3))) >> 3
}

// matchLength returns the length of the common prefix of a and b.
func matchLength(a, b []byte) int {
	n := min(len(a), len(b))
	i := 0
	for ; i+8 <= n; i += 8 {
		if differ := binary.LittleEndian.Uint64(a[i:]) ^ binary.LittleEndian.Uint64(b[i:]); differ != 0 {
			return i + bits.TrailingZeros64(differ)/8
		}
	}
	for i < n && a[i] == b[i] {
		i++
	}
	return i
}
