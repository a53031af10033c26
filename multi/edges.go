package multi

import (
	"unicode/utf8"

	"github.com/strand/strand/internal/symbol"
)

// edges says where a match may start and end. Folding changes neither answer,
// so they are asked of the folded text.
type edges struct {
	words bool // not next to a word character
	runes bool // not inside a character
}

func newEdges(keys list, opts Options) edges {
	e := edges{words: opts.WholeWords}
	if opts.Fold == FoldUnicode {
		// Only a key that is not valid UTF-8 can match part of a character.
		for i := 0; i < keys.len() && !e.runes; i++ {
			e.runes = !utf8.ValidString(keys.at(i))
		}
	}
	return e
}

func (e edges) any() bool { return e.words || e.runes }

func (e edges) canStart(text []byte, at int) bool {
	if at == 0 {
		return true
	}
	if b := text[at-1]; b < utf8.RuneSelf {
		return !e.words || !asciiWord[b]
	}
	r, _ := utf8.DecodeLastRune(text[:at])
	return e.allow(r, text, at)
}

func (e edges) canEnd(text []byte, at int) bool {
	if at == len(text) {
		return true
	}
	if b := text[at]; b < utf8.RuneSelf {
		return !e.words || !asciiWord[b]
	}
	r, _ := utf8.DecodeRune(text[at:])
	return e.allow(r, text, at)
}

func (e edges) allow(neighbour rune, text []byte, at int) bool {
	return (!e.words || !symbol.IsWord(neighbour)) && (!e.runes || !insideRune(text, at))
}

var asciiWord = func() (word [utf8.RuneSelf]bool) {
	for b := range word {
		word[b] = symbol.IsWord(rune(b))
	}
	return word
}()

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

// runeStartFrom returns the first position, from at on, that is not inside a character.
func runeStartFrom(text []byte, at int) int {
	for at < len(text) && !utf8.RuneStart(text[at]) && insideRune(text, at) {
		at++
	}
	return at
}
