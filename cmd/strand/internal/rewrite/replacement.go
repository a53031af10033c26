package rewrite

import (
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/view"
)

// With says what stands in for matches: a mask, or else an entry of the table for
// each pattern, or else one text.
type With struct {
	Mask    string
	HasMask bool
	Table   []string
	Text    string
}

// NewReplacer returns the Replacer of the matches of set. For regular expressions, a
// replacement is a template, and an error about one pattern's is a *regexset.Error.
func NewReplacer(set *matcher.Set, with With) (_ Replacer, err error) {
	writesUTF8 := !input.ASCII(with.Text+with.Mask) || slices.ContainsFunc(with.Table, func(text string) bool { return !input.ASCII(text) })
	plain := Fixed(with.Text)
	if with.HasMask {
		plain = Mask(with.Mask, set.Options.Input)
	} else if with.Table != nil {
		plain = ByTable(with.Table)
	}
	engine, ok := set.Engine.(*matcher.Regexps)
	if !ok {
		return Literal{Set: set, With: plain, WritesUTF8: writesUTF8}, nil
	}
	r := regexps{engine: engine, set: set, writesUTF8: writesUTF8}
	switch {
	case with.HasMask:
		r.with = verbatim(plain)
	case with.Table != nil:
		r.with, err = expandTable(engine.Set, with.Table)
	default:
		r.with, err = expandFixed(engine.Set, with.Text)
	}
	return r, err
}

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
