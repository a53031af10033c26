package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

const (
	glanceMisses = 32
	unsure       = -2
	levelAVX2    = 2 // as in internal/cpu
	page         = 4096
)

// A glance probes the pattern's first, middle and last bytes, and compares the
// whole of it where they agree.
type glance struct {
	w vector.Width

	pattern, size, positions reg.GPVirtual
	probes                   []probe
	at, mask                 reg.GPVirtual // the vector in hand, and its candidates
}

// glanceKernel holds both widths and picks one itself, which spares short texts
// a call. It returns ifShort for a text shorter than the pattern.
func glanceKernel(name, doc string, ifShort int32, body func(glance)) {
	vector.Func(name, "func(text, pattern string, level uint8) int", doc+" It returns -2 if it gives up.")
	g := glance{positions: GP64(), pattern: GP64(), size: GP64(), mask: GP64()}
	text := GP64()
	Load(Param("text").Base(), text)
	Load(Param("text").Len(), g.positions)
	Load(Param("pattern").Base(), g.pattern)
	Load(Param("pattern").Len(), g.size)
	SUBQ(g.size, g.positions)
	JL(LabelRef("short"))
	INCQ(g.positions)
	middle, final := GP64(), GP64()
	MOVQ(g.size, middle)
	SHRQ(U8(1), middle)
	LEAQ(Mem{Base: g.size, Disp: -1}, final)
	offsets := []reg.GPVirtual{vector.Zero(), middle, final}
	g.at = vector.Zero()
	CMPB(vector.InFrame("level"), U8(levelAVX2))
	JE(LabelRef("startAVX2"))
	JB(LabelRef("portable"))
	for _, g.w = range []vector.Width{vector.AVX512, vector.AVX2} {
		g.label("start")
		g.probes = nil
		for _, offset := range offsets {
			g.probes = append(g.probes, newProbe(g.w, text, g.pattern, offset))
		}
		body(g)
		g.label("unsure")
		vector.Return(constant(unsure))
	}
	for _, exit := range []struct {
		label  string
		result int32
	}{{"short", ifShort}, {"portable", unsure}} {
		Label(exit.label)
		Store(constant(exit.result), ReturnIndex(0))
		RET()
	}
}

func constant(n int32) reg.GPVirtual {
	r := GP64()
	MOVQ(I32(n), r)
	return r
}

func (g glance) label(name string) { Label(name + g.w.String()) }

func (g glance) to(name string) LabelRef { return LabelRef(name + g.w.String()) }

func (g glance) find(backward bool) {
	misses, end := constant(glanceMisses), GP64() // the final vector starts at end
	MOVQ(g.positions, end)
	SUBQ(U8(g.w), end)
	JL(g.to("few"))
	if backward {
		MOVQ(end, g.at)
		XORL(end.As32(), end.As32())
	}
	g.label("loop")
	MOVQ(compare(g.w, g.probes, g.at, 0), g.mask)
	TESTQ(g.mask, g.mask)
	JNZ(g.to("candidate"))
	g.label("next")
	Comment("The final vector overlaps the one before.")
	CMPQ(g.at, end)
	JE(g.to("none"))
	if backward {
		SUBQ(U8(g.w), g.at)
		CMOVQLT(end, g.at)
	} else {
		ADDQ(U8(g.w), g.at)
		CMPQ(g.at, end)
		JLE(g.to("loop"))
		MOVQ(end, g.at)
	}
	JMP(g.to("loop"))

	g.label("few")
	XORL(end.As32(), end.As32())
	g.compareFew()
	JNZ(g.to("candidate"))
	g.label("none")
	vector.Return(constant(-1))

	g.label("candidate")
	position := GP64()
	if backward {
		BSRQ(g.mask, position)
	} else {
		TZCNTQ(g.mask, position)
	}
	BTRQ(position, g.mask)
	ADDQ(g.at, position)
	g.verify(position)
	g.label("found")
	vector.Return(position)

	g.label("miss")
	DECQ(misses)
	JZ(g.to("unsure"))
	TESTQ(g.mask, g.mask)
	JNZ(g.to("candidate"))
	JMP(g.to("next"))
}

// compareFew sets the mask, and the zero flag, for less than a vector of positions.
func (g glance) compareFew() {
	if g.w == vector.AVX2 {
		Comment("Reading past the text cannot fault within the page of its last byte.")
		end := GP64()
		LEAQ(vector.At(g.probes[len(g.probes)-1].text, g.positions, 1, -1), end)
		ANDL(U32(page-1), end.As32())
		CMPL(end.As32(), U32(page-32))
		JAE(g.to("unsure"))
		BZHIQ(g.positions, compare(g.w, g.probes, g.at, 0), g.mask)
		return
	}
	Comment("A masked load cannot fault on the bytes that it leaves out.")
	inText, differ := K(), ZMM()
	BZHIQ(g.positions, constant(-1), g.mask)
	KMOVQ(g.mask, inText)
	for i, p := range g.probes {
		loaded := ZMM()
		VMOVDQU8_Z(Mem{Base: p.text}, inText, loaded)
		if i == 0 {
			VPXORD(loaded, p.want, differ)
		} else {
			VPTERNLOGD(orXOR, loaded, p.want, differ)
		}
	}
	ANDQ(zeros(differ), g.mask)
}

// verify goes to "miss" unless the pattern stands at the position.
func (g glance) verify(position reg.GPVirtual) {
	CMPQ(g.size, U8(3))
	JBE(g.to("found"))
	Comment("Four bytes at a time from the end, then the first four.")
	text, i, word := GP64(), GP64(), GP32()
	LEAQ(vector.At(g.probes[0].text, position, 1, 0), text)
	LEAQ(Mem{Base: g.size, Disp: -4}, i)
	g.label("compare")
	MOVL(vector.At(text, i, 1, 0), word)
	CMPL(word, vector.At(g.pattern, i, 1, 0))
	JNE(g.to("miss"))
	SUBQ(U8(4), i)
	JG(g.to("compare"))
	MOVL(Mem{Base: text}, word)
	CMPL(word, Mem{Base: g.pattern})
	JNE(g.to("miss"))
}
