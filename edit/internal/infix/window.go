package infix

import (
	"encoding/binary"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/view"
)

const (
	eachByte = 0x0101010101010101
	highBits = 0x80 * eachByte
)

// reduce returns the byte that the filters see for a folded character. Equal bytes
// only suggest equal characters, which is enough for a filter. The letters of an
// alphabet are neighbours in Unicode, so they stay apart.
func reduce(c rune) byte { return byte(c ^ c>>8) }

// A folding maps each case of the patterns' characters to the one that stands for
// them. It leaves other characters alone, since they match nothing in any case.
type folding struct {
	ascii bool         // whether a to z become A to Z
	pages []*[256]rune // by character: what to add to it
}

func (f *folding) add(folded []rune, fold func(rune) rune) {
	for _, c := range folded {
		for other := unicode.SimpleFold(c); other != c; other = unicode.SimpleFold(other) {
			if fold(other) != c {
				continue
			}
			page := int(other >> 8)
			if page >= len(f.pages) {
				f.pages = append(f.pages, make([]*[256]rune, page+1-len(f.pages))...)
			}
			if f.pages[page] == nil {
				f.pages[page] = new([256]rune)
			}
			f.pages[page][byte(other)] = c - other
		}
	}
}

func (f *folding) apply(c rune) rune {
	if page := uint(c >> 8); page < uint(len(f.pages)) && f.pages[page] != nil {
		return c + f.pages[page][byte(c)]
	}
	return c
}

// A place is a position in the text, in bytes and in characters.
type place struct{ offset, index int }

const (
	// run is how many characters of a window share one recorded offset.
	run = 32
	// padding is the bytes of any value on either side of a window's codes, so that
	// the sides of a piece can be loaded whole.
	padding = 16
)

// A window is a stretch of the text with each character folded and reduced.
type window struct {
	start, end place
	wide       bool // whether any character is beyond ASCII
	padded     []byte
	offsets    []int // where each run starts
}

// codes returns those of the characters from index from up to end.
func (w *window) codes(from, end int) []byte {
	return w.padded[padding+from-w.start.index : padding+end-w.start.index]
}

// fill moves w to start, and gives it at least count characters if text has them.
func (w *window) fill(text string, start place, count int, f *folding) {
	runs := (min(count, len(text)-start.offset) + run - 1) / run
	w.padded, w.offsets = slices.Grow(w.padded[:0], runs*run+2*padding)[:runs*run+2*padding], slices.Grow(w.offsets[:0], runs)[:runs]
	codes, offset, n := w.padded[padding:][:runs*run], start.offset, 0
	w.wide = false
	for n < len(codes) && offset < len(text) {
		copied := copyASCII(codes[n:], view.Bytes(text[offset:]), w.offsets[n/run:], offset, f.ascii)
		if n, offset = n+copied, offset+copied; n == len(codes) {
			break
		}
		w.offsets[n/run] = offset
		if rest := text[offset:]; len(rest) < run {
			// The end of the text goes the quick way too, since a short line is little else.
			var last [run]byte
			if copy(last[:], rest); copyASCII(codes[n:], last[:], w.offsets[n/run:], offset, f.ascii) > 0 {
				n, offset = n+len(rest), len(text)
				break
			}
		}
		for end := n + run; n < end && offset < len(text); n++ {
			c, size := rune(text[offset]), 1
			if c >= utf8.RuneSelf {
				w.wide = true
				var ok bool
				if c, ok = symbol.Pair(text, offset); ok {
					size = 2
				} else {
					c, size = symbol.First(text[offset:])
				}
			}
			codes[n], offset = reduce(f.apply(c)), offset+size
		}
	}
	w.start, w.end = start, place{offset: offset, index: start.index + n}
}

// copyASCII fills codes and offsets for as long as text, which starts at offset,
// has whole runs of ASCII. It returns how many bytes those are.
func copyASCII(codes, text []byte, offsets []int, offset int, fold bool) (n int) {
	for size := min(len(codes), len(text)); n+run <= size; n += run {
		from, to := (*[run]byte)(text[n:n+run]), (*[run]byte)(codes[n:n+run])
		a, b, c, d := load(from[:]), load(from[8:]), load(from[16:]), load(from[24:])
		if (a|b|c|d)&highBits != 0 {
			break
		}
		if fold {
			a, b, c, d = upper(a), upper(b), upper(c), upper(d)
		}
		store(to[:], a)
		store(to[8:], b)
		store(to[16:], c)
		store(to[24:], d)
		offsets[uint(n)/run] = offset + n
	}
	return n
}

func load(b []byte) uint64        { return binary.LittleEndian.Uint64(b) }
func store(b []byte, word uint64) { binary.LittleEndian.PutUint64(b, word) }

// upper puts eight ASCII characters into upper case.
func upper(word uint64) uint64 {
	fromA, pastZ := word+(0x80-'a')*eachByte, word+(0x7F-'z')*eachByte
	return word ^ (fromA&^pastZ&highBits)>>2
}

// place returns that of character index, which must be before the window's end.
func (w *window) place(text string, index int) place {
	at := w.start
	for ; at.index > index; at.index-- {
		_, size := symbol.Last(text[:at.offset])
		at.offset -= size
	}
	if at.index == index {
		return at
	}
	r := (index - at.index) / run
	at = place{offset: w.offsets[r], index: at.index + r*run}
	if at.index+run < w.end.index && w.offsets[r+1] == at.offset+run {
		return place{offset: at.offset + index - at.index, index: index}
	}
	for ; at.index < index; at.index++ {
		_, size := symbol.First(text[at.offset:])
		at.offset += size
	}
	return at
}
