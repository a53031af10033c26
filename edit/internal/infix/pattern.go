package infix

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/edit/internal/bitvector"
)

// A pattern tells where each character stands in one of a Searcher's patterns.
// Its different characters are numbered from 1 in rising order; 0 is any other.
type pattern struct {
	index          int // among the patterns as they were listed
	length, blocks int
	firstBlock     int // its place among the blocks of a scan

	forward, backward []uint64             // by number, then block: the rows of the pattern, and of its reverse
	ascii             [utf8.RuneSelf]uint8 // the numbers of ASCII characters, in either case if that is ignored
	alphabet          []rune
	codes             []byte // the pattern as the filters see it
}

// newPattern takes folded characters.
func newPattern(index int, characters []rune, firstBlock int, foldsASCII bool) pattern {
	p := pattern{index: index, length: len(characters), blocks: bitvector.Blocks(len(characters)), firstBlock: firstBlock}
	p.codes = make([]byte, len(characters))
	for i, c := range characters {
		p.codes[i] = reduce(c)
		if c >= utf8.RuneSelf || p.ascii[c] == 0 {
			p.alphabet = append(p.alphabet, c)
		}
		if c < utf8.RuneSelf {
			p.ascii[c] = 1
		}
	}
	slices.Sort(p.alphabet)
	p.alphabet = slices.Compact(p.alphabet)
	for i, c := range p.alphabet {
		if c < utf8.RuneSelf {
			p.ascii[c] = uint8(i + 1)
		}
	}
	if foldsASCII {
		copy(p.ascii['a':'z'+1], p.ascii['A':])
	}

	size := (len(p.alphabet) + 1) * p.blocks
	masks := make([]uint64, 2*size)
	p.forward, p.backward = masks[:size], masks[size:]
	for i, c := range characters {
		first, mirrored := p.number(c, &folding{})*p.blocks, p.length-1-i
		p.forward[first+i/bitvector.Rows] |= 1 << (i % bitvector.Rows)
		p.backward[first+mirrored/bitvector.Rows] |= 1 << (mirrored % bitvector.Rows)
	}
	return p
}

func (p *pattern) isASCII() bool { return p.alphabet[len(p.alphabet)-1] < utf8.RuneSelf }

func (p *pattern) number(c rune, f *folding) int {
	if c < utf8.RuneSelf {
		return int(p.ascii[c])
	}
	return p.wideNumber(c, f)
}

func (p *pattern) wideNumber(c rune, f *folding) int {
	if i, ok := slices.BinarySearch(p.alphabet, f.apply(c)); ok {
		return i + 1
	}
	return 0
}

// A column is one of a pattern's edit table. Only its blocks down to the last that
// has a cell within the limit are kept up (Ukkonen 1985), so that text unlike a
// long pattern costs about as much as the limit, and not as the pattern.
type column struct {
	blocks []bitvector.Block
	height int // the blocks that are kept up
	bottom int // the value of their last row
}

// rows returns how many of the pattern's rows are in one of its blocks.
func (p *pattern) rows(block int) int { return min(p.length-block*bitvector.Rows, bitvector.Rows) }

// restart makes col the first of a table.
func (p *pattern) restart(col *column, limit int) {
	col.height = limit/bitvector.Rows + 1
	col.bottom = min(col.height*bitvector.Rows, p.length)
	for i := range col.height {
		col.blocks[i] = bitvector.First()
	}
}

// deepen keeps up one more block. Its cells are all above the limit, and are taken
// to count up, which is never too low.
func (p *pattern) deepen(col *column) {
	col.blocks[col.height] = bitvector.First()
	col.bottom += p.rows(col.height)
	col.height++
}

// next moves col on by the character of that number. It returns the value of the
// pattern's last row, or any number above limit if that is. Row 0 stays level if
// stay is 1, so that a match may start anywhere, and rises if it is 0.
func (p *pattern) next(col *column, masks []uint64, number int, stay uint64, limit int) int {
	if col.bottom <= limit && col.height < p.blocks {
		p.deepen(col)
	}
	blocks := col.blocks[:col.height]
	masks = masks[number*p.blocks:][:len(blocks)]
	var stays, falls, fall uint64
	for i, b := range blocks {
		blocks[i], stays, falls = b.Next(masks[i], stay, fall)
		stay, fall = stays>>63, falls>>63
	}
	last := uint(p.rows(col.height-1)-1) % bitvector.Rows
	col.bottom += 1 - int(stays>>last&1+falls>>last&1)

	// No cell of a block is further below its last than it has rows that rise.
	for col.height > 1 && col.bottom-bits.OnesCount64(blocks[col.height-1].Plus) > limit {
		col.height--
		col.bottom -= blocks[col.height].Rise(p.rows(col.height))
	}
	if col.height < p.blocks {
		return limit + 1
	}
	return col.bottom
}
