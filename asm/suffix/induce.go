package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// Package sais has the same constants.
const (
	reach          = 96 // entries by which a kernel asks ahead for the text: enough for a trip to memory
	inductionBlock = 1 << 14
)

func filter(entry width) {
	TEXT(fmt.Sprint("filter", entry.bits()), NOSPLIT,
		fmt.Sprintf("func(block *%s, size int, bound, side int64, ones *[256][8]uint16, list *uint16) (count int)", entry.goType()))
	Pragma("noescape")
	Doc("It is filterPortable, for a size that is a multiple of 8. ones lists the set bits of each byte.")
	block, size, side := argument("block"), argument("size"), argument("side")
	ones, list := argument("ones"), argument("list")
	broadcast, greater, signs := VPBROADCASTD, VPCMPGTD, VMOVMSKPS
	if entry == 8 {
		broadcast, greater, signs = VPBROADCASTQ, VPCMPGTQ, VMOVMSKPD
	}
	bound, base, eight, count := YMM(), XMM(), XMM(), GP64()
	VMOVQ(argument("bound"), bound.AsX())
	broadcast(bound.AsX(), bound)
	MOVQ(U32(8), count)
	VMOVQ(count, eight)
	VPBROADCASTW(eight, eight)
	VPXOR(eight, eight, base)
	XORL(count.As32(), count.As32())
	ANDQ(U32(0xff), side)

	Label("loop")
	mask := GP64()
	MOVQ(side, mask)
	for lane := 0; lane < 8; lane += 32 / int(entry) {
		entries, part := YMM(), GP64()
		VMOVDQU(Mem{Base: block, Disp: lane * int(entry)}, entries)
		greater(bound, entries, entries)
		signs(entries, part.As32())
		if lane > 0 {
			SHLQ(Imm(uint64(lane)), part)
		}
		XORQ(part, mask)
	}
	ADDQ(mask, mask) // a row of ones is two quadwords
	indexes := XMM()
	VPADDW(width(8).at(ones, mask, 0), base, indexes)
	VMOVDQU(indexes, width(2).at(list, count, 0))
	POPCNTQ(mask, mask)
	ADDQ(mask, count)
	VPADDW(eight, base, base)
	ADDQ(Imm(8*uint64(entry)), block)
	SUBQ(Imm(8), size)
	JNE(LabelRef("loop"))
	Store(count, Return("count"))
	VZEROUPPER()
	RET()
}

func induce(symbol, entry width, sType bool) {
	name, twin, step := "induceL", "induceLPortable", 2
	if sType {
		name, twin, step = "induceS", "induceSPortable", -2
	}
	TEXT(fmt.Sprintf("%s%dx%d", name, symbol.bits(), entry.bits()), NOSPLIT,
		fmt.Sprintf("func(text *%s, sa, next, block *%s, list *uint16, count int)", symbol.goType(), entry.goType()))
	Pragma("noescape")
	Doc("It is " + twin + ".")
	text, sa, next := argument("text"), argument("sa"), argument("next")
	block, list, stop := argument("block"), argument("list"), argument("count")
	LEAQ(width(2).at(list, stop, 0), stop)
	if sType {
		list, stop = stop, list
		SUBQ(Imm(2), list)
		SUBQ(Imm(2), stop)
	}
	listed := func(distance int) Mem {
		return entry.at(block, width(2).load(Mem{Base: list, Disp: step * distance}), 0)
	}
	one := GP64()
	MOVQ(U32(1), one)

	// before addresses the symbol that the entry at a distance will read, or the first if none.
	before := func(distance int) Mem {
		p := entry.load(listed(distance))
		if sType {
			NOTQ(p)
		}
		TESTQ(p, p)
		CMOVQLE(one, p)
		return symbol.at(text, p, -1)
	}

	Label("loop")
	PREFETCHT0(before(reach))
	if symbol >= 4 { // then the buckets too are more than the cache holds
		PREFETCHT0(entry.at(next, symbol.load(before(reach/2)), 0))
	}
	current := listed(0)
	PREFETCHT1(current.Offset(step / 2 * inductionBlock * int(entry))) // for the next filter
	p := entry.load(current)
	if sType {
		XORQ(I8(-1), p)
		JMI(LabelRef("skip"))
		entry.store(p, current)
	} else {
		TESTQ(p, p)
		JLE(LabelRef("skip"))
	}
	DECQ(p)
	c := symbol.load(symbol.at(text, p, 0))

	Comment("Mark p if its predecessor is S-type. Position 0 stands in for its own.")
	q := GP64()
	MOVQ(p, q)
	SUBQ(one, q)
	ADCQ(Imm(0), q)
	mark := symbol.load(symbol.at(text, q, 0))
	if sType {
		CMPQ(q, p)
		SBBQ(c, mark)
	} else {
		SUBQ(c, mark)
	}
	SARQ(Imm(63), mark)
	XORQ(mark, p)

	slot := entry.load(entry.at(next, c, 0))
	if sType {
		DECQ(slot)
		entry.store(p, entry.at(sa, slot, 0))
	} else {
		entry.store(p, entry.at(sa, slot, 0))
		INCQ(slot)
	}
	entry.store(slot, entry.at(next, c, 0))
	Label("skip")
	ADDQ(I8(int8(step)), list)
	CMPQ(list, stop)
	JNE(LabelRef("loop"))
	RET()
}
