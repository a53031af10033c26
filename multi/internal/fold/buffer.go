package fold

import "sort"

// A Buffer holds one folded block, and maps its positions to those of the source.
// The two differ after a character that folded to a shorter one.
type Buffer struct {
	text    []byte
	marks   []marks
	shrinks []shrink
}

// A shrink records such a character, by where it ends.
type shrink struct{ source, folded int }

// Shrunk reports whether any position differs.
func (s *Buffer) Shrunk() bool { return len(s.shrinks) > 0 }

// Folded maps a position in the source to the folded text.
func (s *Buffer) Folded(at int) int {
	for i := len(s.shrinks) - 1; i >= 0; i-- {
		if s.shrinks[i].source <= at {
			return at - s.shrinks[i].source + s.shrinks[i].folded
		}
	}
	return at
}

// Source maps a position in the folded text to the source.
func (s *Buffer) Source(at int) int {
	if i := sort.Search(len(s.shrinks), func(i int) bool { return s.shrinks[i].folded > at }); i > 0 {
		at += s.shrinks[i-1].source - s.shrinks[i-1].folded
	}
	return at
}
