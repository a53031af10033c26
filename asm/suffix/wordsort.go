package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func rankSort() {
	const vectors, lanes = 4, 16
	TEXT("rankSort", NOSPLIT, "func(words, sorted *uint64, count int)")
	Pragma("noescape")
	Doc("It puts each of count distinct words at its rank in sorted: the number of smaller ones.",
		"It reads up to 15 words past the last.")
	words, sorted, count := argument("words"), argument("sorted"), argument("count")
	ranks := AllocLocal(8 * lanes)
	sign := YMM() // the comparison is signed
	VPCMPEQD(sign, sign, sign)
	VPSLLQ(Imm(63), sign, sign)
	i, j := GP64(), GP64()
	XORL(i.As32(), i.As32())

	Label("round")
	var these, smaller [vectors]reg.VecVirtual
	for v := range vectors {
		these[v], smaller[v] = YMM(), YMM()
		VPXOR(width(8).at(words, i, 4*v), sign, these[v])
		VPXOR(sign, sign, smaller[v])
	}
	MOVQ(count, j)
	Label("compare")
	other := YMM()
	VPBROADCASTQ(width(8).at(words, j, -1), other)
	VPXOR(sign, other, other)
	for v := range vectors {
		greater := YMM()
		VPCMPGTQ(other, these[v], greater)
		VPSUBQ(greater, smaller[v], smaller[v])
	}
	DECQ(j)
	JNE(LabelRef("compare"))
	for v := range vectors {
		VMOVDQU(smaller[v], ranks.Offset(32*v))
	}
	for lane := range lanes {
		rank := width(8).load(ranks.Offset(8 * lane))
		MOVQ(width(8).load(width(8).at(words, i, 0)), width(8).at(sorted, rank, 0))
		INCQ(i)
		CMPQ(i, count)
		JEQ(LabelRef("done"))
	}
	JMP(LabelRef("round"))
	Label("done")
	VZEROUPPER()
	RET()
}

func partition() {
	TEXT("partition", NOSPLIT, "func(words, rest *uint64, count int, bound uint64) (kept int)")
	Pragma("noescape")
	Doc("It packs the words up to bound at the start of words, and the others into rest, both in the order they had.",
		"It needs AVX-512, and writes up to 8 words past the last of rest.")
	words, rest, left := argument("words"), argument("rest"), argument("count")
	bound, from, kept := ZMM(), GP64(), GP64()
	VPBROADCASTQ(argument("bound"), bound)
	MOVQ(words, from)
	XORL(kept.As32(), kept.As32())
	step := func(lanes ...Op) { // masked by lanes, if given
		masked := func(before Op, after ...Op) []Op { return append(append([]Op{before}, lanes...), after...) }
		v, part, low, high, count := ZMM(), ZMM(), K(), K(), GP64()
		if len(lanes) == 0 {
			VMOVDQU64(Mem{Base: from}, v)
		} else {
			VMOVDQU64_Z(Mem{Base: from}, lanes[0], v)
		}
		const atMost = 2
		VPCMPUQ(append([]Op{Imm(atMost), bound}, masked(v, low)...)...)
		KNOTB(low, high)
		VPCOMPRESSQ_Z(v, low, part)
		VMOVDQU64(masked(part, width(8).at(words, kept, 0))...)
		VPCOMPRESSQ_Z(v, high, part)
		VMOVDQU64(part, Mem{Base: rest})
		KMOVB(low, count.As32())
		POPCNTQ(count, count)
		ADDQ(count, kept)
		NEGQ(count)
		LEAQ(width(8).at(rest, count, 8), rest)
	}
	JMP(LabelRef("test"))
	Label("loop")
	step()
	ADDQ(Imm(64), from)
	SUBQ(Imm(8), left)
	Label("test")
	CMPQ(left, Imm(8))
	JGT(LabelRef("loop"))
	ones, lanes := GP32(), K()
	MOVL(U32(0xff), ones)
	BZHIL(left.(reg.GPVirtual).As32(), ones, ones)
	KMOVB(ones, lanes)
	step(lanes)
	Store(kept, Return("kept"))
	VZEROUPPER()
	RET()
}
