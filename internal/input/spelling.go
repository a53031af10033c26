package input

import (
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/strand/strand/internal/view"
)

// OtherSpellings returns the composed (NFC) and decomposed (NFD) spellings of
// pattern that differ from it: none if it is ASCII or o.Raw is set.
func (o Options) OtherSpellings(pattern string) []string {
	if o.Raw || ASCII(pattern) {
		return nil
	}
	var others []string
	for _, form := range []norm.Form{norm.NFC, norm.NFD} {
		if s := form.String(pattern); s != pattern && !slices.Contains(others, s) {
			others = append(others, s)
		}
	}
	return others
}

// Compose returns the composed spelling of text, or text itself if o.Raw is set.
// Two spellings of a word are equal once composed.
func (o Options) Compose(text string) string {
	if o.Raw {
		return text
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
