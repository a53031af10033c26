package edit

import (
	"slices"
	"sync"

	"github.com/strand/strand/internal/symbol"
)

// A code numbers a character or element among those of one pair of inputs, from
// 0 up, so that one set of algorithms serves strings, bytes and tokens.
type code = uint32

// A grid is the reusable memory for work on one pair of long inputs.
type grid struct {
	codes    []code // of both inputs
	alphabet int    // how many different codes there are

	numbers []*[256]code // by symbol, in pages: its code plus one; all zero between uses
	symbols []rune       // by code, while encoding

	masks   [][2]uint64 // by code, its rows in two blocks; all zero between uses
	carries []carry     // by column, with a margin on either side
	planes  planes
}

var grids = sync.Pool{New: func() any { return new(grid) }}

func newGrid() *grid { return grids.Get().(*grid) }

func (g *grid) release() { grids.Put(g) }

// resize returns s with length n, and with arbitrary contents unless all of its
// capacity was zero.
func resize[E any](s []E, n int) []E { return slices.Grow(s[:0], n)[:n] }

func (g *grid) setAlphabet(size int) {
	g.alphabet, g.masks = size, resize(g.masks, size)
}

func (g *grid) encodeBytes(a, b []byte) (x, y []code) {
	g.codes = resize(g.codes, len(a)+len(b))
	x, y = g.codes[:len(a)], g.codes[len(a):]
	var numbers [256]code
	size := code(0)
	encode := func(codes []code, text []byte) {
		for i, c := range text {
			if numbers[c] == 0 {
				size++
				numbers[c] = size
			}
			codes[i] = numbers[c] - 1
		}
	}
	encode(x, a)
	encode(y, b)
	g.setAlphabet(int(size))
	return x, y
}

func (g *grid) encodeStrings(a, b string) (x, y []code) {
	g.symbols = g.symbols[:0]
	x = g.appendCodes(resize(g.codes, len(a)+len(b))[:0], a)
	g.codes = g.appendCodes(x, b)
	for _, c := range g.symbols {
		g.numbers[c>>8][byte(c)] = 0
	}
	g.setAlphabet(len(g.symbols))
	return x, g.codes[len(x):]
}

func (g *grid) appendCodes(codes []code, s string) []code {
	for len(s) > 0 {
		c, size := symbol.First(s)
		page := int(c >> 8)
		if page >= len(g.numbers) {
			g.numbers = append(g.numbers, make([]*[256]code, page+1-len(g.numbers))...)
		}
		if g.numbers[page] == nil {
			g.numbers[page] = new([256]code)
		}
		number := &g.numbers[page][byte(c)]
		if *number == 0 {
			g.symbols = append(g.symbols, c)
			*number = code(len(g.symbols))
		}
		codes, s = append(codes, *number-1), s[size:]
	}
	return codes
}

func encodeSlices[E comparable](g *grid, a, b []E) (x, y []code) {
	if bytes, ok := any(a).([]byte); ok {
		return g.encodeBytes(bytes, any(b).([]byte))
	}
	g.codes = resize(g.codes, len(a)+len(b))[:0]
	known := make(map[E]code)
	for _, elements := range [][]E{a, b} {
		for _, e := range elements {
			c, ok := known[e]
			if !ok {
				c = code(len(known))
				known[e] = c
			}
			g.codes = append(g.codes, c)
		}
	}
	g.setAlphabet(len(known))
	return g.codes[:len(a)], g.codes[len(a):]
}

// mark records in masks where each code stands in rows, which start at bit
// first of the two blocks.
func (g *grid) mark(rows []code, first int) {
	for i, c := range rows {
		bit := uint(first + i)
		g.masks[c][bit/wordBits%2] |= 1 << (bit % wordBits)
	}
}

func (g *grid) unmark(rows []code) {
	for _, c := range rows {
		g.masks[c] = [2]uint64{}
	}
}
