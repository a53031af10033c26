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
	chars "github.com/strand/strand/internal/symbol"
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
	lcp := hugepage.Make[I](len(sa))
	if len(sa) == 0 {
		return lcp
	}
	samples := samplePrefixes(text, sa)
	head := I(headSize / view.Width[E]())
	var long, ps, qs [lcpBatch]I
	for from := 1; from < len(sa); from += min(lcpBatch, len(sa)-from) {
		to := from + min(lcpBatch, len(sa)-from)
		matchHeads(text, sa, lcp, from, to)

		// Each step asks for the memory of the next, for all the long prefixes at once.
		count := 0
		for i := from; i < to; i++ {
			long[count], ps[count] = I(i), sa[i]>>sampleShift
			count += int(1 + signMask(lcp[i]-head))
		}
		prefetch(samples, ps[:count])
		for k, i := range long[:count] {
			lcp[i] = max(samples[ps[k]]-sa[i]%sampleStep, 0)
			ps[k], qs[k] = sa[i]+lcp[i], sa[i-1]+lcp[i]
		}
		prefetch(text, ps[:count])
		prefetch(text, qs[:count])
		for k, i := range long[:count] {
			lcp[i] += sharedLength(text, ps[k], qs[k])
		}
	}
	return lcp
}

const (
	sampleShift = 5
	sampleStep  = 1 << sampleShift
	lcpBatch    = 256
	headSize    = 32 // bytes compared before the samples are asked
)

// samplePrefixes returns, for every sampleStep-th position, the common prefix of
// its suffix and the one before that in sa.
func samplePrefixes[I offset, E Token](text []E, sa []I) []I {
	samples := hugepage.Make[I]((len(sa)-1)/sampleStep + 1)
	for i, p := range sa[1:] {
		if p&(sampleStep-1) == 0 {
			samples[p>>sampleShift] = sa[i]
		}
	}
	var known I
	for i, before := range samples {
		prefetchAhead(text, samples, i)
		if p := I(i * sampleStep); p == sa[0] {
			known = 0
		} else {
			known = max(known-sampleStep, 0)
			known += sharedLength(text, p+known, before+known)
		}
		samples[i] = known
	}
	return samples
}

func sharedLength[E Token, I offset](text []E, p, q I) I {
	return I(chars.SharedBytes(view.Memory(text[p:]), view.Memory(text[q:])) / view.Width[E]())
}

// matchHeadsPortable sets lcp[from:to], looking at no more than headSize bytes.
// Where a suffix is shorter than that, it says that they all match.
func matchHeadsPortable[E Token, I offset](text []E, sa, lcp []I, from, to int) {
	touch(text, sa[from:to])
	touch(text[min(headSize/view.Width[E]()-1, len(text)):], sa[from:to])
	for i := from; i < to; i++ {
		h := headSize
		if a, b := view.Memory(text[sa[i]:]), view.Memory(text[sa[i-1]:]); len(a) >= headSize && len(b) >= headSize {
			h = matchHead((*[headSize]byte)(a), (*[headSize]byte)(b))
		}
		lcp[i] = I(h / view.Width[E]())
	}
}

// matchHead returns the length of the common prefix of a and b, without a branch.
func matchHead(a, b *[headSize]byte) int {
	equal := func(i int) int {
		return bits.TrailingZeros64(binary.LittleEndian.Uint64(a[i:]) ^ binary.LittleEndian.Uint64(b[i:]))
	}
	// A word's count is 64 only if it is all equal, and then the next one's adds to it.
	n0, n1, n2, n3 := equal(0), equal(8), equal(16), equal(24)
	return (n0 + -(n0>>6)&(n1+-(n1>>6)&(n2+-(n2>>6)&n3))) >> 3
}
