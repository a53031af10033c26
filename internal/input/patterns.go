package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// NeedsUTF8 reports whether pattern would miss its word in text of another encoding.
func NeedsUTF8(pattern string) bool { return !ASCII(pattern) && utf8.ValidString(pattern) }

// CheckOneLine returns an error if a match could hold lineEnd, the byte that ends a
// line, because a pattern has it or it is among the characters to skip.
func CheckOneLine(patterns []string, skip string, lineEnd byte) error {
	i := slices.IndexFunc(patterns, func(pattern string) bool { return strings.IndexByte(pattern, lineEnd) >= 0 })
	switch {
	case strings.IndexByte(skip, lineEnd) >= 0:
		return errors.New("a line end is among the characters to skip, but matches must lie within a line")
	case i < 0:
		return nil
	case lineEnd == 0:
		return fmt.Errorf("pattern %d has a zero byte in it, which ends a line under -z", i)
	}
	return fmt.Errorf("pattern %d has a line end in it, but matches must lie within a line", i)
}
