package oracle

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Occurrence says that text[Start:End] matches the pattern with index Pattern.
type Occurrence struct{ Pattern, Start, End int }

// A Matching returns how many bytes from text[start] on match pattern, or -1.
type Matching func(text string, start int, pattern string) int

// Exactly is the [Matching] that compares bytes.
func Exactly(text string, start int, pattern string) int {
	if strings.HasPrefix(text[start:], pattern) {
		return len(pattern)
	}
	return -1
}

// FoldingASCII is the [Matching] that equates A to Z with a to z.
func FoldingASCII(text string, start int, pattern string) int {
	if len(text)-start < len(pattern) {
		return -1
	}
	for i := range len(pattern) {
		a, b := text[start+i], pattern[i]
		if a != b && (a^b != 0x20 || a|0x20 < 'a' || a|0x20 > 'z') {
			return -1
		}
	}
	return len(pattern)
}

// FoldingUnicode is the [Matching] of whole characters under [strings.EqualFold],
// where an invalid byte equals only itself.
func FoldingUnicode(text string, start int, pattern string) int {
	for from := max(start-3, 0); from < start; from++ {
		if _, size := utf8.DecodeRuneInString(text[from:]); from+size > start {
			return -1
		}
	}
	at := start
	for pattern != "" {
		_, a := utf8.DecodeRuneInString(text[at:])
		_, b := utf8.DecodeRuneInString(pattern)
		x, y := text[at:at+a], pattern[:b]
		if x != y && (!utf8.ValidString(x) || !utf8.ValidString(y) || !strings.EqualFold(x, y)) {
			return -1
		}
		at, pattern = at+a, pattern[b:]
	}
	return at - start
}

// Occurrences tries every pattern at every position. The result is ordered by
// start, then end, then pattern.
func Occurrences(text string, patterns []string, matching Matching, wholeWords bool) []Occurrence {
	word := func(r rune, _ int) bool {
		return r == '_' || unicode.In(r, unicode.L, unicode.Nd, unicode.M)
	}
	var found []Occurrence
	for start := range len(text) {
		for i, pattern := range patterns {
			end := start + matching(text, start, pattern)
			if end < start || wholeWords && (word(utf8.DecodeLastRuneInString(text[:start])) || word(utf8.DecodeRuneInString(text[end:]))) {
				continue
			}
			found = append(found, Occurrence{i, start, end})
		}
	}
	slices.SortStableFunc(found, func(a, b Occurrence) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
	return found
}

// Leftmost picks, of the occurrences that start first, the longest or else the
// first listed, and goes on from its end.
func Leftmost(found []Occurrence, longest bool) []Occurrence {
	found = slices.Clone(found)
	slices.SortFunc(found, func(a, b Occurrence) int {
		if longest {
			return cmp.Or(a.Start-b.Start, b.End-a.End, a.Pattern-b.Pattern)
		}
		return cmp.Or(a.Start-b.Start, a.Pattern-b.Pattern)
	})
	var picked []Occurrence
	free := 0
	for _, x := range found {
		if x.Start >= free {
			picked, free = append(picked, x), x.End
		}
	}
	return picked
}
