package multi

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// canonical returns the one character that stands for all those that fold to r.
// It is among the shortest, so that folded text never grows, and is in lower
// case if it can be, so that little of a text needs patching.
func canonical(r rune) rune {
	least := r
	for v := unicode.SimpleFold(r); v != r; v = unicode.SimpleFold(v) {
		least = min(least, v)
	}
	lower := unicode.ToLower(unicode.ToUpper(least))
	for v := unicode.SimpleFold(least); v != least; v = unicode.SimpleFold(v) {
		if v == lower && utf8.RuneLen(v) == utf8.RuneLen(least) {
			return v
		}
	}
	return least
}

func lowerByte(b byte) byte {
	if b-'A' < 26 {
		return b + 'a' - 'A'
	}
	return b
}

func foldList(patterns list, fold Fold) list {
	var data strings.Builder
	data.Grow(len(patterns.data))
	bounds := make([]uint32, len(patterns.bounds))
	known := map[rune]rune{} // canonical is slow, and alphabets are small
	for i := range patterns.len() {
		for p := patterns.at(i); p != ""; {
			r, size := rune(p[0]), 1
			if r >= utf8.RuneSelf && fold == FoldUnicode {
				r, size = utf8.DecodeRuneInString(p)
			}
			if size == 1 {
				data.WriteByte(lowerByte(p[0]))
			} else {
				c, ok := known[r]
				if !ok {
					c = canonical(r)
					known[r] = c
				}
				data.WriteRune(c)
			}
			p = p[size:]
		}
		bounds[i+1] = uint32(data.Len())
	}
	if data.String() == patterns.data {
		return patterns
	}
	return list{data.String(), bounds}
}

// alphabet returns the distinct characters in the keys.
func alphabet(keys list) []rune {
	var runes []rune
	var common [0x800]bool
	rare := map[rune]bool{}
	for i := range keys.len() {
		for _, r := range keys.at(i) {
			switch {
			case r < 0x800 && !common[r]:
				common[r] = true
			case r >= 0x800 && !rare[r]:
				rare[r] = true
			default:
				continue
			}
			runes = append(runes, r)
		}
	}
	slices.Sort(runes)
	return runes
}
