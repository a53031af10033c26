// Package fold ignores case by folding the text, a block at a time, so that the
// filters, the trie and the automaton only ever compare bytes. Only the variants
// of the keys' characters are folded: others cannot match, and stay as they are.
//
// One vector pass lowers ASCII, and looks up a code for each lead byte and the
// byte after it. For most two-byte characters the code says how to fold them. For
// the rest, and for longer ones, it is a mark, and those are patched one by one.
package fold

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unicode"
	"unicode/utf8"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// A Folder folds blocks of text for one set of keys.
type Folder struct {
	level  cpu.Level
	rules  []rule
	ruleOf [256]uint8   // by lead byte: its index in rules, plus one
	codes  [][256]uint8 // the rules again, by ruleOf and any next byte, to look up without a branch
	extra  map[rune]int // how much longer than a key's character its longest variant is

	// Variant r becomes pages[pageOf[r/64]][r%64]. Page 0 is empty.
	pageOf []uint8
	pages  [][64]rune
}

// A rule has the codes for one lead byte. The kernels know its layout.
type rule struct {
	codes [64]uint8 // by the low bits of the next byte
	lead  [64]uint8 // repeated, to fill a vector
}

// The parts of a code.
const (
	xorBits  = 0x3F // to XOR into the byte after the lead
	flipLead = 0x40 // XOR 1 into the lead
	marked   = 0x80
)

// New returns a folder for keys that [Keys] has folded. Unless all is set, it folds only ASCII.
func New(list keys.List, all bool, level cpu.Level) *Folder {
	f := &Folder{level: level}
	if !all {
		return f
	}
	f.extra, f.pages, f.codes = map[rune]int{}, make([][64]rune, 1), make([][256]uint8, 1)
	for _, r := range alphabet(list) {
		r = canonical(r)
		for v := unicode.SimpleFold(r); v != r; v = unicode.SimpleFold(v) {
			if v >= utf8.RuneSelf {
				f.addVariant(v, r)
			}
		}
	}
	return f
}

func (f *Folder) addVariant(variant, r rune) {
	page := int(variant / 64)
	f.pageOf = append(f.pageOf, make([]uint8, max(page+1-len(f.pageOf), 0))...)
	if f.pageOf[page] == 0 {
		f.pageOf[page], f.pages = uint8(len(f.pages)), append(f.pages, [64]rune{})
	}
	f.pages[f.pageOf[page]][variant%64] = r

	from, to := string(variant), string(r)
	f.extra[r] = max(f.extra[r], len(from)-len(to))
	index := &f.ruleOf[from[0]]
	if *index == 0 {
		f.rules = append(f.rules, rule{lead: [64]uint8(bytes.Repeat([]byte{from[0]}, 64))})
		*index, f.codes = uint8(len(f.rules)), append(f.codes, [256]uint8{})
	}
	code := uint8(marked)
	if len(from) == 2 && len(to) == 2 && from[0]^to[0] <= 1 {
		code = (from[0]^to[0])*flipLead | (from[1] ^ to[1])
	}
	f.rules[*index-1].codes[from[1]%64], f.codes[*index][from[1]] = code, code
}

// Widest returns the most bytes of text that fold to key.
func (f *Folder) Widest(key string) int {
	size := len(key)
	for _, r := range key {
		if r == 'k' || r == 's' || r >= utf8.RuneSelf { // no other ASCII has a long variant
			size += f.extra[r]
		}
	}
	return size
}

// OnlyASCII reports whether folding changes nothing but A to Z.
func (f *Folder) OnlyASCII() bool { return len(f.rules) == 0 }

// Size returns the bytes of memory that f holds.
func (f *Folder) Size() int {
	const mapEntry = 24 // roughly
	return int(unsafe.Sizeof(*f)) + mapEntry*len(f.extra) + int(unsafe.Sizeof(rule{}))*len(f.rules) +
		256*len(f.codes) + len(f.pageOf) + 64*4*len(f.pages)
}

// slack is how far a kernel may write on either side of the folded text.
const slack = 128

// Fold returns source, which is not empty, folded into s, with at least
// margin more bytes of capacity.
func (f *Folder) Fold(s *Buffer, source []byte, margin int) []byte {
	// The kernels take whole aligned vectors, so they also fold what lies around the source.
	skew := int(uintptr(unsafe.Pointer(&source[0])) % 64)
	s.shrinks = s.shrinks[:0]
	s.text = raw.Sized(s.text, len(source)+margin+2*slack)
	s.marks = raw.Sized(s.marks, len(source)/16+8)
	text := s.text[slack/2+skew:][:len(source)]
	found := s.marks[:f.apply(text, source, skew, s.marks)]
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
	return f.patch(s, text, found)
}

// marks has a bit for each of the 64 bytes from at on whose code is a mark. The kernels know its layout.
type marks struct {
	at   int
	mask uint64
}

// applyPortable copies src to dst with A to Z in lower case and the codes applied.
// It returns how many marks it wrote.
func (f *Folder) applyPortable(dst, src []byte, out []marks) (n int) {
	if ascii := lowerASCII(dst, src); ascii || len(f.rules) == 0 {
		return 0
	}
	for at := 0; at < len(src); at += 64 {
		out[n] = marks{at: at}
		codes, ruleOf := f.codes, &f.ruleOf
		for i, end := max(at, 1), min(at+64, len(src)); i < end; i++ {
			if code := codes[ruleOf[src[i-1]]][src[i]]; code != 0 {
				dst[i-1] ^= code / flipLead & 1
				dst[i] ^= code & xorBits
				out[n].mask |= uint64(code/marked) << (i % 64)
			}
		}
		n += raw.Bit(out[n].mask != 0)
	}
	return n
}

const highBits = 0x8080808080808080

// IsASCII reports whether no byte of text, which is not empty, is above 0x7F.
func IsASCII(text []byte) bool {
	seen := raw.LoadUpTo(text, max(len(text)-8, 0))
	for i := 0; i+8 < len(text); i += 8 {
		seen |= raw.Load(text, i)
	}
	return seen&highBits == 0
}

// lowerASCII copies src to dst with A to Z in lower case, and reports whether all
// of it is ASCII.
func lowerASCII(dst, src []byte) bool {
	var seen uint64
	i := 0
	for dst = dst[:len(src)]; i+8 <= len(src); i += 8 {
		x := raw.Load(src, i)
		seen |= x
		binary.LittleEndian.PutUint64(dst[i:i+8], raw.Lower(x))
	}
	for ; i < len(src); i++ {
		seen |= uint64(src[i])
		dst[i] = LowerByte(src[i])
	}
	return seen&highBits == 0
}

// patch folds the marked characters in place, and returns what is left of text.
func (f *Folder) patch(s *Buffer, text []byte, found []marks) []byte {
	read, write := 0, 0 // bytes before read are final, and have moved down to end at write
	for _, h := range found {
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
				s.shrinks = append(s.shrinks, shrink{source: read, folded: write})
			}
		}
	}
	if read == 0 {
		return text
	}
	return text[:write+copy(text[write:], text[read:])]
}
