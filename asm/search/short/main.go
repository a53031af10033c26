// Short generates the amd64 kernels with which package search reads short texts.
package main

//go:generate go run . -out ../../../search/short_amd64.s -stubs ../../../search/short_stubs_amd64.go -pkg search

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
	"github.com/strand/strand/asm/search/internal/probe"
)

const (
	allowedMisses = 32
	unsure        = -2
	levelAVX2     = 2 // as in internal/cpu
	page          = 4096
)

func main() {
	ConstraintExpr("!purego")
	kernel("shortIndexAMD64", "is strings.Index for a pattern that is not empty.", -1, func(s search) { s.find(false) })
	kernel("shortLastIndexAMD64", "is strings.LastIndex for a pattern that is not empty.", -1, func(s search) { s.find(true) })
	kernel("shortCountAMD64", "is strings.Count for a pattern of one byte.", 0, search.count)
	Generate()
}

// A search probes the pattern's first, middle and last bytes, and compares the
// whole of it where they agree.
type search struct {
	w vector.Width

	pattern, size, positions reg.GPVirtual
	probes                   []probe.Probe
	at, mask                 reg.GPVirtual // the vector in hand, and its candidates
}

// kernel holds both widths and picks one itself, which spares short texts
// a call. It returns ifShort for a text shorter than the pattern.
func kernel(name, doc string, ifShort int32, body func(search)) {
	vector.Func(name, "func(text, pattern string, level uint8) int", doc+" It returns -2 if it gives up.")
	s := search{positions: GP64(), pattern: GP64(), size: GP64(), mask: GP64()}
	text := GP64()
	Load(Param("text").Base(), text)
	Load(Param("text").Len(), s.positions)
	Load(Param("pattern").Base(), s.pattern)
	Load(Param("pattern").Len(), s.size)
	SUBQ(s.size, s.positions)
	JL(LabelRef("short"))
	INCQ(s.positions)
	middle, final := GP64(), GP64()
	MOVQ(s.size, middle)
	SHRQ(U8(1), middle)
	LEAQ(Mem{Base: s.size, Disp: -1}, final)
	offsets := []reg.GPVirtual{vector.Zero(), middle, final}
	s.at = vector.Zero()
	CMPB(vector.InFrame("level"), U8(levelAVX2))
	JE(LabelRef("startAVX2"))
	JB(LabelRef("portable"))
	for _, s.w = range []vector.Width{vector.AVX512, vector.AVX2} {
		s.label("start")
		s.probes = nil
		for _, offset := range offsets {
			s.probes = append(s.probes, probe.New(s.w, text, s.pattern, offset))
		}
		body(s)
		s.label("unsure")
		vector.Return(constant(unsure))
	}
	for _, exit := range []struct {
		label  string
		result int32
	}{{label: "short", result: ifShort}, {label: "portable", result: unsure}} {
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

func (s search) label(name string) { Label(name + s.w.String()) }

func (s search) to(name string) LabelRef { return LabelRef(name + s.w.String()) }

func (s search) find(backward bool) {
	misses, end := constant(allowedMisses), GP64() // the final vector starts at end
	MOVQ(s.positions, end)
	SUBQ(U8(s.w), end)
	JL(s.to("few"))
	if backward {
		MOVQ(end, s.at)
		XORL(end.As32(), end.As32())
	}
	s.label("loop")
	MOVQ(probe.Compare(s.w, s.probes, s.at, 0), s.mask)
	TESTQ(s.mask, s.mask)
	JNZ(s.to("candidate"))
	s.label("next")
	Comment("The final vector overlaps the one before.")
	CMPQ(s.at, end)
	JE(s.to("none"))
	if backward {
		SUBQ(U8(s.w), s.at)
		CMOVQLT(end, s.at)
	} else {
		ADDQ(U8(s.w), s.at)
		CMPQ(s.at, end)
		JLE(s.to("loop"))
		MOVQ(end, s.at)
	}
	JMP(s.to("loop"))

	s.label("few")
	XORL(end.As32(), end.As32())
	s.compareFew()
	JNZ(s.to("candidate"))
	s.label("none")
	vector.Return(constant(-1))

	s.label("candidate")
	position := GP64()
	if backward {
		BSRQ(s.mask, position)
	} else {
		TZCNTQ(s.mask, position)
	}
	BTRQ(position, s.mask)
	ADDQ(s.at, position)
	s.verify(position)
	s.label("found")
	vector.Return(position)

	s.label("miss")
	DECQ(misses)
	JZ(s.to("unsure"))
	TESTQ(s.mask, s.mask)
	JNZ(s.to("candidate"))
	JMP(s.to("next"))
}

// compareFew sets the mask, and the zero flag, for less than a vector of positions.
func (s search) compareFew() {
	if s.w == vector.AVX2 {
		Comment("Reading past the text cannot fault within the page of its last byte.")
		end := GP64()
		LEAQ(vector.At(s.probes[len(s.probes)-1].Text, s.positions, 1, -1), end)
		ANDL(U32(page-1), end.As32())
		CMPL(end.As32(), U32(page-32))
		JAE(s.to("unsure"))
		BZHIQ(s.positions, probe.Compare(s.w, s.probes, s.at, 0), s.mask)
		return
	}
	Comment("A masked load cannot fault on the bytes that it leaves out.")
	inText, differ := K(), ZMM()
	BZHIQ(s.positions, constant(-1), s.mask)
	KMOVQ(s.mask, inText)
	for i, p := range s.probes {
		loaded := ZMM()
		VMOVDQU8_Z(Mem{Base: p.Text}, inText, loaded)
		if i == 0 {
			VPXORD(loaded, p.Want, differ)
		} else {
			VPTERNLOGD(probe.OrXOR, loaded, p.Want, differ)
		}
	}
	ANDQ(probe.Zeros(differ), s.mask)
}

// verify goes to "miss" unless the pattern stands at the position.
func (s search) verify(position reg.GPVirtual) {
	CMPQ(s.size, U8(3))
	JBE(s.to("found"))
	Comment("Four bytes at a time from the end, then the first four.")
	text, i, word := GP64(), GP64(), GP32()
	LEAQ(vector.At(s.probes[0].Text, position, 1, 0), text)
	LEAQ(Mem{Base: s.size, Disp: -4}, i)
	s.label("compare")
	MOVL(vector.At(text, i, 1, 0), word)
	CMPL(word, vector.At(s.pattern, i, 1, 0))
	JNE(s.to("miss"))
	SUBQ(U8(4), i)
	JG(s.to("compare"))
	MOVL(Mem{Base: text}, word)
	CMPL(word, Mem{Base: s.pattern})
	JNE(s.to("miss"))
}
