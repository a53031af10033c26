// Command suffix generates the amd64 kernels of package suffix.
package main

//go:generate go run . -out ../../suffix/kernels_amd64.s -stubs ../../suffix/stubs_amd64.go -pkg suffix

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo reads as assembly this way
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // likewise
	"github.com/mmcloughlin/avo/reg"
)

// reach is how many entries ahead a kernel asks for the text: enough to cover a
// trip to memory. Package suffix has the same constant.
const reach = 96

func main() {
	ConstraintExpr("!purego")
	for _, entry := range []width{4, 8} {
		prefetch(entry)
		heads(entry)
		for _, symbol := range []width{1, 2, entry} {
			induce(symbol, entry, false)
			induce(symbol, entry, true)
		}
	}
	Generate()
}

// A width is the size of an array's elements, in bytes.
type width uint8

func (w width) bits() int { return 8 * int(w) }

func (w width) goType() string {
	return map[width]string{1: "byte", 2: "uint16", 4: "int32", 8: "int64"}[w]
}

// at addresses array[index+plus].
func (w width) at(array, index reg.Register, plus int) Mem {
	return Mem{Base: array, Index: index, Scale: uint8(w), Disp: plus * int(w)}
}

// load returns the element, widened to 64 bits.
func (w width) load(m Mem) reg.GPVirtual {
	r := GP64()
	map[width]func(Op, Op){1: MOVBQZX, 2: MOVWQZX, 4: MOVLQSX, 8: MOVQ}[w](m, r)
	return r
}

func (w width) store(r reg.GPVirtual, m Mem) {
	if w == 4 {
		MOVL(r.As32(), m)
	} else {
		MOVQ(r, m)
	}
}

func argument(name string) reg.Register { return Load(Param(name), GP64()) }

func prefetch(entry width) {
	TEXT(fmt.Sprint("prefetch", entry.bits()), NOSPLIT, fmt.Sprintf("func(base *byte, shift int, indexes *%s, count int)", entry.goType()))
	Pragma("noescape")
	Doc("It asks for the 16 bytes at base + index<<shift, for each of count indexes.")
	base, shift, indexes, count := argument("base"), argument("shift"), argument("indexes"), argument("count")
	i := GP64()
	XORL(i.As32(), i.As32())
	Label("loop")
	index := entry.load(entry.at(indexes, i, 0))
	SHLXQ(shift, index, index)
	PREFETCHT0(width(1).at(base, index, 0))
	PREFETCHT0(width(1).at(base, index, 15))
	INCQ(i)
	CMPQ(i, count)
	JLT(LabelRef("loop"))
	RET()
}

func heads(entry width) {
	TEXT(fmt.Sprint("heads", entry.bits()), NOSPLIT, fmt.Sprintf("func(text *byte, shift, last int, sa, lcp *%s, i, stop int)", entry.goType()))
	Pragma("noescape")
	Doc("It is matchHeadsPortable. The last head that fits in text starts at byte last.")
	text, shift, last := argument("text"), argument("shift"), argument("last")
	sa, lcp, i, stop := argument("sa"), argument("lcp"), argument("i"), argument("stop")
	start := func(distance int) reg.GPVirtual {
		p := entry.load(entry.at(sa, i, distance))
		SHLXQ(shift, p, p)
		return p
	}

	Label("loop")
	ahead := start(reach)
	PREFETCHT0(width(1).at(text, ahead, 0))
	PREFETCHT0(width(1).at(text, ahead, 31))
	differ, head := GP64(), YMM()
	XORL(differ.As32(), differ.As32())
	p, q := start(0), start(-1)
	for _, r := range []reg.GPVirtual{p, q} {
		CMPQ(r, last)
		JHI(LabelRef("store"))
	}
	VMOVDQU(width(1).at(text, p, 0), head)
	VPCMPEQB(width(1).at(text, q, 0), head, head)
	VPMOVMSKB(head, differ.As32())
	NOTL(differ.As32())
	Label("store")
	TZCNTL(differ.As32(), differ.As32())
	SHRXQ(shift, differ, differ)
	entry.store(differ, entry.at(lcp, i, 0))
	INCQ(i)
	CMPQ(i, stop)
	JLT(LabelRef("loop"))
	VZEROUPPER()
	RET()
}

// induce keeps the branch on the mark: marks come in runs, and a version
// without it measured a fifth slower.
func induce(symbol, entry width, rising bool) {
	name, twin, direction := "falling", "induceFallingPortable", 1
	if rising {
		name, twin, direction = "rising", "induceRisingPortable", -1
	}
	TEXT(fmt.Sprintf("%s%dx%d", name, symbol.bits(), entry.bits()), NOSPLIT,
		fmt.Sprintf("func(text *%s, sa, next *%s, i, stop int)", symbol.goType(), entry.goType()))
	Pragma("noescape")
	Doc("It is " + twin + ", from entry i until entry stop.")
	text, sa, next := argument("text"), argument("sa"), argument("next")
	i, stop := argument("i"), argument("stop")
	one := GP64()
	MOVQ(U32(1), one)

	// before addresses the symbol that the entry at a distance will read, or the first if none.
	before := func(distance int) Mem {
		p := entry.load(entry.at(sa, i, direction*distance))
		if rising {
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
	p := entry.load(entry.at(sa, i, 0))
	if rising {
		XORQ(I8(-1), p)
		JMI(LabelRef("skip"))
		entry.store(p, entry.at(sa, i, 0))
	} else {
		TESTQ(p, p)
		JLE(LabelRef("skip"))
	}
	DECQ(p)
	c := symbol.load(symbol.at(text, p, 0))

	Comment("Mark p if its predecessor rises. Position 0 stands in for its own.")
	q := GP64()
	MOVQ(p, q)
	SUBQ(one, q)
	ADCQ(Imm(0), q)
	mark := symbol.load(symbol.at(text, q, 0))
	if rising {
		CMPQ(q, p)
		SBBQ(c, mark)
	} else {
		SUBQ(c, mark)
	}
	SARQ(Imm(63), mark)
	XORQ(mark, p)

	slot := entry.load(entry.at(next, c, 0))
	if rising {
		DECQ(slot)
		entry.store(p, entry.at(sa, slot, 0))
	} else {
		entry.store(p, entry.at(sa, slot, 0))
		INCQ(slot)
	}
	entry.store(slot, entry.at(next, c, 0))
	Label("skip")
	ADDQ(I8(int8(direction)), i)
	CMPQ(i, stop)
	JNE(LabelRef("loop"))
	RET()
}
