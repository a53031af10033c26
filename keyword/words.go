package keyword

// The word rule is asked of the source, because skipped characters count in it.

import (
	"unicode/utf8"

	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/keyword/internal/normal"
)

// context is how many bytes before an offset the word rule looks at.
const context = 2 * utf8.UTFMax

// startsWord reports whether the word rule lets a match start at the offset.
func (s *searcher) startsWord(offset int) bool {
	if offset == 0 {
		return true
	}
	if b := s.source[offset-1]; b < utf8.RuneSelf && (!symbol.IsASCIIWord(b) || s.source[offset] < utf8.RuneSelf) {
		return !symbol.IsASCIIWord(b)
	}
	return s.opts.parts(s.before(offset), s.after(offset))
}

// endsWord reports whether the word rule lets a match end at the offset.
func (s *searcher) endsWord(offset int) bool {
	if offset == len(s.source) {
		return true
	}
	if b := s.source[offset]; b < utf8.RuneSelf && (!symbol.IsASCIIWord(b) || s.source[offset-1] < utf8.RuneSelf) {
		return !symbol.IsASCIIWord(b)
	}
	return s.opts.parts(s.after(offset), s.before(offset))
}

// parts reports whether a word can end between a character outside a match and one inside.
func (o *Options) parts(outside, inside rune) bool {
	return o.WholeWords && (normal.Unspaced(outside) || normal.Unspaced(inside)) || !symbol.IsWord(outside)
}

// partsTangle is the word rule at a position that is among a character's marks.
func (s *searcher) partsTangle(p int) bool {
	before, _ := utf8.DecodeLastRune(s.block.Bytes()[:p])
	after, _ := utf8.DecodeRune(s.block.Bytes()[p:])
	return s.opts.WholeWords && (normal.Unspaced(before) || normal.Unspaced(after))
}

func (s *searcher) before(offset int) rune {
	if s.opts.WholeWords {
		return s.block.LastComposed(s.source[:offset]) // the stroke of a decomposed ≠ is not of a word
	}
	r, _ := utf8.DecodeLastRune(s.source[:offset])
	return s.table.FoldWidth(r)
}

func (s *searcher) after(offset int) rune {
	r, _ := utf8.DecodeRune(s.source[offset:])
	return s.table.FoldWidth(r)
}
