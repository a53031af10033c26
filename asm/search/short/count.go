package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/strand/strand/asm/internal/vector"
	"github.com/strand/strand/asm/search/internal/probe"
)

// count adds up the candidates, which for one byte are the occurrences.
func (s search) count() {
	s.probes = s.probes[:1]
	total, last := s.size, GP64()
	XORL(total.As32(), total.As32())
	add := func() {
		POPCNTQ(s.mask, s.mask)
		ADDQ(s.mask, total)
	}
	MOVQ(s.positions, last)
	SUBQ(U8(s.w), last)
	JGE(s.to("loop"))
	s.compareFew()
	POPCNTQ(s.mask, s.mask)
	vector.Return(s.mask)

	s.label("loop")
	MOVQ(probe.Compare(s.w, s.probes, s.at, 0), s.mask)
	add()
	ADDQ(U8(s.w), s.at)
	CMPQ(s.at, last)
	JLE(s.to("loop"))
	Comment("The final vector overlaps the one before.")
	CMPQ(s.at, s.positions)
	JE(s.to("done"))
	SUBQ(last, s.at)
	SHRXQ(s.at, probe.Compare(s.w, s.probes, last, 0), s.mask)
	add()
	s.label("done")
	vector.Return(total)
}
