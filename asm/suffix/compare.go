package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Package lcp has the same constants.
const (
	headSize    = 32
	bodyEnd     = 96
	headReach   = 48
	sampleShift = 5
)

// differing returns a bit for each of the 32 bytes from an offset on in which two suffixes differ.
func differing(text, p, q reg.Register, offset int) reg.GPVirtual {
	v, mask := YMM(), GP64()
	VMOVDQU(width(1).at(text, p, offset), v)
	VPCMPEQB(width(1).at(text, q, offset), v, v)
	VPMOVMSKB(v, mask.As32())
	NOTL(mask.As32())
	return mask
}

func heads(entry width) {
	TEXT(fmt.Sprint("heads", entry.bits()), NOSPLIT,
		fmt.Sprintf("func(text *byte, shift, last int, sa, lcp *%s, size int, list *uint16) (count int)", entry.goType()))
	Pragma("noescape")
	Doc("It is compareHeadsPortable. The last head that fits in text starts at byte last.",
		"It reads headReach entries past the last of sa.")
	text, shift, last := argument("text"), argument("shift"), argument("last")
	sa, lcp, size, list := argument("sa"), argument("lcp"), argument("size"), argument("list")
	i, count := GP64(), GP64()
	XORL(i.As32(), i.As32())
	XORL(count.As32(), count.As32())
	start := func(distance int) reg.GPVirtual {
		p := entry.load(entry.at(sa, i, distance))
		SHLXQ(shift, p, p)
		return p
	}

	Label("loop")
	ahead := start(headReach)
	PREFETCHT0(width(1).at(text, ahead, 0))
	PREFETCHT0(width(1).at(text, ahead, headSize-1))
	MOVW(i.As16(), width(2).at(list, count, 0))
	p, q := start(1), start(0)
	for _, r := range []reg.GPVirtual{p, q} {
		CMPQ(r, last)
		JHI(LabelRef("short"))
	}
	length := differing(text, p, q, 0)
	Comment("The carry says that no byte differs.")
	TZCNTL(length.As32(), length.As32())
	ADCQ(Imm(0), count)
	SHRXQ(shift, length, length)
	entry.store(length, entry.at(lcp, i, 0))
	Label("next")
	INCQ(i)
	CMPQ(i, size)
	JLT(LabelRef("loop"))
	Store(count, Return("count"))
	VZEROUPPER()
	RET()

	Label("short")
	zero := GP64()
	XORL(zero.As32(), zero.As32())
	entry.store(zero, entry.at(lcp, i, 0))
	INCQ(count)
	JMP(LabelRef("next"))
}

func bodies(entry width) {
	TEXT(fmt.Sprint("bodies", entry.bits()), NOSPLIT,
		fmt.Sprintf("func(text *byte, shift, last int, sa, lcp *%s, list *uint16, size int)  (count int)", entry.goType()))
	Pragma("noescape")
	Doc("It is compareBodiesPortable. The last body that fits in text is that of the suffix at byte last.")
	text, shift, last := argument("text"), argument("shift"), argument("last")
	sa, lcp, list, size := argument("sa"), argument("lcp"), argument("list"), argument("size")
	k, count := GP64(), GP64()
	starts := func() (i, p, q reg.GPVirtual) {
		i = width(2).load(width(2).at(list, k, 0))
		p, q = entry.load(entry.at(sa, i, 1)), entry.load(entry.at(sa, i, 0))
		SHLXQ(shift, p, p)
		SHLXQ(shift, q, q)
		return i, p, q
	}

	Comment("With the head, one more cache line holds the whole body.")
	XORL(k.As32(), k.As32())
	Label("prefetch")
	_, p, q := starts()
	PREFETCHT0(width(1).at(text, p, bodyEnd-1))
	PREFETCHT0(width(1).at(text, q, bodyEnd-1))
	INCQ(k)
	CMPQ(k, size)
	JLT(LabelRef("prefetch"))

	XORL(k.As32(), k.As32())
	XORL(count.As32(), count.As32())
	Label("loop")
	i, p, q := starts()
	MOVW(i.As16(), width(2).at(list, count, 0))
	for _, r := range []reg.GPVirtual{p, q} {
		CMPQ(r, last)
		JHI(LabelRef("short"))
	}
	length, high := differing(text, p, q, headSize), differing(text, p, q, headSize+32)
	SHLQ(Imm(32), high)
	ORQ(high, length)
	TZCNTQ(length, length)
	ADCQ(Imm(0), count)
	ADDQ(Imm(headSize), length)
	SHRXQ(shift, length, length)
	entry.store(length, entry.at(lcp, i, 0))
	Label("next")
	INCQ(k)
	CMPQ(k, size)
	JLT(LabelRef("loop"))
	Store(count, Return("count"))
	VZEROUPPER()
	RET()

	Label("short")
	INCQ(count)
	JMP(LabelRef("next"))
}

func sampled(entry width) {
	TEXT(fmt.Sprint("sampled", entry.bits()), NOSPLIT, fmt.Sprintf("func(sa *%s) (set uint64)", entry.goType()))
	Pragma("noescape")
	Doc("It is sampledPortable, for 64 entries.")
	toTop, equal, signs := VPSLLD, VPCMPEQD, VMOVMSKPS
	if entry == 8 {
		toTop, equal, signs = VPSLLQ, VPCMPEQQ, VMOVMSKPD
	}
	sa, set, zero := argument("sa"), GP64(), YMM()
	XORL(set.As32(), set.As32())
	VPXOR(zero, zero, zero)
	for i := 0; i < 64; i += 32 / int(entry) {
		v, part := YMM(), GP64()
		VMOVDQU(Mem{Base: sa, Disp: i * int(entry)}, v)
		toTop(Imm(uint64(entry.bits()-sampleShift)), v, v)
		equal(zero, v, v)
		signs(v, part.As32())
		SHLQ(Imm(uint64(i)), part)
		ORQ(part, set)
	}
	Store(set, Return("set"))
	VZEROUPPER()
	RET()
}

func mismatch() {
	TEXT("mismatch", NOSPLIT, "func(a, b *byte, size int) (at int)")
	Pragma("noescape")
	Doc("It returns the first place at which a and b differ, or size, which is a multiple of 32 above 0.")
	a, b, size, at := argument("a"), argument("b"), argument("size"), GP64()
	XORL(at.As32(), at.As32())
	Label("loop")
	length := differing(at, a, b, 0)
	TZCNTL(length.As32(), length.As32())
	JCC(LabelRef("found"))
	ADDQ(Imm(32), at)
	CMPQ(at, size)
	JLT(LabelRef("loop"))
	XORL(length.As32(), length.As32())
	Label("found")
	ADDQ(length, at)
	Store(at, Return("at"))
	VZEROUPPER()
	RET()
}
