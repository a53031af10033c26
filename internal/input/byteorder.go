package input

import (
	"encoding/binary"
	"errors"
	"slices"
	"unicode/utf8"
)

// ErrUnmarkedUTF16 is in the complaint about a file that needs --encoding to be
// read at all, which may also be one in UTF-32.
var ErrUnmarkedUTF16 = errors.New("with no byte-order mark")

// An unmarkedError names the encoding that such a file seems to have.
type unmarkedError string

func (e unmarkedError) Error() string {
	return "looks like UTF-" + string(e[len("utf-"):len("utf-16")]) + " " + ErrUnmarkedUTF16.Error()
}

func (unmarkedError) Unwrap() error { return ErrUnmarkedUTF16 }

func unmarked(encoding string) error { return withAdvice(unmarkedError(encoding), encoding) }

var byteOrders = [...]struct {
	binary.ByteOrder
	suffix string
}{{binary.LittleEndian, "le"}, {binary.BigEndian, "be"}}

// likelyText reports whether c is printable Latin-1, or Greek, Cyrillic, Hebrew or Arabic.
func likelyText(c uint32) bool {
	return ' ' <= c && c <= 0xff || '\t' <= c && c <= '\r' || 0x0300 < c && c <= 0x06ff && byte(c) != 0
}

// eastAsian reports whether c is in the common blocks of Chinese, Japanese or Korean.
func eastAsian(c uint32) bool {
	return 0x3000 <= c && c <= 0x30ff || 0x4e00 <= c && c <= 0x9fff || 0xac00 <= c && c <= 0xd7a3 || 0xff01 <= c && c <= 0xffee
}

// hasHighHalf reports whether head has a byte below 7, as the high half of a unit of
// likelyText is. Every small file in a tree is asked, so it tries eight bytes at once.
func hasHighHalf(head []byte) bool {
	const ones = 0x0101010101010101
	var borrows uint64
	for ; len(head) >= 8; head = head[8:] {
		word := binary.LittleEndian.Uint64(head)
		borrows |= (word - 7*ones) &^ word
	}
	return borrows&(0x80*ones) != 0 || slices.ContainsFunc(head, func(b byte) bool { return b < 7 })
}

// guessUnmarked returns the name of UTF-16 or UTF-32 in one byte order, if most of
// head reads as text that way. Otherwise it returns "".
func guessUnmarked(head []byte) string {
	head = head[:min(len(head), headSize)]
	if len(head) < 4 || !hasHighHalf(head) {
		return ""
	}
	for _, order := range byteOrders {
		likely, wide, lineEnds := 0, 0, 0
		for unit := range slices.Chunk(head[:len(head)&^1], 2) {
			switch c := uint32(order.Uint16(unit)); {
			case c == '\n':
				lineEnds++
			case likelyText(c):
				likely++
			case eastAsian(c):
				wide++
			}
		}
		// Nearly half of all units are East Asian, so those prove less.
		if units := len(head) / 2; 4*(likely+lineEnds) >= 3*units || lineEnds > 0 && 16*(likely+lineEnds+wide) >= 15*units {
			return "utf-16" + order.suffix
		}
	}
	for _, order := range byteOrders {
		likely := 0
		for unit := range slices.Chunk(head[:len(head)&^3], 4) {
			if c := order.Uint32(unit); likelyText(c) || eastAsian(c) {
				likely++
			}
		}
		if units := len(head) / 4; units >= 2 && 8*likely >= 7*units {
			return "utf-32" + order.suffix
		}
	}
	return ""
}

// likelierOrder returns UTF-16 or UTF-32, by the size of a unit, in the byte order
// in which head reads better. A tie goes to the order of Windows.
func likelierOrder(head []byte, size int) Encoding {
	var scores [len(byteOrders)]int
	for i, order := range byteOrders {
		for unit := range slices.Chunk(head[:len(head)/size*size], size) {
			c := uint32(order.Uint16(unit))
			if size == 4 {
				c = order.Uint32(unit)
			}
			switch {
			case c == '\n':
				scores[i] += 16
			case likelyText(c), 0x0900 <= c && c <= 0x0eff && byte(c) != 0, 0x3041 <= c && c <= 0x30ff: // Indic, Thai and kana
				scores[i] += 2
			case eastAsian(c), size == 4 && c <= utf8.MaxRune:
				scores[i]++
			}
		}
	}
	name := "utf-16"
	if size == 4 {
		name = "utf-32"
	}
	if scores[1] > scores[0] {
		return unicodeNamed(name + "be")
	}
	return unicodeNamed(name + "le")
}
