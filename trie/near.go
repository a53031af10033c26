package trie

// Keys that share a prefix share the first rows of their edit tables, so a walk
// computes one row for each character of its path, and turns back when no cell
// is within the limit. Most rows on the way have their least cells exactly at
// the limit. No edit is left then, so the key must end as the query does after
// one of those cells, and a few lookups replace the walk of a whole subtree.

import (
	"iter"
	"math"
	"slices"

	"github.com/strand/strand/edit"
	"github.com/strand/strand/internal/symbol"
)

// A Match is a key that is Distance edits from the one asked for.
type Match[V any] struct {
	Key      string
	Value    V
	Distance int
}

// maxCells bounds the memory of the rows. Keys whose paths go deeper are all let
// through, to be measured one by one.
var maxCells = 1 << 18

func near[V any](t tree[V], key string, limit int) iter.Seq[Match[V]] {
	return func(yield func(Match[V]) bool) {
		if limit < 0 {
			return
		}
		query := edit.NewQuery(key)
		for k, v := range selected(t, selection{newFilter: func() filter { return newNearFilter(key, limit) }}) {
			if d, ok := query.WithinString(k, limit); ok && !yield(Match[V]{Key: k, Value: v, Distance: d}) {
				return
			}
		}
	}
}

// foreign stands for all the characters that match nothing in a row.
const foreign = -1

// A nearFilter's state i is row i of the table. Only the columns within limit of
// i are kept, and then one cell that is over the limit.
type nearFilter struct {
	query      string
	characters []rune
	offsets    []int // where each character starts in query, then its length
	limit      int
	flipped    []uint32 // by column: the characterBits of the query from there on

	stride  int   // of rows
	cells   []int // by row, then column
	maxRows int
	rows    []row // of the last path; a sibling with the same character reuses them

	endingsRow int // the row that found is for, or 0
	found      []string
}

type row struct {
	character rune
	least     int // of its cells
}

func (r row) outlook(limit int) outlook {
	switch {
	case r.least > limit:
		return dead
	case r.least == limit:
		return closed
	}
	return open
}

func newNearFilter(query string, limit int) *nearFilter {
	f := &nearFilter{query: query, limit: min(limit, math.MaxInt/4)}
	f.characters, f.offsets = make([]rune, 0, len(query)), make([]int, 1, len(query)+1)
	for i := 0; i < len(query); {
		c, size := symbol.First(query[i:])
		i += size
		f.characters, f.offsets = append(f.characters, c), append(f.offsets, i)
	}
	f.flipped = make([]uint32, len(f.characters)+1)
	for j, c := range slices.Backward(f.characters) {
		f.flipped[j] = f.flipped[j+1] ^ characterBit(c)
	}
	f.stride = min(2*f.limit, len(f.characters)) + 2
	f.maxRows = maxCells / f.stride
	f.cells, f.rows = make([]int, f.stride), make([]row, 0, 16)
	for j := range f.cells {
		f.cells[j] = j
	}
	return f
}

// columns returns the first and last that are kept of row i.
func (f *nearFilter) columns(i int) (first, last int) {
	return max(i-f.limit, 0), min(i+f.limit, len(f.characters))
}

func (f *nearFilter) step(i int, c rune) outlook {
	first, last := f.columns(i + 1)
	switch {
	case first > last:
		return dead
	case i >= f.maxRows:
		return open
	}
	window, matches := f.characters[max(first-1, 0):last], 0
	for _, wanted := range window {
		matches |= bit(wanted == c)
	}
	if matches == 0 {
		c = foreign
	}
	if i < len(f.rows) && f.rows[i].character == c {
		return f.rows[i].outlook(f.limit)
	}

	if end := (i + 2) * f.stride; end > len(f.cells) {
		f.cells = slices.Grow(f.cells, f.stride)[:end]
	}
	above, cells := f.cells[i*f.stride:], f.cells[(i+1)*f.stride:]
	left := f.limit + 1
	if first == 0 {
		left, cells[0], cells = i+1, i+1, cells[1:]
	}
	least := left
	for j, wanted := range window {
		left = min(above[j]+bit(wanted != c), above[j+1]+1, left+1)
		cells[j], least = left, min(least, left)
	}
	cells[len(window)] = f.limit + 1

	f.rows, f.endingsRow = append(f.rows[:i], row{character: c, least: least}), 0
	return f.rows[i].outlook(f.limit)
}

func (f *nearFilter) accepts(i int) bool {
	first, last := f.columns(i)
	return last == len(f.characters) && (i > f.maxRows || f.cells[i*f.stride+last-first] <= f.limit)
}

func (f *nearFilter) endings(i int) []string {
	if f.endingsRow != i {
		f.endingsRow, f.found = i, f.found[:0]
		first, last := f.columns(i)
		for j, cell := range f.cells[i*f.stride:][:last-first+1] {
			if cell == f.limit {
				f.found = append(f.found, f.query[f.offsets[first+j]:])
			}
		}
	}
	return f.found
}

func (f *nearFilter) ahead(list []way, i int) ([]way, bool) {
	if i >= f.maxRows || f.spare(i) > 1 {
		return list, false
	}
	first, last := f.columns(i)
	covered := -1 // the last column whose ending is listed for any character
	for k, cell := range f.cells[i*f.stride:][:last-first+1] {
		j := first + k
		if cell < f.limit && covered < j { // one character too many
			list = append(list, f.wayTo(anyCharacter, i, j))
		}
		if cell > f.limit || j == len(f.characters) {
			continue
		}
		next := f.wayTo(f.characters[j], i, j+1)
		if cell < f.limit { // a wrong character, or the right one with an edit to come
			list = append(list, way{character: next.character, open: true})
			next.character, covered = anyCharacter, j+1
		}
		list = append(list, next)
	}
	return list, true
}

// wayTo returns the way from state i through c to the query's ending from column j on.
func (f *nearFilter) wayTo(c rune, i, j int) way {
	return way{character: c, ending: f.query[f.offsets[j]:], signature: f.signature(i+1, j)}
}

// signature returns that of i characters and the query from column j on, without
// the characterBits of the former.
func (f *nearFilter) signature(i, j int) uint32 {
	return f.flipped[j] ^ lengthBits(i+len(f.characters)-j)
}

// spare returns the most edits that are left after row i.
func (f *nearFilter) spare(i int) int {
	if i == 0 {
		return f.limit
	}
	return f.limit - f.rows[i-1].least
}

// targets has one for each cell within the limit: the rest of a key must then be
// within the remaining edits of the rest of the query. A cell that is greater than a
// neighbour is left out, since the neighbour's target, one edit wider, covers it.
func (f *nearFilter) targets(list []target, i int) ([]target, bool) {
	const anySignature = 32
	if i >= f.maxRows {
		return append(list, target{radius: anySignature}), false
	}
	first, last := f.columns(i)
	cells := f.cells[i*f.stride:][:last-first+1]
	for k, cell := range cells {
		if cell > f.limit || k > 0 && cells[k-1] < cell || k+1 < len(cells) && cells[k+1] < cell {
			continue
		}
		if 2*(f.limit-cell) >= anySignature {
			return append(list[:0], target{radius: anySignature}), false
		}
		list = append(list, target{signature: f.signature(i, first+k), radius: uint32(2 * (f.limit - cell))})
	}
	return list, false
}
