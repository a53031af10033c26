package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// maxOverlap is the most words by which a vector is moved back to end with the input.
const maxOverlap = 16

// edgeTables let a vector that would pass the end of the input overlap those
// before it instead. Each is read at maxOverlap less the overlap.
type edgeTables struct {
	padding  Mem // infinity in the lanes that repeat a word
	rotation Mem // moves the lanes up by the overlap
}

func newEdgeTables() edgeTables {
	padding, rotation := make([]uint64, maxOverlap+lanes), make([]uint64, maxOverlap+lanes)
	for i := range padding {
		if rotation[i] = pick(i % lanes); i < maxOverlap {
			padding[i] = math.Float64bits(math.Inf(1))
		}
	}
	return edgeTables{padding: table("padding", padding), rotation: table("rotation", rotation)}
}

// network sorts a matrix whose rows are registers. It sorts each column, merges
// them in pairs and then all four, and transposes, so that few steps cross lanes.
func network(height int, tables edgeTables) {
	least := max(lanes, height*lanes-maxOverlap)
	vector.Func(fmt.Sprintf("sort%dAVX2", height*lanes), "func(words *uint64, n int)", fmt.Sprintf("sorts %d to %d words.", least, height*lanes))
	words, last := vector.Argument("words"), vector.Argument("n")
	SUBQ(U8(lanes), last)
	padding, rotation := address(tables.padding), address(tables.rotation)
	rows, starts := make([]reg.VecVirtual, height), make([]reg.GPVirtual, height)
	edge := func(table reg.GPVirtual, i int) Mem { return vector.At(table, starts[i], 8, 8*(maxOverlap-lanes*i)) }
	whole := least / lanes
	for i := range rows {
		if i < whole {
			rows[i] = vector.AVX2.Load(Mem{Base: words, Disp: 8 * lanes * i})
			continue
		}
		starts[i] = GP64()
		MOVL(U32(lanes*i), starts[i].As32())
		CMPQ(starts[i], last)
		CMOVQGT(last, starts[i])
		rows[i] = vector.AVX2.Load(vector.At(words, starts[i], 8, 0))
		VMAXPD(edge(padding, i), rows[i], rows[i])
	}

	sortColumns(rows)
	mirror(rows, swapNeighbours, 0b1010)
	mergeColumns(rows)
	mirror(rows, reverse, 0b1100)
	for i, row := range rows {
		low, high := order(row, swapNeighbours(row))
		rows[i] = blend(low, high, 0b1010)
	}
	mergeColumns(rows)

	Comment("Storing from the end lets each vector overwrite the padding of the next.")
	rows = transpose(rows)
	for i := height - 1; i >= whole; i-- {
		indexes := vector.AVX2.Load(edge(rotation, i))
		VPERMPS(rows[i], indexes, indexes)
		VMOVUPD(indexes, vector.At(words, starts[i], 8, 0))
	}
	for i, row := range rows[:whole] {
		VMOVUPD(row, Mem{Base: words, Disp: 8 * lanes * i})
	}
	VZEROUPPER()
	RET()
}

func order(a, b reg.VecVirtual) (low, high reg.VecVirtual) {
	low, high = YMM(), YMM()
	VMINPD(a, b, low)
	VMAXPD(a, b, high)
	return low, high
}

// blend takes the lanes of mask from b, and the others from a.
func blend(a, b reg.VecVirtual, mask U8) reg.VecVirtual {
	v := YMM()
	VBLENDPD(mask, b, a, v)
	return v
}

func swapNeighbours(a reg.VecVirtual) reg.VecVirtual {
	v := YMM()
	VSHUFPD(U8(0b0101), a, a, v)
	return v
}

func reverse(a reg.VecVirtual) reg.VecVirtual {
	v := YMM()
	VPERMPD(U8(0b00_01_10_11), a, v)
	return v
}

// sortColumns is Batcher's odd-even merge sort.
func sortColumns(rows []reg.VecVirtual) {
	for run := 1; run < len(rows); run *= 2 {
		for gap := run; gap > 0; gap /= 2 {
			for i := gap % run; i+gap < len(rows); i++ {
				if (i-gap%run)/gap%2 == 0 && i/(2*run) == (i+gap)/(2*run) {
					rows[i], rows[i+gap] = order(rows[i], rows[i+gap])
				}
			}
		}
	}
}

// mirror starts a bitonic merge: it compares each word of one sorted run with
// its mirror image in the next, whose lanes are those of upper.
func mirror(rows []reg.VecVirtual, flip func(reg.VecVirtual) reg.VecVirtual, upper U8) {
	for i, j := 0, len(rows)-1; i < j; i, j = i+1, j-1 {
		low, high := order(rows[i], flip(rows[j]))
		rows[i], rows[j] = blend(low, high, upper), flip(blend(high, low, upper))
	}
}

// mergeColumns sorts columns that are bitonic.
func mergeColumns(rows []reg.VecVirtual) {
	for gap := len(rows) / 2; gap > 0; gap /= 2 {
		for i := range rows {
			if i&gap == 0 {
				rows[i], rows[i+gap] = order(rows[i], rows[i+gap])
			}
		}
	}
}

// transpose returns the columns, one after the other, as vectors.
func transpose(rows []reg.VecVirtual) []reg.VecVirtual {
	blocks := len(rows) / lanes
	out := make([]reg.VecVirtual, len(rows))
	for block := range blocks {
		r := rows[block*lanes:]
		for column, unpack := range []func(Op, Op, Op){
			func(a, b, to Op) { VUNPCKLPD(b, a, to) },
			func(a, b, to Op) { VUNPCKHPD(b, a, to) },
		} {
			top, bottom, left, right := YMM(), YMM(), YMM(), YMM()
			unpack(r[0], r[1], top)
			unpack(r[2], r[3], bottom)
			VINSERTF128(U8(1), bottom.AsX(), top, left)
			VPERM2F128(U8(0x31), bottom, top, right)
			out[column*blocks+block], out[(column+2)*blocks+block] = left, right
		}
	}
	return out
}
