// Fold generates the amd64 kernels of package multi/internal/fold.
package main

//go:generate go run . -out ../../../multi/internal/fold/fold_amd64.s -stubs ../../../multi/internal/fold/fold_stubs_amd64.go -pkg fold

import (
	"sync"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// The layout of a rule.
const ruleLead, ruleSize = 64, 128

func main() {
	ConstraintExpr("!purego")
	fold(vector.AVX2)
	fold(vector.AVX512)
	Generate()
}

func fold(w vector.Width) {
	vector.Func("fold"+w.String(), "func(rules *uint8, count int, dst, src *byte, from, to int, out *int) int",
		"is Folder.applyPortable for src[from:to], in whole vectors. It may write to dst[from-1].")
	dst, src, at, cursor := vector.Argument("dst"), vector.Argument("src"), vector.Argument("from"), vector.Argument("out")
	rules, end, unicode := vector.Argument("rules"), vector.Argument("count"), GP64()
	CMPQ(end, U8(1))
	SBBQ(unicode, unicode)
	NOTQ(unicode)
	IMUL3Q(U32(ruleSize), end, end)
	ADDQ(rules, end)
	// Adding this takes A to Z to the 26 least signed bytes.
	toLeast, pastZ, caseBit := w.Constant(0x80-'A'), w.Constant(0x80+26), w.Constant(0x20)
	f := folding{w: w, rules: rules, end: end, previous: w.Constant(0), firstLead: w.Constant(0xC0)}

	Label("loop")
	PREFETCHT0(vector.At(src, at, 1, vector.PrefetchAhead))
	text, lowered, upper := w.Load(vector.At(src, at, 1, 0)), w.Register(), w.Register()
	VPADDB(toLeast, text, upper)
	if w == vector.AVX2 {
		VPCMPGTB(upper, pastZ, upper)
		VPAND(caseBit, upper, upper)
		VPOR(upper, text, lowered)
	} else {
		isUpper := K()
		VPCMPGTB(upper, pastZ, isUpper)
		w.Move(text, lowered)
		VPADDB(caseBit, text, isUpper, lowered)
	}
	TESTQ(highBits(w, text), unicode)
	JZ(LabelRef("store"))

	apply := f.applyAVX2
	if w == vector.AVX512 {
		apply = f.applyAVX512
	}
	flips, marks := apply(text, lowered)
	ANDL(U8(1), flips.As32())
	either := GP64()
	MOVQ(flips, either)
	ORQ(marks, either)
	JNZ(LabelRef("rare"))

	Label("store")
	w.Move(lowered, vector.At(dst, at, 1, 0))
	w.Move(text, f.previous)
	ADDQ(U8(w), at)
	CMPQ(at, vector.InFrame("to"))
	JL(LabelRef("loop"))
	vector.ReturnHits(cursor, "out")

	Label("rare")
	Comment("The first byte's lead is in the vector before.")
	XORB(flips.As8(), vector.At(dst, at, 1, -1))
	vector.AppendHit(cursor, at, marks)
	JMP(LabelRef("store"))
}

func highBits(w vector.Width, v reg.VecVirtual) reg.GPVirtual {
	bits := GP64()
	if w == vector.AVX2 {
		VPMOVMSKB(v, bits.As32())
	} else {
		mask := K()
		VPMOVB2M(v, mask)
		KMOVQ(mask, bits)
	}
	return bits
}

// A folding looks up the code of each byte of a vector and applies it to lowered.
// That gives a bit for each byte that flips its lead, and for each that is marked.
type folding struct {
	w                   vector.Width
	rules, end          reg.GPVirtual
	previous, firstLead reg.VecVirtual
}

func (f folding) eachRule(body func(rule Mem)) {
	rule := GP64()
	MOVQ(f.rules, rule)
	Label("rule")
	body(Mem{Base: rule})
	SUBQ(I8(-ruleSize), rule)
	CMPQ(rule, f.end)
	JB(LabelRef("rule"))
}

func (f folding) applyAVX512(text, lowered reg.VecVirtual) (flips, marks reg.GPVirtual) {
	const xorAndNot = U8(0xB4) // the VPTERNLOG table of a ^ (b &^ c)
	leads, codes, continues, applies := ZMM(), ZMM(), K(), K()
	VALIGNQ(U8(6), f.previous, text, leads)
	VPALIGNR(U8(15), leads, text, leads)
	VPCMPGTB(text, f.firstLead, continues)
	VPXORD(codes, codes, codes)
	f.eachRule(func(rule Mem) {
		VPCMPEQB(rule.Offset(ruleLead), leads, continues, applies)
		VPERMB(rule, text, applies, codes)
	})
	VPTERNLOGD(xorAndNot, f.firstLead, codes, lowered)
	doubled, flip := ZMM(), K()
	VPADDB(codes, codes, doubled)
	VPMOVB2M(doubled, flip)
	flips = GP64()
	KMOVQ(flip, flips)
	KSHIFTRQ(U8(1), flip, flip)
	VPXORD(ones(), lowered, doubled)
	VMOVDQU8(doubled, flip, lowered)
	return flips, highBits(f.w, codes)
}

func (f folding) applyAVX2(text, lowered reg.VecVirtual) (flips, marks reg.GPVirtual) {
	leads, codes, low, bit4, bit5, a, b, c := YMM(), YMM(), YMM(), YMM(), YMM(), YMM(), YMM(), YMM()
	VPERM2I128(U8(0x21), text, f.previous, leads)
	VPALIGNR(U8(15), leads, text, leads)
	Comment("Only a continuation byte has a lead.")
	VPCMPGTB(text, f.firstLead, a)
	VPAND(a, leads, leads)
	VPANDN(text, f.firstLead, low)
	VPSLLW(U8(3), text, bit4)
	VPSLLW(U8(2), text, bit5)
	VPXOR(codes, codes, codes)
	f.eachRule(func(rule Mem) {
		quarter := func(i int, into reg.VecVirtual) {
			VBROADCASTI128(rule.Offset(16*i), into)
			VPSHUFB(low, into, into)
		}
		Comment("Rules for archaic letters seldom apply.")
		applies, anywhere := YMM(), GP32()
		VPCMPEQB(rule.Offset(ruleLead), leads, applies)
		VPMOVMSKB(applies, anywhere)
		TESTL(anywhere, anywhere)
		JZ(LabelRef("nextRule"))
		quarter(0, a)
		quarter(1, b)
		VPBLENDVB(bit4, b, a, a)
		quarter(2, b)
		quarter(3, c)
		VPBLENDVB(bit4, c, b, b)
		VPBLENDVB(bit5, b, a, a)
		VPBLENDVB(applies, a, codes, codes)
		Label("nextRule")
	})
	VPANDN(codes, f.firstLead, a)
	VPXOR(a, lowered, lowered)
	VPSRLW(U8(6), codes, a)
	VPAND(ones(), a, a)
	flips = GP64()
	VMOVD(a.AsX(), flips.As32())
	VPERM2I128(U8(0x81), a, a, b)
	VPALIGNR(U8(1), a, b, a)
	VPXOR(a, lowered, lowered)
	return flips, highBits(f.w, codes)
}

// ones addresses a vector with 1 in each byte.
var ones = sync.OnceValue(func() Mem {
	table := GLOBL("ones", RODATA|NOPTR)
	for i := range 8 {
		DATA(8*i, U64(0x0101010101010101))
	}
	return table
})
