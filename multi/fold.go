package multi

// Folding is done to the text, a block at a time, so that the filters and the
// automaton only ever compare bytes. One vector pass lowers ASCII. If the block
// has other bytes, a Teddy filter finds the few characters that are a variant
// of a character in the keys, and those are patched. Other characters cannot
// match, and stay as they are.

import (
	"encoding/binary"
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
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

// A folder folds blocks of text for one set of keys.
type folder struct {
	level    cpu.Level
	variants map[rune]rune // what each non-ASCII variant becomes
	extra    map[rune]int  // how much longer than a key's character its longest variant is
	finder   filter        // finds the variants
	// twoByte holds what each two-byte character becomes, encoded, or 0 if that is shorter.
	twoByte *[0x800]uint16
}

func newFolder(keys list, fold Fold, level cpu.Level) *folder {
	f := &folder{level: level}
	if fold != FoldUnicode {
		return f
	}
	f.variants, f.extra = map[rune]rune{}, map[rune]int{}
	var spellings []string
	for _, r := range alphabet(keys) {
		for v := unicode.SimpleFold(r); v != r; v = unicode.SimpleFold(v) {
			if v < utf8.RuneSelf {
				continue
			}
			f.variants[v] = r
			spellings = append(spellings, string(v))
			if extra := utf8.RuneLen(v) - utf8.RuneLen(r); extra > f.extra[r] {
				f.extra[r] = extra
			}
		}
	}
	if len(spellings) == 0 {
		return f
	}
	f.finder.teddy = newPrefixTeddy(spellings, level)
	f.twoByte = new([0x800]uint16)
	for r := rune(utf8.RuneSelf); r < 0x800; r++ {
		c, ok := f.variants[r]
		if !ok {
			c = r
		}
		if c >= utf8.RuneSelf {
			f.twoByte[r] = uint16(0xC0|c>>6) | uint16(0x80|c&0x3F)<<8
		}
	}
	return f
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

// widest returns the most bytes of text that fold to key.
func (f *folder) widest(key string) int {
	size := len(key)
	for _, r := range key {
		if r == 'k' || r == 's' || r >= utf8.RuneSelf { // no other ASCII has a long variant
			size += f.extra[r]
		}
	}
	return size
}

func (f *folder) size() int {
	const mapEntry = 24 // roughly
	size := int(unsafe.Sizeof(*f)) + mapEntry*(len(f.variants)+len(f.extra))
	if len(f.variants) > 0 {
		size += f.finder.size() + int(unsafe.Sizeof(*f.twoByte))
	}
	return size
}

// A shrink records a character that folded to a shorter one, by where it ends.
type shrink struct{ source, folded int }

// fold writes source, folded, to s.copied, and returns its new length.
func (f *folder) fold(s *searcher, source []byte) int {
	text := s.copied[:len(source)]
	if ascii := lowerASCII(f.level, text, source); ascii || len(f.variants) == 0 {
		return len(text)
	}
	// Bytes before read are final, and have moved down to end at write.
	read, write := 0, 0
	for _, candidate := range f.finder.scan(s, s.copied, len(text)) {
		at := int(candidate)
		if at+2 > len(text) {
			break
		}
		if pair := binary.LittleEndian.Uint16(text[at:]); pair&0xC0E0 == 0x80C0 {
			if patch := f.twoByte[pair&0x1F<<6|pair>>8&0x3F]; patch != 0 {
				binary.LittleEndian.PutUint16(text[at:], patch)
				continue
			}
		}
		r, size := utf8.DecodeRune(text[at:])
		c, ok := f.variants[r]
		if !ok {
			continue
		}
		if short := utf8.EncodeRune(text[at:], c); short < size {
			write += copy(text[write:], text[read:at+short])
			read = at + size
			s.shrinks = append(s.shrinks, shrink{read, write})
		}
	}
	if read == 0 {
		return len(text)
	}
	return write + copy(text[write:], text[read:])
}

// folded maps a position in the source to the folded text.
func folded(at int, shrinks []shrink) int {
	for i := len(shrinks) - 1; i >= 0; i-- {
		if shrinks[i].source <= at {
			return at - shrinks[i].source + shrinks[i].folded
		}
	}
	return at
}

// locate maps matches in a window to the text in which the window starts at origin.
func locate(matches []Match, origin int, shrinks []shrink) {
	if len(shrinks) == 0 {
		for i := range matches {
			matches[i].Start += origin
			matches[i].End += origin
		}
		return
	}
	source := func(at int) int {
		if i := sort.Search(len(shrinks), func(i int) bool { return shrinks[i].folded > at }); i > 0 {
			at += shrinks[i-1].source - shrinks[i-1].folded
		}
		return origin + at
	}
	for i := range matches {
		matches[i].Start, matches[i].End = source(matches[i].Start), source(matches[i].End)
	}
}

// lowerASCIIPortable copies src to dst with A to Z in lower case, and reports
// whether all of it is ASCII.
func lowerASCIIPortable(dst, src []byte) bool {
	const ones, high = 0x0101010101010101, 0x8080808080808080
	var seen uint64
	i := 0
	for dst = dst[:len(src)]; i+8 <= len(src); i += 8 {
		x := load(src, i)
		seen |= x
		// Each sum carries into a byte's high bit from 'A' on, and from past 'Z' on.
		low := x &^ high
		upper := (low + (0x80-'A')*ones) &^ (low + (0x7F-'Z')*ones) &^ x & high
		binary.LittleEndian.PutUint64(dst[i:i+8], x|upper>>2)
	}
	for ; i < len(src); i++ {
		seen |= uint64(src[i])
		dst[i] = lowerByte(src[i])
	}
	return seen&high == 0
}
