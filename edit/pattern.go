package edit

import (
	"slices"
	"unicode/utf8"
)

// A pattern tells where each character stands in one of a Searcher's patterns.
// Its different characters are numbered from 1 in rising order; 0 is any other.
type pattern struct {
	length, blocks int
	firstBlock     int // its place among the blocks of a scan

	ascii             [utf8.RuneSelf]uint8 // the numbers of ASCII characters
	alphabet          []rune
	forward, backward []uint64 // by number, then block: the rows of the pattern, and of its reverse
}

func newPattern(characters []rune, firstBlock int) pattern {
	p := pattern{length: len(characters), blocks: (len(characters) + wordBits - 1) / wordBits, firstBlock: firstBlock}
	p.alphabet = slices.Clone(characters)
	slices.Sort(p.alphabet)
	p.alphabet = slices.Compact(p.alphabet)
	for i, c := range p.alphabet {
		if c < utf8.RuneSelf {
			p.ascii[c] = uint8(i + 1)
		}
	}
	size := (len(p.alphabet) + 1) * p.blocks
	masks := make([]uint64, 2*size)
	p.forward, p.backward = masks[:size], masks[size:]
	for i, c := range characters {
		first, mirrored := p.number(c)*p.blocks, p.length-1-i
		p.forward[first+i/wordBits] |= 1 << (i % wordBits)
		p.backward[first+mirrored/wordBits] |= 1 << (mirrored % wordBits)
	}
	return p
}

func (p *pattern) number(c rune) int {
	if c < utf8.RuneSelf {
		return int(p.ascii[c])
	}
	if i, ok := slices.BinarySearch(p.alphabet, c); ok {
		return i + 1
	}
	return 0
}

// next moves column on by the character c, and returns how its last row
// changes. Row 0 stays level if stay is 1, so that a match may start anywhere,
// and rises if it is 0.
func (p *pattern) next(column []block, masks []uint64, c rune, stay uint64) int {
	masks = masks[p.number(c)*p.blocks:][:len(column)]
	var stays, falls, fall uint64
	for i, b := range column {
		column[i], stays, falls = b.next(masks[i], stay, fall)
		stay, fall = stays>>63, falls>>63
	}
	last := uint(p.length-1) % wordBits
	return 1 - int(stays>>last&1+falls>>last&1)
}

// restart makes column the first of a table, and returns the value of its last row.
func (p *pattern) restart(column []block) int {
	for i := range column {
		column[i] = firstColumn
	}
	return p.length
}
