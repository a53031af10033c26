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

// WithTwins returns what a matcher must look for to find the listed patterns: each
// that is not empty, and then its Twins. indexes has the index in listed of each,
// and is nil if they are the listed patterns themselves.
func (o Options) WithTwins(listed []string) (patterns []string, indexes []int) {
	if !slices.ContainsFunc(listed, func(p string) bool { return p == "" || !o.Raw && o.Twins(p) != nil }) {
		return listed, nil
	}
	indexes = make([]int, 0, len(listed))
	for i, pattern := range listed {
		if pattern != "" {
			patterns = append(patterns, pattern)
		}
		if !o.Raw {
			patterns = append(patterns, o.Twins(pattern)...)
		}
		for len(indexes) < len(patterns) {
			indexes = append(indexes, i)
		}
	}
	return patterns, indexes
}
