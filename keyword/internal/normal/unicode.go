package normal

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

const (
	firstMark     = '\u0300' // no character below it joins another
	firstMarkLead = 0xCC     // its first byte
)

// IotaSubscript is the one mark that folds to a letter.
const IotaSubscript = '\u0345'

// FoldWidth returns r in its usual width, if width is ignored.
func (t *Table) FoldWidth(r rune) rune {
	if t.Width && r >= '\u3000' { // the ideographic space is the first to have another
		if folded := width.LookupRune(r).Folded(); folded != 0 {
			return folded
		}
	}
	return r
}

// Fold returns the one character that stands for r and for all that package multi
// takes as equal to it.
func (t *Table) Fold(r rune) rune {
	if t.Case != CaseExact && 'a' <= r && r <= 'z' {
		return r - 'a' + 'A'
	}
	if t.Case < CaseSimple || r < utf8.RuneSelf {
		return r
	}
	least := r
	for v := unicode.SimpleFold(r); v != r; v = unicode.SimpleFold(v) {
		least = min(least, v)
	}
	if least == IotaSubscript {
		return 'Ι' // a letter is not to be taken for a mark
	}
	return least
}

// value returns what stands for a composed character, unless it is skipped.
func (t *Table) value(r rune) string {
	if t.Accents {
		if base, _ := utf8.DecodeRuneInString(norm.NFD.String(string(r))); takesAccents(base) {
			r = base
		}
	}
	if t.Case < CaseSimple || r < utf8.RuneSelf || !isCased(r) {
		return string(r)
	}
	folded := fullFolding.String(string(r))
	if utf8.RuneCountInString(folded) == 1 {
		return string(r)
	}
	if t.Case == CaseSimple {
		// Simple folding equates ǰ, decomposed, with J and a caron, so it must composed too.
		parts := norm.NFD.String(string(r))
		if strings.ContainsRune(parts, IotaSubscript) || !strings.EqualFold(parts, folded) {
			return string(r)
		}
	}
	// The folding is decomposed, and text is not. So it is spelled as the case that
	// has no such character spells it: ΐ as Ϊ and an acute, but İ as i and a dot.
	if upper := norm.NFC.String(strings.ToUpper(folded)); upper != string(r) {
		return upper
	}
	return folded
}

var fullFolding = cases.Fold() // it has no state, so goroutines can share it

func isCased(r rune) bool { return unicode.In(r, unicode.Ll, unicode.Lu, unicode.Lt) }

func takesAccents(r rune) bool {
	return unicode.IsLetter(r) && unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic)
}

// isAccent reports whether r is a mark of the scripts that take accents, or of none.
func isAccent(r rune) bool {
	return r >= firstMark && unicode.IsMark(r) && !isVoicingMark(r) && unicode.In(r, unicode.Inherited, unicode.Cyrillic, unicode.Greek)
}

func isVoicingMark(r rune) bool { return r == '\u3099' || r == '\u309a' }

// Unspaced reports whether r is of a script that is written without spaces.
func Unspaced(r rune) bool {
	switch {
	case r < '\u0e00': // Thai comes first
		return false
	case '\u4e00' <= r && r <= '\u9fff':
		return true
	}
	return unicode.In(r, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Han, unicode.Lao, unicode.Khmer, unicode.Myanmar, sharedByKana)
}

// sharedByKana has the letters and marks that Unicode gives to no script because
// two or three of Han, hiragana and katakana use them, such as the long vowel ー.
var sharedByKana = &unicode.RangeTable{R16: []unicode.Range16{
	{Lo: 0x3006, Hi: 0x3006, Stride: 1},
	{Lo: 0x3031, Hi: 0x3035, Stride: 1},
	{Lo: 0x303c, Hi: 0x303c, Stride: 1},
	{Lo: 0x3099, Hi: 0x309a, Stride: 1},
	{Lo: 0x30fc, Hi: 0x30fc, Stride: 1},
	{Lo: 0xff70, Hi: 0xff70, Stride: 1},
	{Lo: 0xff9e, Hi: 0xff9f, Stride: 1},
}}

// Lookalikes are the characters whose composed form is ASCII, by that form.
var Lookalikes = [...]struct {
	ASCII byte
	Other string
}{
	{ASCII: 'K', Other: "\u212a"}, // the kelvin sign
	{ASCII: ';', Other: "\u037e"}, // the Greek question mark
	{ASCII: '`', Other: "\u1fef"}, // the Greek varia
}
