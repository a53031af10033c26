package rewrite

import (
	"unicode/utf8"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/view"
)

// A Replacement appends to dst what stands in for matched, which is a match of
// the listed pattern with that index.
type Replacement func(dst []byte, pattern int, matched []byte) []byte

// Fixed replaces every match by text.
func Fixed(text string) Replacement {
	return func(dst []byte, _ int, _ []byte) []byte { return append(dst, text...) }
}

// ByTable replaces a match of pattern i by with[i].
func ByTable(with []string) Replacement {
	return func(dst []byte, pattern int, _ []byte) []byte { return append(dst, with[pattern]...) }
}

// Mask puts mask once for each character of a match, counted in its composed
// spelling, or once for each byte if opts.Raw is set.
func Mask(mask string, opts input.Options) Replacement {
	return func(dst []byte, _ int, matched []byte) []byte {
		n := len(matched)
		if !opts.Raw && !input.ASCII(matched) {
			n = utf8.RuneCountInString(opts.Compose(view.String(matched)))
		}
		for range n {
			dst = append(dst, mask...)
		}
		return dst
	}
}
