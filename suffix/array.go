package suffix

import (
	"fmt"
	"math"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/suffix/internal/lcp"
	"github.com/strand/strand/suffix/internal/sais"
)

// Token is any integer type.
type Token interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// Array returns the suffix array of text: the start of every non-empty suffix,
// in byte order of the suffixes.
//
// It takes O(n) time. Beside the result it needs about n/3 bytes, and on
// contrived texts up to n more entries. It panics, before it allocates, if I is
// int32 and text is longer than [math.MaxInt32].
func Array[I int32 | int64](text []byte) []I {
	checkLength[I](len(text))
	sa := hugepage.Make[I](len(text))
	sais.Sort(text, 256, sa, sais.Meter{})
	return sa
}

// TokenArray is [Array] for a text of integers, such as words or code points,
// in their numeric order. Any values will do, however sparse.
//
// It takes O(n) time, and up to 3n entries of memory beside the result.
func TokenArray[I int32 | int64, E Token](text []E) []I {
	checkLength[I](len(text))
	sa := hugepage.Make[I](len(text))
	sais.SortTokens(text, sa)
	return sa
}

// LCP returns the lengths of the common prefixes of neighbours in sa, the
// suffix array of text: lcp[0] is 0, and lcp[i] compares sa[i-1] and sa[i].
//
// It takes O(n) time and up to n/32 entries of memory beside the result. It panics
// if text and sa differ in length.
func LCP[I int32 | int64](text []byte, sa []I) []I { return TokenLCP(text, sa) }

// TokenLCP is [LCP] for the result of [TokenArray], at the same cost.
func TokenLCP[I int32 | int64, E Token](text []E, sa []I) []I {
	if len(text) != len(sa) {
		panic("suffix: the text and its suffix array differ in length")
	}
	return lcp.Array(text, sa, nil)
}

func checkLength[I int32 | int64](n int) {
	if int(I(n)) != n {
		panic(fmt.Sprintf("suffix: a text of length %d is too long for int32 (at most %d): use int64", n, math.MaxInt32))
	}
}
