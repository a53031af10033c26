package edit

import (
	"strings"

	"github.com/strand/strand/edit/internal/align"
	"github.com/strand/strand/edit/internal/ops"
	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/view"
)

// ContainsSubsequence reports whether the characters of pattern occur in text
// in order, though perhaps apart.
//
// It takes O(n) time.
func ContainsSubsequence[T Text](text, pattern T) bool {
	rest, wanted := view.String(text), view.String(pattern)
	for len(wanted) > 0 {
		c, size := symbol.First(wanted)
		wanted = wanted[size:]
		for found := false; !found; {
			if len(rest) == 0 {
				return false
			}
			next, size := symbol.First(rest)
			found, rest = next == c, rest[size:]
		}
	}
	return true
}

// CommonSubsequence returns a longest sequence of characters that both a and b
// hold in order, though perhaps apart. If those include stray bytes, they may
// join up to code points in the result.
//
// It takes O(n·log n + n·min(m, d)/64) time and O(n) memory.
func CommonSubsequence(a, b string) string {
	al := align.New(ops.Indels)
	defer al.Release()
	var kept strings.Builder
	kept.Grow(min(len(a), len(b)))
	for _, run := range al.StringScript(a, b) {
		if run.Op == ops.Insert {
			continue
		}
		size := prefixSize(a, run.Count)
		if run.Op == ops.Keep {
			kept.WriteString(a[:size])
		}
		a = a[size:]
	}
	return kept.String()
}
