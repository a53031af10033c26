package band

import (
	"slices"

	"github.com/strand/strand/edit/internal/bitvector"
	"github.com/strand/strand/edit/internal/ops"
)

const wordBits = bitvector.Rows

// A Code numbers a character or element among those of one pair of inputs, from
// 0 up, so that one set of tables serves strings, bytes and tokens.
type Code uint32

// A Grid is the reusable memory for sweeps over one pair of inputs, or over parts
// of it. The pair's codes come from [Encode], or are declared by [Grid.SetAlphabet].
type Grid struct {
	Metric ops.Metric

	codes    []Code // of both inputs, if Encode made them
	alphabet int    // how many different codes there are

	masks   [][2]uint64 // by code, its rows in two blocks; all zero between uses
	carries []carry     // by column, with a margin on either side
	planes  planes

	mirrored []Code            // the inputs of an upward sweep
	above    []carry           // the middle row, as the downward sweep left it
	history  []bitvector.Block // every column of a table of at most 64 rows
	backward ops.Script
}

// resize returns s with length n, and with arbitrary contents unless all of its
// capacity was zero.
func resize[E any](s []E, n int) []E { return slices.Grow(s[:0], n)[:n] }

// SetAlphabet declares that all codes are below size.
func (g *Grid) SetAlphabet(size int) {
	g.alphabet, g.masks = size, resize(g.masks, size)
}

// Encode returns the codes of a and b, which last until other elements are
// encoded. Inputs that are codes already are returned as they are.
func Encode[E comparable](g *Grid, a, b []E) (x, y []Code) {
	switch a := any(a).(type) {
	case []Code:
		return a, any(b).([]Code)
	case []byte:
		return g.encodeBytes(a, any(b).([]byte))
	}
	g.codes = resize(g.codes, len(a)+len(b))[:0]
	known := make(map[E]Code)
	for _, elements := range [][]E{a, b} {
		for _, e := range elements {
			c, ok := known[e]
			if !ok {
				c = Code(len(known))
				known[e] = c
			}
			g.codes = append(g.codes, c)
		}
	}
	g.SetAlphabet(len(known))
	return g.codes[:len(a)], g.codes[len(a):]
}

// encodeBytes numbers only the bytes that occur, since the vector kernels pay for
// each bit of a code.
func (g *Grid) encodeBytes(a, b []byte) (x, y []Code) {
	g.codes = resize(g.codes, len(a)+len(b))
	x, y = g.codes[:len(a)], g.codes[len(a):]
	var numbers [256]Code
	size := Code(0)
	encode := func(codes []Code, text []byte) {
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
	g.SetAlphabet(int(size))
	return x, y
}

// mark records in masks where each code stands in rows, which start at bit
// first of the two blocks.
func (g *Grid) mark(rows []Code, first int) {
	for i, c := range rows {
		bit := uint(first + i)
		g.masks[c][bit/wordBits%2] |= 1 << (bit % wordBits)
	}
}

func (g *Grid) unmark(rows []Code) {
	for _, c := range rows {
		g.masks[c] = [2]uint64{}
	}
}
