// Command suffix generates the amd64 kernels of package suffix.
package main

//go:generate go run . -out ../../suffix/kernels_amd64.s -stubs ../../suffix/stubs_amd64.go -pkg suffix

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Package suffix has the same constants.
const (
	reach          = 96 // entries by which a kernel asks ahead for the text: enough for a trip to memory
	inductionBlock = 1 << 14
)

func main() {
	ConstraintExpr("!purego")
	for _, entry := range []width{4, 8} {
		prefetch(entry)
		heads(entry)
		sift(entry)
		members(entry)
		for _, symbol := range []width{1, 2, entry} {
			induce(symbol, entry, false)
			induce(symbol, entry, true)
		}
	}
	neighbours(1)
	neighbours(4)
	rankSort()
	partition()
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

func members(entry width) {
	TEXT(fmt.Sprint("members", entry.bits()), NOSPLIT, fmt.Sprintf("func(set *uint64, from, to int, out *%s)", entry.goType()))
	Pragma("noescape")
	Doc("It is membersPortable.")
	set, w, to, out := argument("set"), argument("from"), argument("to"), argument("out")
	Label("word")
	word, base, p := width(8).load(width(8).at(set, w, 0)), GP64(), GP64()
	MOVQ(w, base)
	SHLQ(Imm(6), base)
	TESTQ(word, word)
	JEQ(LabelRef("next"))
	Label("member")
	TZCNTQ(word, p)
	ADDQ(base, p)
	entry.store(p, Mem{Base: out})
	ADDQ(Imm(uint64(entry)), out)
	BLSRQ(word, word)
	JNE(LabelRef("member"))
	Label("next")
	INCQ(w)
	CMPQ(w, to)
	JLT(LabelRef("word"))
	RET()
}

func sift(entry width) {
	TEXT(fmt.Sprint("sift", entry.bits()), NOSPLIT,
		fmt.Sprintf("func(block *%s, size int, bound, side int64, ones *[256][8]uint16, list *uint16) (count int)", entry.goType()))
	Pragma("noescape")
	Doc("It is siftPortable, for a size that is a multiple of 8. ones lists the set bits of each byte.")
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

func neighbours(symbol width) {
	TEXT(fmt.Sprint("neighbours", symbol.bits()), NOSPLIT, fmt.Sprintf("func(text *%s) (less, greater uint64)", symbol.goType()))
	Pragma("noescape")
	Doc("It is compareNeighboursPortable, for more than 64 symbols.")
	least, equal, signs := VPMINUB, VPCMPEQB, VPMOVMSKB
	if symbol == 4 {
		least, equal, signs = VPMINUD, VPCMPEQD, VMOVMSKPS
	}
	text := argument("text")
	for plus, result := range []string{"greater", "less"} {
		all := GP64()
		XORL(all.As32(), all.As32())
		for i := 0; i < 64; i += 32 / int(symbol) {
			at := func(plus int) Mem { return Mem{Base: text, Disp: (i + plus) * int(symbol)} }
			v, part := YMM(), GP64()
			VMOVDQU(at(0), v)
			least(at(1), v, v)
			equal(at(plus), v, v)
			signs(v, part.As32())
			SHLQ(Imm(uint64(i)), part)
			ORQ(part, all)
		}
		NOTQ(all)
		Store(all, Return(result))
	}
	VZEROUPPER()
	RET()
}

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

func induce(symbol, entry width, rising bool) {
	name, twin, step := "falling", "induceFallingPortable", 2
	if rising {
		name, twin, step = "rising", "induceRisingPortable", -2
	}
	TEXT(fmt.Sprintf("%s%dx%d", name, symbol.bits(), entry.bits()), NOSPLIT,
		fmt.Sprintf("func(text *%s, sa, next, block *%s, list *uint16, count int)", symbol.goType(), entry.goType()))
	Pragma("noescape")
	Doc("It is " + twin + ".")
	text, sa, next := argument("text"), argument("sa"), argument("next")
	block, list, stop := argument("block"), argument("list"), argument("count")
	LEAQ(width(2).at(list, stop, 0), stop)
	if rising {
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
	current := listed(0)
	PREFETCHT1(current.Offset(step / 2 * inductionBlock * int(entry))) // for the next sift
	p := entry.load(current)
	if rising {
		XORQ(I8(-1), p)
		JMI(LabelRef("skip"))
		entry.store(p, current)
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
	ADDQ(I8(int8(step)), list)
	CMPQ(list, stop)
	JNE(LabelRef("loop"))
	RET()
}
