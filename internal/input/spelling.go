package input

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/strand/strand/internal/view"
)

// OtherSpellings returns the composed (NFC) and decomposed (NFD) spellings of
// pattern that differ from it, and its Twins: none if it is ASCII or o.Raw is set.
func (o Options) OtherSpellings(pattern string) []string {
	if o.Raw || ASCII(pattern) {
		return nil
	}
	var others []string
	for _, twin := range append([]string{pattern}, o.Twins(pattern)...) {
		for _, s := range [...]string{twin, norm.NFC.String(twin), norm.NFD.String(twin)} {
			if s != pattern && !slices.Contains(others, s) {
				others = append(others, s)
			}
		}
	}
	return others
}

// Twins returns the other texts that o.Encoding stores in the same bytes as
// pattern. Shift_JIS has one code for the wave dash that is typed, U+301C, and
// for the U+FF5E that is decoded. A matcher must look for these too.
func (o Options) Twins(pattern string) (others []string) {
	t := o.Encoding.twins
	if t == nil || !utf8.ValidString(pattern) {
		return nil
	}
	for _, twin := range [...]string{strings.Map(t.decoded, pattern), strings.Map(t.typed, pattern)} {
		if twin != pattern {
			others = append(others, twin)
		}
	}
	return others
}

// Compose returns the composed spelling of text, or text itself if o.Raw is set.
// Two spellings of a word, or Twins, are equal once composed.
func (o Options) Compose(text string) string {
	if o.Raw {
		return text
	}
	if t := o.Encoding.twins; t != nil && utf8.ValidString(text) {
		text = strings.Map(t.decoded, text)
	}
	return norm.NFC.String(text)
}

// MayCompose reports whether Compose might change text. It is quicker than trying.
func (o Options) MayCompose(text []byte) bool { return !o.Raw && norm.NFC.QuickSpan(text) < len(text) }

// ASCII reports whether text is all ASCII.
func ASCII[T view.Text](text T) bool {
	var all byte
	for _, b := range view.Bytes(text) {
		all |= b
	}
	return all < 0x80
}
