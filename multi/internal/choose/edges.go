package choose

import (
	"unicode/utf8"

	"github.com/strand/strand/internal/symbol"
)

// Edges says where a match may start and end. Folding changes neither answer,
// so they may be asked of the folded text.
type Edges struct {
	Words bool // not next to a word character
	Runes bool // not inside a character
}

// Any reports whether there is any rule.
func (e Edges) Any() bool { return e.Words || e.Runes }

// CanStart reports whether a match may start at text[at:].
func (e Edges) CanStart(text []byte, at int) bool {
	if at == 0 {
		return true
	}
	if b := text[at-1]; b < utf8.RuneSelf {
		return !e.Words || !symbol.IsASCIIWord(b)
	}
	r, _ := utf8.DecodeLastRune(text[:at])
	return e.allow(r, text, at)
}

func (e Edges) canEnd(text []byte, at int) bool {
	if at == len(text) {
		return true
	}
	if b := text[at]; b < utf8.RuneSelf {
		return !e.Words || !symbol.IsASCIIWord(b)
	}
	r, _ := utf8.DecodeRune(text[at:])
	return e.allow(r, text, at)
}

func (e Edges) allow(neighbour rune, text []byte, at int) bool {
	return (!e.Words || !symbol.IsWord(neighbour)) && (!e.Runes || !insideRune(text, at))
}

// WordEnd returns the first position, from at on, that holds no ASCII word character.
func WordEnd(text []byte, at int) int {
	for at < len(text) && text[at] < utf8.RuneSelf && symbol.IsASCIIWord(text[at]) {
		at++
	}
	return at
}

// insideRune reports whether a valid character spans position at.
func insideRune(text []byte, at int) bool {
	for i := at - 1; i >= 0 && i > at-utf8.UTFMax; i-- {
		if utf8.RuneStart(text[i]) {
			_, size := utf8.DecodeRune(text[i:])
			return i+size > at
		}
	}
	return false
}

// RuneStartFrom returns the first position, from at on, that is not inside a character.
func RuneStartFrom(text []byte, at int) int {
	for at < len(text) && !utf8.RuneStart(text[at]) && insideRune(text, at) {
		at++
	}
	return at
}
