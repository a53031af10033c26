package normal

import (
	"encoding/binary"
	"unicode/utf8"
)

// A filter tells from a character's first two bytes that it is its own normal
// form. A position is a suspect if first[its byte] and second[the next] share a
// bit. Where suspects are few, it is quicker to go by the first byte alone. The
// kernels know the layout.
type filter struct {
	first  [256]uint8
	second [64]uint8    // by the low 6 bits
	bitmap [2][16]uint8 // where first is not zero: bit b>>4&7 of bitmap[b>>7][b&15]

	hasASCII bool // some ASCII is suspect
}

// always is the bit that every second byte has.
const always = 1

// coarseFilter returns a filter that takes no time to make. It passes ASCII, Han
// and most of Hangul, in which only Skip changes anything.
func (t *Table) coarseFilter() *filter {
	var f filter
	for b := range f.second {
		f.second[b] = always
	}
	for b := utf8.RuneSelf; b < len(f.first); b++ {
		isLead, hanOrHangul := 0xC2 <= b && b <= 0xF4, 0xE4 <= b && b <= 0xE9 || 0xEB <= b && b <= 0xED
		if isLead && !hanOrHangul {
			f.first[b] = always
		}
	}
	for value := range t.skipped {
		if value[0] >= utf8.RuneSelf {
			f.first[value[0]] = always
		}
	}
	for b := range rune(utf8.RuneSelf) {
		if t.Skips(b) {
			f.first[b], f.hasASCII = always, true
		}
	}
	return f.withBitmap()
}

func (f filter) withBitmap() *filter {
	f.bitmap = [2][16]uint8{}
	for b, bits := range f.first {
		f.bitmap[b>>7][b&15] |= min(bits, 1) << (b >> 4 & 7)
	}
	return &f
}

// leadBit gives a bit to the leads of the scripts in which every letter has one:
// Greek, Cyrillic, Hebrew, Arabic and kana. Leads that share a bit share their suspects.
var leadBit = [256]uint8{0xCE: 1 << 1, 0xCF: 1 << 2, 0xD0: 1 << 3, 0xD1: 1 << 4, 0xD7: 1 << 2, 0xD8: 1 << 5, 0xD9: 1 << 6, 0xE3: 1 << 7}

// refine makes the filter look at second bytes. It has to fill in a hundred pages
// of the table, so it waits for a text that is full of suspects.
func (t *Table) refine() {
	f := *t.filter.Load()
	for lead := 0xC2; lead <= 0xE3; lead++ {
		first, each := rune(lead&0x1F)<<6, rune(1) // each second byte stands for that many characters
		if lead >= 0xE0 {
			if leadBit[lead] == 0 {
				continue
			}
			first, each = rune(lead&0x0F)<<12, pageSize
		}
		f.first[lead] = 0
		for i := range 64 * each {
			if t.lookup(first+i) != 0 {
				f.first[lead] = max(leadBit[lead], always)
				f.second[i/each] |= leadBit[lead]
			}
		}
	}
	t.filter.Store(f.withBitmap())
}

const (
	chunkSize = 4096 // bytes that are filtered at a time
	round     = 64   // bytes in a step of the kernel
)

// A suspectList has room for a chunk of suspects, and for what the kernel writes past them.
type suspectList [chunkSize + round]uint16

// suspectsPortable lists the suspects in text[:n], and returns how many there are.
// If it goes by pairs, it may look at text[n].
func (f *filter) suspectsPortable(list *suspectList, text []byte, n int, byPair bool) (count int) {
	anySecond := uint8(0xFF)
	if byPair {
		anySecond = 0
	}
	for at := 0; at < n; {
		if !f.hasASCII && at+8 <= n && binary.LittleEndian.Uint64(text[at:])&highBits == 0 {
			at += 8
			continue
		}
		for end := min(at+8, n); at < end; at++ {
			next := byte(0)
			if at+1 < len(text) {
				next = text[at+1]
			}
			list[count] = uint16(at)
			count += int(min(f.first[text[at]]&(f.second[next%64]|anySecond), 1))
		}
	}
	return count
}

const highBits = 0x8080808080808080

// SkipsASCII reports whether any ASCII is skipped. If not, ASCII is its own normal form.
func (t *Table) SkipsASCII() bool { return t.filter.Load().hasASCII }

// ASCIIPrefix returns a length of text that is all ASCII: the whole if it can, and
// otherwise within 8 bytes of the most.
func ASCIIPrefix(text []byte) int {
	n := 0
	if len(text) > 2*round {
		n = asciiRounds(text)
	}
	for ; n+8 <= len(text); n += 8 {
		if binary.LittleEndian.Uint64(text[n:])&highBits != 0 {
			return n
		}
	}
	if len(text) >= 8 && binary.LittleEndian.Uint64(text[len(text)-8:])&highBits == 0 {
		return len(text)
	}
	for n < len(text) && text[n] < utf8.RuneSelf {
		n++
	}
	return n
}
