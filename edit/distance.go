// Package edit measures how far apart two texts are, shows the edits between
// them, and finds the places where a text nearly holds a pattern.
//
// An edit inserts, deletes or substitutes one character. A character is a code
// point, or a byte that is not part of one, so no two different strings are at
// distance 0. Nothing is normalized. The Slice functions count bytes, words or
// any other comparable elements instead.
//
// Pick [Distance] for one pair, [Within] when only near pairs matter, a [Query]
// or a [List] to compare one string with many, [Script] for the edits themselves,
// and a [Searcher] to search. To find near words in a dictionary, use package trie.
//
// In the costs, n is the longer length, m the shorter and d the distance. They
// leave out a factor of the logarithm of the alphabet's size, which long inputs
// pay on vector processors. They are worst cases: long inputs that are much alike
// take about n + d² steps, unless they repeat themselves with a short period.
package edit

import (
	"encoding/binary"
	"math"
	"unicode/utf8"

	"github.com/strand/strand/edit/internal/align"
	"github.com/strand/strand/edit/internal/ops"
	"github.com/strand/strand/edit/internal/wavefront"
	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/view"
)

// Text is any string or byte slice.
type Text interface{ ~string | ~[]byte }

// unlimited is a limit that no distance reaches.
const unlimited = math.MaxInt

// Distance returns the Levenshtein distance of a and b: the least number of
// edits that turn one into the other.
//
// It takes O(n + n·min(m, d)/64) time and O(n) memory, and does not allocate if
// either string has at most 64 characters.
func Distance(a, b string) int { return bounded(a, b, unlimited) }

// Within returns the [Distance] of a and b and true if that is at most limit,
// and otherwise limit+1 and false.
//
// It takes O(n + n·min(m, d, limit)/64) time.
func Within(a, b string, limit int) (distance int, ok bool) {
	return verdict(bounded(a, b, limit), limit)
}

// Similarity returns 1 - d/n, counted in characters: 1 for equal strings, empty
// ones included, down to 0 for strings where every character needs an edit.
//
// It costs what [Distance] does.
func Similarity(a, b string) float64 {
	longer := max(utf8.RuneCountInString(a), utf8.RuneCountInString(b), 1)
	return float64(longer-Distance(a, b)) / float64(longer)
}

// SliceDistance is [Distance] for elements of any kind, such as bytes or words,
// compared with ==.
//
// It costs what Distance does, plus at most a map access for each element unless
// they are bytes.
func SliceDistance[E comparable](a, b []E) int { return boundedSlices(a, b, unlimited) }

// SliceWithin is [Within] for elements of any kind.
//
// It costs what Within does, plus at most a map access for each element unless
// they are bytes.
func SliceWithin[E comparable](a, b []E, limit int) (distance int, ok bool) {
	return verdict(boundedSlices(a, b, limit), limit)
}

func verdict(distance, limit int) (int, bool) {
	if distance > limit {
		return limit + 1, false
	}
	return distance, true
}

// bounded returns the distance, or any number above limit if the distance is.
// So do the other functions here that take a limit.
func bounded(a, b string, limit int) int {
	// Trimming fewer bytes than these saves less than it costs.
	if len(a) >= 4 && len(b) >= 4 && (a[:4] == b[:4] || a[len(a)-4:] == b[len(b)-4:]) {
		a, b = trimStrings(a, b)
	}
	if isASCII(a) && isASCII(b) {
		return boundedBytes(view.Bytes(a), view.Bytes(b), limit)
	}
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(a) <= 2*narrowRows {
		if d, ok := narrowDistance(a, b); ok {
			return d
		}
	}
	if !fitsWord(b) {
		a, b = b, a
		if !fitsWord(b) {
			return longDistance(a, b, ops.Levenshtein, limit)
		}
	}
	var masks symbolMasks
	masks.set(b)
	return masks.distance(a, limit)
}

func boundedBytes(a, b []byte, limit int) int {
	if len(a) < len(b) {
		a, b = b, a
	}
	switch {
	case len(b) == 0 || len(a)-len(b) > limit:
		return len(a)
	case len(a) > wordBits/2 && limit <= wavefront.MaxFew/2, len(b) > wordBits && limit <= wavefront.MaxFew:
		return wavefront.Few(a, b, limit)
	case len(a) <= wordBits:
		return wordDistance(a, b)
	case len(b) <= wordBits:
		return wordDistance(b, a)
	}
	al := align.New(ops.Levenshtein)
	defer al.Release()
	return align.Distance(al, a, b, limit)
}

func boundedSlices[E comparable](a, b []E, limit int) int {
	if x, ok := any(a).([]byte); ok {
		y := any(b).([]byte)
		head, tail := wavefront.CommonEnds(x, y)
		return boundedBytes(x[head:len(x)-tail], y[head:len(y)-tail], limit)
	}
	al := align.New(ops.Levenshtein)
	defer al.Release()
	return align.Distance(al, a, b, limit)
}

func longDistance(a, b string, metric ops.Metric, limit int) int {
	al := align.New(metric)
	defer al.Release()
	return al.StringDistance(a, b, limit)
}

// trimStrings drops the whole characters that a and b share at either end,
// which no best script edits.
func trimStrings(a, b string) (string, string) {
	if len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		head := symbol.SharedBytes(a, b)
		for head > 0 && (continues(a, head) || continues(b, head)) {
			head--
		}
		a, b = a[head:], b[head:]
	}
	tail := wavefront.SharedSuffix(view.Bytes(a), view.Bytes(b))
	for continues(a, len(a)-tail) {
		tail--
	}
	return a[:len(a)-tail], b[:len(b)-tail]
}

// continues reports whether offset i may be inside a character of s.
func continues(s string, i int) bool { return i < len(s) && !utf8.RuneStart(s[i]) }

// isASCII is quickest on the short strings that most calls have.
func isASCII(s string) bool {
	const highBits = 0x8080808080808080
	var seen uint64
	switch {
	case len(s) < 8:
		for i := range len(s) {
			seen |= uint64(s[i])
		}
		return seen < utf8.RuneSelf
	case len(s) > wordBits:
		return align.ASCIIPrefix(s) == len(s)
	}
	b := view.Bytes(s)
	seen = binary.LittleEndian.Uint64(b[len(b)-8:])
	for ; len(b) > 8; b = b[8:] {
		seen |= binary.LittleEndian.Uint64(b)
	}
	return seen&highBits == 0
}
