package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
	"github.com/strand/strand/asm/search/internal/probe"
)

const blockSize = 128

// coarse emits a filter in two passes. The first lists the blocks in which count
// probes agree anywhere, and the second gives those to all six probes.
func coarse(count int) {
	vector.Func(fmt.Sprintf("coarse%dAVX2", count), "func(text, pattern *byte, offsets *[6]int, at, blocks int, found *int) (n, left, suspects int)",
		fmt.Sprintf("is filter6AVX2 forward, over blocks of two vectors. It also counts the suspects: blocks in which the first %d probes agree.", count))
	const most = hitCount / 2
	list := AllocLocal(8 * most)
	text, pattern, offsets := vector.Argument("text"), vector.Argument("pattern"), vector.Argument("offsets")
	at, left, suspects := vector.Argument("at"), vector.Argument("blocks"), vector.Zero()
	probes := loadProbes(vector.AVX2, text, pattern, offsets, count)
	for _, p := range probes {
		ADDQ(at, p.Text)
	}

	Label("block")
	var anywhere reg.VecVirtual
	for skip := 0; skip < blockSize; skip += 32 {
		if skip%64 == 0 {
			PREFETCHT0(Mem{Base: probes[0].Text, Disp: prefetchAhead + skip})
		}
		all := probe.Agree(probes, func(text reg.GPVirtual) Mem { return Mem{Base: text, Disp: skip} })
		if skip == 0 {
			anywhere = all
		} else {
			VPOR(all, anywhere, anywhere)
		}
	}
	mask := GP32()
	VPMOVMSKB(anywhere, mask)
	MOVQ(left, list.Idx(suspects, 8))
	CMPL(mask, U8(1))
	SBBQ(I8(-1), suspects)
	for _, p := range probes {
		SUBQ(I8(-blockSize), p.Text)
	}
	DECQ(left)
	JZ(LabelRef("listed"))
	CMPQ(suspects, U8(most))
	JB(LabelRef("block"))

	Label("listed")
	Store(left, ReturnIndex(1))
	Store(suspects, ReturnIndex(2))
	cursor := vector.Argument("found")
	TESTQ(suspects, suspects)
	JZ(LabelRef("done"))
	compare := loading(loadProbes(vector.AVX2, text, pattern, offsets, 6))
	i := vector.Zero()
	Label("suspect")
	position := vector.Argument("blocks")
	SUBQ(list.Idx(i, 8), position)
	SHLQ(U8(7), position)
	ADDQ(vector.InFrame("at"), position)
	vector.AppendHit(cursor, position, compare(position))
	ADDQ(U8(64), position)
	vector.AppendHit(cursor, position, compare(position))
	INCQ(i)
	CMPQ(i, suspects)
	JB(LabelRef("suspect"))
	Label("done")
	vector.ReturnHits(cursor, "found")
}
