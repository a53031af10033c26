package symbol

import "unicode"

// IsWord reports whether r may not touch a match of a whole word: it is a
// letter, a digit, a combining mark or an underscore.
func IsWord(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || r == '_'
}

// IsASCIIWord is [IsWord] for a byte below 0x80, by one look-up.
func IsASCIIWord(b byte) bool { return asciiWord[b] }

var asciiWord = func() (word [unicode.MaxASCII + 1]bool) {
	for b := range word {
		word[b] = IsWord(rune(b))
	}
	return word
}()
