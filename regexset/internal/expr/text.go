package expr

import "unicode/utf8"

// BoundaryFrom returns the first position from i on that is not inside a character.
func BoundaryFrom(text []byte, i int) int {
	if i >= len(text) || utf8.RuneStart(text[i]) {
		return i
	}
	for start := i - 1; start > i-utf8.UTFMax && start >= 0; start-- {
		if _, size := utf8.DecodeRune(text[start:]); start+size > i {
			return start + size
		}
	}
	return i
}
