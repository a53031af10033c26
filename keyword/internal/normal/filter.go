package normal

import (
	"encoding/binary"
	"unicode/utf8"
)

// A filter tells from a character's first two bytes that it is its own normal
// form. A position is a suspect if first[its byte] and second[the next] share a
// bit. The kernel knows the layout.
type filter struct {
	first  [256]uint8
	second [64]uint8 // by the low 6 bits
	ascii  [16]uint8 // first[:128] again: bit b>>4 of ascii[b&15]

	hasASCII bool // some ASCII is suspect
}

// always is the bit that every second byte has.
const always = 1

// coarseFilter returns a filter that takes no time to make. It passes ASCII, Han
// and most of Hangul, in which only Skip changes anything.
func (t *Table) coarseFilter() *filter {
	f := new(filter)
	for b := range f.second {
		f.second[b] = always
	}
	for b := utf8.RuneSelf; b < len(f.first); b++ {
		isLead, hanOrHangul := 0xC2 <= b && b <= 0xF4, 0xE4 <= b && b <= 0xE9 || 0xEB <= b && b <= 0xED
		if t.Escape || isLead && !hanOrHangul {
			f.first[b] = always
		}
	}
	for value := range t.skipped {
		if value[0] >= utf8.RuneSelf {
			f.first[value[0]] = always
		}
	}
	for b, e := range t.ascii {
		if e != 0 {
			f.first[b], f.hasASCII = always, true
			f.ascii[b&15] |= 1 << (b >> 4)
		}
	}
	return f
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
	t.filter.Store(&f)
}

const (
	chunkSize = 4096 // bytes that are filtered at a time
	round     = 64   // bytes in a step of the kernel
)

// A suspectList has room for a chunk of suspects, and for what the kernel writes past them.
type suspectList [chunkSize + round]uint16

// suspectsPortable lists the suspects in text[:n], and returns how many there are.
// It may look at text[n].
func (f *filter) suspectsPortable(list *suspectList, text []byte, n int) (count int) {
	const highBits = 0x8080808080808080
	at := 0
	for ; at+8 <= n && at+8 < len(text); at += 8 {
		word := text[at : at+9]
		if !f.hasASCII && binary.LittleEndian.Uint64(word)&highBits == 0 {
			continue
		}
		for i := range 8 {
			list[count] = uint16(at + i)
			count += int(min(f.first[word[i]]&f.second[word[i+1]%64], 1))
		}
	}
	for ; at < n; at++ {
		next := byte(0)
		if at+1 < len(text) {
			next = text[at+1]
		}
		list[count] = uint16(at)
		count += int(min(f.first[text[at]]&f.second[next%64], 1))
	}
	return count
}
