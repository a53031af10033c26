package multi

// Folding is done to the text, a block at a time, so that the filters and the
// automaton only ever compare bytes. Only the variants of the keys' characters
// are folded: others cannot match, and stay as they are.
//
// One vector pass lowers ASCII, and looks up a code for each lead byte and the
// byte after it. For most two-byte characters the code says how to fold them. For
// the rest, and for longer ones, it is a mark, and those are patched one by one.

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"sort"
	"unicode"
	"unicode/utf8"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
)

// A folder folds blocks of text for one set of keys.
type folder struct {
	level  cpu.Level
	rules  []foldRule
	ruleOf [256]uint8   // by lead byte: its index in rules, plus one
	codes  [][256]uint8 // the rules again, by ruleOf and any next byte, to look up without a branch
	extra  map[rune]int // how much longer than a key's character its longest variant is

	// Variant r becomes pages[pageOf[r/64]][r%64]. Page 0 is empty.
	pageOf []uint8
	pages  [][64]rune
}

// A foldRule has the codes for one lead byte. The kernels know its layout.
type foldRule struct {
	codes [64]uint8 // by the low bits of the next byte
	lead  [64]uint8 // repeated, to fill a vector
}

// The parts of a code.
const (
	xorBits  = 0x3F // to XOR into the byte after the lead
	flipLead = 0x40 // XOR 1 into the lead
	marked   = 0x80
)

func newFolder(keys list, fold Fold, level cpu.Level) *folder {
	f := &folder{level: level}
	if fold != FoldUnicode {
		return f
	}
	f.extra, f.pages, f.codes = map[rune]int{}, make([][64]rune, 1), make([][256]uint8, 1)
	for _, r := range alphabet(keys) {
		r = canonical(r)
		for v := unicode.SimpleFold(r); v != r; v = unicode.SimpleFold(v) {
			if v >= utf8.RuneSelf {
				f.addVariant(v, r)
			}
		}
	}
	return f
}

func (f *folder) addVariant(variant, r rune) {
	page := int(variant / 64)
	f.pageOf = append(f.pageOf, make([]uint8, max(page+1-len(f.pageOf), 0))...)
	if f.pageOf[page] == 0 {
		f.pageOf[page], f.pages = uint8(len(f.pages)), append(f.pages, [64]rune{})
	}
	f.pages[f.pageOf[page]][variant%64] = r

	from, to := string(variant), string(r)
	f.extra[r] = max(f.extra[r], len(from)-len(to))
	rule := &f.ruleOf[from[0]]
	if *rule == 0 {
		f.rules = append(f.rules, foldRule{lead: [64]uint8(bytes.Repeat([]byte{from[0]}, 64))})
		*rule, f.codes = uint8(len(f.rules)), append(f.codes, [256]uint8{})
	}
	code := uint8(marked)
	if len(from) == 2 && len(to) == 2 && from[0]^to[0] <= 1 {
		code = (from[0]^to[0])*flipLead | (from[1] ^ to[1])
	}
	f.rules[*rule-1].codes[from[1]%64], f.codes[*rule][from[1]] = code, code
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
	return int(unsafe.Sizeof(*f)) + mapEntry*len(f.extra) + int(unsafe.Sizeof(foldRule{}))*len(f.rules) +
		256*len(f.codes) + len(f.pageOf) + 64*4*len(f.pages)
}

// foldSlack is how far a kernel may write on either side of the folded text.
const foldSlack = 128

// fold returns source, which is not empty, folded into s.copied, with at least
// margin more bytes of capacity.
func (f *folder) fold(s *searcher, source []byte, margin int) []byte {
	// The kernels take whole aligned vectors, so they also fold what lies around the source.
	skew := int(uintptr(unsafe.Pointer(&source[0])) % 64)
	s.copied = sized(s.copied, len(source)+margin+2*foldSlack)
	s.hits = sized(s.hits, len(source)/16+8)
	text := s.copied[foldSlack/2+skew:][:len(source)]
	hits := s.hits[:f.apply(text, source, skew, s.hits)]
	if len(f.rules) == 0 {
		return text
	}
	// A first or last byte may have been taken for half of a character.
	if !utf8.RuneStart(source[0]) {
		text[0] = source[0]
	}
	if last := len(source) - 1; source[last] >= 0xC0 {
		text[last] = source[last]
	}
	return f.patch(s, text, hits)
}

// applyPortable copies src to dst with A to Z in lower case and the codes applied.
// It returns the number of hits, which show the bytes whose code is a mark.
func (f *folder) applyPortable(dst, src []byte, out []hit) (n int) {
	if ascii := lowerASCII(dst, src); ascii || len(f.rules) == 0 {
		return 0
	}
	for at := 0; at < len(src); at += 64 {
		out[n] = hit{at: at}
		codes, ruleOf := f.codes, &f.ruleOf
		for i, end := max(at, 1), min(at+64, len(src)); i < end; i++ {
			if code := codes[ruleOf[src[i-1]]][src[i]]; code != 0 {
				dst[i-1] ^= code / flipLead & 1
				dst[i] ^= code & xorBits
				out[n].mask |= uint64(code/marked) << (i % 64)
			}
		}
		n += bit(out[n].mask != 0)
	}
	return n
}

// lowerASCII copies src to dst with A to Z in lower case, and reports whether all
// of it is ASCII.
func lowerASCII(dst, src []byte) bool {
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

// A shrink records a character that folded to a shorter one, by where it ends.
type shrink struct{ source, folded int }

// patch folds the marked characters in place, and returns what is left of text.
func (f *folder) patch(s *searcher, text []byte, hits []hit) []byte {
	read, write := 0, 0 // bytes before read are final, and have moved down to end at write
	for _, h := range hits {
		for ; h.mask != 0; h.mask &= h.mask - 1 {
			at := h.at + bits.TrailingZeros64(h.mask) - 1
			if at < 0 || at >= len(text) {
				continue
			}
			r, size := utf8.DecodeRune(text[at:])
			if int(r/64) >= len(f.pageOf) {
				continue
			}
			c := f.pages[f.pageOf[r/64]][r%64]
			if c == 0 {
				continue
			}
			if short := utf8.EncodeRune(text[at:], c); short < size {
				write += copy(text[write:], text[read:at+short])
				read = at + size
				s.shrinks = append(s.shrinks, shrink{read, write})
			}
		}
	}
	if read == 0 {
		return text
	}
	return text[:write+copy(text[write:], text[read:])]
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
