package enhanced

import (
	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/search"
	"github.com/strand/strand/suffix/internal/lcp"
	"github.com/strand/strand/suffix/internal/sais"
)

// LongestCommon is suffix.LongestCommon. It sorts the two texts end to end with no
// separator, which would need wider symbols, and keeps no LCP array.
func LongestCommon(a, b []byte) (startA, startB, length int) {
	text := hugepage.Make[byte](len(a) + len(b))
	copy(text[copy(text, a):], b)
	if len(text) <= MaxNarrow {
		return longestCommon[int32](text, len(a))
	}
	return longestCommon[int64](text, len(a))
}

// longestCommon takes a as text[:lenA], and b as the rest.
func longestCommon[I sais.Offset](text []byte, lenA int) (startA, startB, length int) {
	sa := hugepage.Make[I](len(text))
	sais.Sort(text, 256, sa, sais.Meter{})

	// A suffix of a runs on into b, so its nearest neighbour need not be its best
	// match. withA and withB are the most that the current suffix shares with any
	// earlier one of a, within a, and with any earlier one of b.
	var withA, withB, best int
	for from, lengths := range lcp.Batches(text, sa) {
		for i, h := range lengths {
			if before := int(sa[from+i-1]); before < lenA {
				withA = max(withA, lenA-before)
			} else {
				withB = len(text)
			}
			withA, withB = min(withA, int(h)), min(withB, int(h))
			p, shared := int(sa[from+i]), withA
			if p < lenA {
				shared = min(withB, lenA-p)
			}
			if shared > length {
				best, length = p, shared
			}
		}
	}
	passage := text[best:][:length]
	return search.Index(text[:lenA], passage), search.Index(text[lenA:], passage), length
}
