package keyword

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/strand/strand/multi"
)

// The oracle composes the text with package norm, gives each composed character a
// decomposed value, and tries every keyword at every one.

// A unit is a composed character, or an invalid byte.
type unit struct {
	text       string
	value      string // empty if it is skipped
	start, end int
}

func (u unit) rune() rune {
	r, _ := utf8.DecodeRuneInString(u.text)
	return r
}

func (o Options) narrow(text string) string {
	if o.IgnoreWidth && utf8.ValidString(text) {
		return width.Fold.String(text)
	}
	return text
}

func characters(text string) []string { return strings.Split(text, "") }

// compose returns the composed characters of text. Invalid bytes part what is around them.
func (o Options) compose(text string) (chars []string) {
	if utf8.ValidString(text) {
		return characters(norm.NFC.String(o.narrow(text)))
	}
	valid := ""
	for _, c := range characters(text) {
		if utf8.ValidString(c) {
			valid += c
			continue
		}
		chars, valid = append(append(chars, characters(norm.NFC.String(o.narrow(valid)))...), c), ""
	}
	return append(chars, characters(norm.NFC.String(o.narrow(valid)))...)
}

func leastCase(r rune) rune {
	least := r
	for v := unicode.SimpleFold(r); v != r; v = unicode.SimpleFold(v) {
		least = min(least, v)
	}
	if least == '\u0345' {
		return 'ι' // not the mark that folds to it
	}
	return least
}

func hasAccents(r rune) bool {
	return unicode.IsLetter(r) && unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic)
}

func isAccent(r rune) bool {
	return unicode.IsMark(r) && unicode.In(r, unicode.Inherited, unicode.Cyrillic, unicode.Greek) && r != 0x3099 && r != 0x309a
}

func (o Options) value(char string) string {
	if !utf8.ValidString(char) {
		return "\x01" + char + "\x02"
	}
	parts := norm.NFD.String(char)
	if base := []rune(parts)[0]; o.IgnoreAccents && hasAccents(base) {
		char, parts = string(base), string(base)
	}
	switch {
	case o.IgnoreCase:
		return strings.Map(leastCase, norm.NFD.String(cases.Fold().String(parts)))
	case o.Fold == multi.FoldUnicode && len(parts) > 2 && strings.Contains(parts, "\u0345"):
		return strings.Map(leastCase, char) // simple folding keeps ᾳ apart from αι
	case o.Fold == multi.FoldUnicode:
		return strings.Map(leastCase, parts)
	case o.Fold == multi.FoldASCII && len(char) == 1:
		return strings.ToLower(char)
	}
	return char
}

func (o Options) units(text string) (units []unit) {
	// The source can be cut where composing the two sides apart changes nothing.
	whole, start, end := o.compose(text), 0, 0
	for _, c := range characters(text) {
		end += len(c)
		if left := o.compose(text[:end]); slices.Equal(slices.Concat(left, o.compose(text[end:])), whole) {
			for _, composed := range left[len(units):] {
				units = append(units, unit{text: composed, value: o.value(composed), start: start, end: end})
			}
			start = end
		}
	}
	var skipped []string
	for _, c := range o.compose(o.Skip) {
		skipped = append(skipped, o.value(c))
	}
	kept, accented := units[:0], false
	for _, u := range units {
		if accented && isAccent(u.rune()) {
			kept[len(kept)-1].end = u.end
			continue
		}
		if norm.NFD.PropertiesString(u.text).CCC() == 0 && !isAccent(u.rune()) {
			accented = o.IgnoreAccents && hasAccents(u.rune())
		}
		if slices.Contains(skipped, u.value) {
			u.value = ""
		}
		kept = append(kept, u)
	}
	return kept
}

func (o Options) key(keyword string) (key string) {
	for _, u := range o.units(keyword) {
		key += u.value
	}
	return key
}

// recomposes reports whether skipping or folding brings a mark beside a letter that
// it composes with. The oracle's decomposed values would take the two for one.
func (o Options) recomposes(text string) bool {
	if !o.IgnoreCase && o.Fold != multi.FoldUnicode {
		return false
	}
	last, skipped := "", false
	for _, u := range o.units(text) {
		if u.value == "" {
			skipped = true
			continue
		}
		if last != "" && !norm.NFC.PropertiesString(u.text).BoundaryBefore() && (skipped || strings.ContainsAny(last, "ßẞſﬆ\u0345")) {
			return true
		}
		last, skipped = u.text, false
	}
	return false
}

func unspaced(r rune) bool {
	return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar) ||
		strings.ContainsRune("ー\u3099\u309aｰﾞﾟ", r)
}

// boundary is the word rule between units i-1 and i, for a match that starts or ends there.
func (o Options) boundary(text string, units []unit, i int, starts bool) bool {
	if !o.hasWordRule() || i == 0 || i == len(units) {
		return true
	}
	before, after := ' ', ' '
	if units[i-1].end > units[i].start {
		// Only the characters that are not skipped count among marks that are mixed up.
		for j, u := range units {
			if u.value != "" && j < i {
				before = u.rune()
			} else if u.value != "" && after == ' ' {
				after = u.rune()
			}
		}
		return o.WholeWords && (unspaced(before) || unspaced(after))
	}
	left, right := characters(text[:units[i].start]), characters(text[units[i].start:])
	if o.WholeWords {
		left = o.compose(strings.Join(left[max(len(left)-2, 0):], ""))
	}
	before, after = []rune(o.narrow(left[len(left)-1]))[0], []rune(o.narrow(right[0]))[0]
	outside := after
	if starts {
		outside = before
	}
	isWord := outside == '_' || unicode.In(outside, unicode.L, unicode.Nd, unicode.M)
	return !isWord || o.WholeWords && (unspaced(before) || unspaced(after))
}

func naive(keywords []string, o Options, text string) (matches []multi.Match) {
	units, free := o.units(text), 0
	keys := make([]string, len(keywords))
	for i, keyword := range keywords {
		keys[i] = o.key(keyword)
	}
	for i, first := range units {
		if first.value == "" || first.start < free || !o.boundary(text, units, i, true) {
			continue
		}
		var here []multi.Match // by length, then keyword
		value, longest := "", 0
		for j := i; j < len(units); j++ {
			value += units[j].value
			n := len(here)
			for k, key := range keys {
				if key == value && units[j].value != "" && o.boundary(text, units, j+1, false) {
					here, longest = append(here, multi.Match{Pattern: k, Start: first.start, End: units[j].end}), n
				}
			}
		}
		switch {
		case len(here) == 0:
			continue
		case o.Kind == multi.LeftmostLongest:
			here = here[longest : longest+1]
		case o.Kind == multi.LeftmostFirst:
			here = []multi.Match{slices.MinFunc(here, func(a, b multi.Match) int { return a.Pattern - b.Pattern })}
		}
		if matches = append(matches, here...); o.Kind != multi.Overlapping {
			free = here[0].End
		}
	}
	slices.SortStableFunc(matches, compare)
	return matches
}
