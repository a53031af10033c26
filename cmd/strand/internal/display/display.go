// Package display prepares users' text for a terminal: escaped, coloured, or
// measured in columns.
package display

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Printable returns text with its control characters and invalid bytes escaped
// as in Go source, so that it can neither steer a terminal nor forge a line.
func Printable(text string) string {
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		char := text[:size]
		if r == utf8.RuneError && size == 1 || unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			char = strings.Trim(strconv.Quote(char), `"`)
		}
		b.WriteString(char)
		text = text[size:]
	}
	return b.String()
}

// A Color is the parameter of an SGR escape sequence.
type Color string

// The colours, as grep has them.
const (
	Match     Color = "01;31"
	File      Color = "35"
	Number    Color = "32"
	Separator Color = "36"
)

// Paint appends text to dst, in colour c if on.
func Paint[T ~string | ~[]byte](dst []byte, on bool, c Color, text T) []byte {
	if !on {
		return append(dst, text...)
	}
	dst = append(append(append(dst, "\x1b["...), c...), "m\x1b[K"...)
	return append(append(dst, text...), "\x1b[m\x1b[K"...)
}

// Cell returns a visible form of one symbol, and the columns that it takes.
func Cell(symbol string) (cell string, columns int) {
	r, size := utf8.DecodeRuneInString(symbol)
	switch kind := width.LookupRune(r).Kind(); {
	case r == ' ':
		return "␣", 1
	case !unicode.IsPrint(r) || r == utf8.RuneError && size == 1:
		cell = strings.Trim(strconv.Quote(symbol), `"`)
		return cell, len(cell)
	case unicode.In(r, unicode.Mn, unicode.Me):
		return "◌" + symbol, 1
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
		return symbol, 2
	}
	return symbol, 1
}
