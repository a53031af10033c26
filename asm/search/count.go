package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/strand/strand/asm/internal/vector"
)

// count adds up the candidates, which for one byte are the occurrences.
func (g glance) count() {
	g.probes = g.probes[:1]
	total, last := g.size, GP64()
	XORL(total.As32(), total.As32())
	add := func() {
		POPCNTQ(g.mask, g.mask)
		ADDQ(g.mask, total)
	}
	MOVQ(g.positions, last)
	SUBQ(U8(g.w), last)
	JGE(g.to("loop"))
	g.compareFew()
	POPCNTQ(g.mask, g.mask)
	vector.Return(g.mask)

	g.label("loop")
	MOVQ(compare(g.w, g.probes, g.at, 0), g.mask)
	add()
	ADDQ(U8(g.w), g.at)
	CMPQ(g.at, last)
	JLE(g.to("loop"))
	Comment("The final vector overlaps the one before.")
	CMPQ(g.at, g.positions)
	JE(g.to("done"))
	SUBQ(last, g.at)
	SHRXQ(g.at, compare(g.w, g.probes, last, 0), g.mask)
	add()
	g.label("done")
	vector.Return(total)
}
