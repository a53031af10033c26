package search

// Most texts are a line long, and setting up a scanner would take longer than
// searching them. So a search starts with a kernel for short texts, which has
// nothing to set up and gives up after a few false candidates. The standard library
// then answers instead, on a text so short that its worst case is a constant.
//
// The functions here take a Finder's probes, or nil to choose them when needed.
// They convert the text themselves, so that the exported ones can be inlined.

import (
	"strings"
	"unicode/utf8"

	"github.com/strand/strand/internal/view"
)

const (
	lineSize  = 256     // up to here, the time of one more call would show
	shortSize = 4 << 10 // up to here, the time of choosing two probes would
	unsure    = -2      // the answer of a kernel for short texts that gave up
)

// longSize is the length of text for which choosing all the probes at once costs
// little. Tests lower it.
var longSize = 32 << 10

func index[T Text](t, p T, ready *probes) int {
	text, pattern := view.String(t), view.String(p)
	switch {
	case len(pattern) == 1:
		return strings.IndexByte(text, pattern[0])
	case len(pattern) == 0:
		return 0
	case len(text) > lineSize:
		return indexLong(text, pattern, ready)
	}
	if at := shortIndex(text, pattern); at != unsure {
		return at
	}
	return strings.Index(text, pattern)
}

func indexLong(text, pattern string, ready *probes) int {
	// While the first byte is rare, one probe beats any more.
	const rare, allowed = 1024, 3
	from := 0
	for misses := 0; ; from, misses = from+1, misses+1 {
		skip := strings.IndexByte(text[from:], pattern[0])
		if skip < 0 {
			return -1
		}
		if from += skip; strings.HasPrefix(text[from:], pattern) {
			return from
		}
		if misses >= allowed+from/max(rare, len(pattern)) {
			break
		}
	}
	window := text[from:min(len(text), from+shortSize)]
	at := shortIndex(window, pattern)
	if at == unsure {
		at = strings.Index(window, pattern)
	}
	switch {
	case at >= 0:
		return from + at
	case from+len(window) == len(text):
		return -1
	}
	return first(text, pattern, ready, from+max(len(window)-len(pattern), 0), false)
}

func lastIndex[T Text](t, p T, ready *probes) int {
	text, pattern := view.String(t), view.String(p)
	if len(pattern) == 0 {
		return len(text)
	}
	from := max(len(text)-shortSize, 0)
	at := shortLastIndex(text[from:], pattern)
	if at == unsure {
		from = max(len(text)-lineSize, 0) // the standard library has no vectors for this
		at = strings.LastIndex(text[from:], pattern)
	}
	switch {
	case at >= 0:
		return from + at
	case from == 0:
		return -1
	}
	return first(text[:min(from+len(pattern), len(text))], pattern, ready, 0, true)
}

func first(text, pattern string, ready *probes, from int, backward bool) int {
	s, found := newScanner(pattern, ready, from, 1), -1
	s.backward = backward
	s.scan(text, func(at int) bool {
		found = at
		return false
	})
	return found
}

func count[T Text](t, p T, ready *probes) int {
	text, pattern := view.String(t), view.String(p)
	if len(pattern) == 1 && len(text) <= shortSize {
		if n := shortCount(text, pattern); n != unsure {
			return n
		}
	}
	if len(pattern) < 2 {
		return strings.Count(text, pattern)
	}
	if len(text) > lineSize {
		return countLong(text, pattern, ready)
	}
	for n := 0; ; n++ {
		switch at := shortIndex(text, pattern); at {
		case -1:
			return n
		case unsure:
			return n + strings.Count(text, pattern)
		default:
			text = text[at+len(pattern):]
		}
	}
}

func countLong(text, pattern string, ready *probes) (n int) {
	if len(text) >= longSize {
		s := newScanner(pattern, ready, 0, len(pattern))
		s.vectors = mostVectors // it will not stop early
		s.scan(text, nil)
		return s.count
	}
	each(text, pattern, ready, len(pattern), func(int) bool {
		n++
		return true
	})
	return n
}

func all(text, pattern string, ready *probes, yield func(int) bool) {
	if pattern != "" {
		each(text, pattern, ready, len(pattern), yield)
		return
	}
	for at := 0; yield(at) && at < len(text); {
		_, size := utf8.DecodeRuneInString(text[at:])
		at += size
	}
}

func overlapping(text, pattern string, ready *probes, yield func(int) bool) {
	if pattern != "" {
		each(text, pattern, ready, 1, yield)
		return
	}
	for at := 0; at <= len(text) && yield(at); {
		at++
	}
}

// each yields occurrences that start at least step apart. It finds the first few
// one by one, and sets up a scanner only if there are more.
func each(text, pattern string, ready *probes, step int, yield func(int) bool) {
	few, from := 8, 0
	if len(text) >= longSize {
		few = 1
	}
	for range few {
		at := index(text[from:], pattern, ready)
		if at < 0 || !yield(from+at) {
			return
		}
		from += at + step
	}
	s := newScanner(pattern, ready, from, step)
	s.scan(text, yield)
}
