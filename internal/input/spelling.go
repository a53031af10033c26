package input

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/strand/strand/internal/view"
)

// Spellings returns the texts that stand for pattern, itself included, with each
// character composed, decomposed, partly so, or as one of its Twins. Their number
// multiplies with each accent, so those with a prefix for which occurs is false
// may be left out. If o.Raw is set there is only the pattern.
func (o Options) Spellings(pattern string, occurs func(prefix string) bool) []string {
	if o.Raw || ASCII(pattern) {
		return []string{pattern}
	}
	prefixes, done := []string{""}, 0
	for at, character := range characters(pattern) {
		forms := o.characterSpellings(character)
		if len(forms) == 1 {
			continue
		}
		if len(prefixes) > 1 {
			prefixes = slices.DeleteFunc(prefixes, func(prefix string) bool { return !occurs(prefix) })
		}
		longer := make([]string, 0, len(prefixes)*len(forms))
		for _, prefix := range prefixes {
			for _, form := range forms {
				longer = append(longer, prefix+pattern[done:at]+form)
			}
		}
		prefixes, done = longer, at+len(character)
	}
	for i := range prefixes {
		prefixes[i] += pattern[done:]
	}
	return prefixes
}

// characters yields each character of text, with the marks after it, and its offset.
func characters(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for at := 0; at < len(text); {
			size := max(norm.NFC.NextBoundaryInString(text[at:], true), 1)
			if !yield(at, text[at:at+size]) {
				return
			}
			at += size
		}
	}
}

func (o Options) characterSpellings(character string) []string {
	forms := equivalents(character)
	for _, twin := range o.Twins(character) {
		forms = appendNew(forms, equivalents(twin)...)
	}
	return forms
}

// equivalents returns a character with its marks, then its composed form, and then
// the other spellings that are canonically equivalent. Past three marks, which no
// composed letter has, only the decomposed one follows.
func equivalents(character string) []string {
	if ASCII(character) {
		return []string{character}
	}
	const mostMarks = 3
	decomposed := norm.NFD.String(character)
	forms := appendNew([]string{character}, norm.NFC.String(character), decomposed)
	parts := []rune(decomposed)
	if len(parts) == 1 || len(parts) > 1+mostMarks || !utf8.ValidString(character) {
		return forms
	}
	// The marks may come in another order, and the first few may be composed with the letter.
	var arrange func(settled int)
	arrange = func(settled int) {
		for i := settled; i < len(parts); i++ {
			parts[settled], parts[i] = parts[i], parts[settled]
			arrange(settled + 1)
			parts[settled], parts[i] = parts[i], parts[settled]
		}
		if settled == len(parts) && norm.NFD.String(string(parts)) == decomposed {
			for i := range parts {
				forms = appendNew(forms, norm.NFC.String(string(parts[:i+1]))+string(parts[i+1:]))
			}
		}
	}
	arrange(1)
	return forms
}

func appendNew(list []string, more ...string) []string {
	for _, s := range more {
		if !slices.Contains(list, s) {
			list = append(list, s)
		}
	}
	return list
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
