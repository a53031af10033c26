package fold

import (
	"bytes"
	"maps"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi/internal/keys"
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

// LowerByte returns b with A to Z in lower case.
func LowerByte(b byte) byte {
	if b-'A' < 26 {
		return b + 'a' - 'A'
	}
	return b
}

// Keys returns the patterns folded. Unless all is set, it folds only ASCII.
func Keys(patterns keys.List, all bool) keys.List {
	folded := keys.List{Data: keys.Room(len(patterns.Data))[:len(patterns.Data)], Bounds: patterns.Bounds}
	if ascii := lowerASCII(folded.Data, patterns.Data); !ascii && all {
		folded = foldRunes(folded)
	}
	if bytes.Equal(folded.Data, patterns.Data) {
		return patterns
	}
	return folded
}

// foldRunes folds what is not ASCII.
func foldRunes(patterns keys.List) keys.List {
	data, bounds := keys.Room(len(patterns.Data)), make([]uint32, len(patterns.Bounds))
	known := map[rune]rune{} // canonical is slow, and alphabets are small
	for i := range patterns.Len() {
		p, done := patterns.At(i), 0
		for at, r := range p {
			if r < utf8.RuneSelf || r == utf8.RuneError {
				continue
			}
			c, ok := known[r]
			if !ok {
				c = canonical(r)
				known[r] = c
			}
			if c != r {
				data, done = utf8.AppendRune(append(data, p[done:at]...), c), at+utf8.RuneLen(r)
			}
		}
		data = append(data, p[done:]...)
		bounds[i+1] = uint32(len(data))
	}
	return keys.List{Data: data, Bounds: bounds}
}

// alphabet returns the distinct characters in the keys, and perhaps a few that
// the invalid end of one makes with the start of the next.
func alphabet(list keys.List) (runes []rune) {
	var common [0x800]bool
	rare := map[rune]bool{}
	for _, r := range view.String(list.Data) {
		if uint32(r) < uint32(len(common)) {
			common[r] = true
		} else {
			rare[r] = true
		}
	}
	for r, used := range common {
		if used {
			runes = append(runes, rune(r))
		}
	}
	return append(runes, slices.Sorted(maps.Keys(rare))...)
}
