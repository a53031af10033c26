package symbol

import "unicode"

// IsWord reports whether r may not touch a match of a whole word: it is a
// letter, a digit, a combining mark or an underscore.
func IsWord(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || r == '_'
}
