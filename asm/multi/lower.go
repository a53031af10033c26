package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/strand/strand/asm/internal/vector"
)

func lower(w vector.Width) {
	vector.Func("lower"+w.String(), "func(dst, src *byte, size int) bool",
		"is lowerASCIIPortable for at least one vector of bytes.")
	dst, src, last := vector.Argument("dst"), vector.Argument("src"), vector.Argument("size")
	SUBQ(U8(w), last)
	// Adding this takes A to Z to the 26 least signed bytes.
	toLeast, pastZ, caseBit := w.Constant(0x80-'A'), w.Constant(0x80+26), w.Constant(0x20)
	seen, at := w.Constant(0), vector.Zero()
	step := func() {
		x, upper := w.Load(vector.At(src, at, 1, 0)), w.Register()
		VPADDB(toLeast, x, upper)
		if w == vector.AVX2 {
			VPOR(x, seen, seen)
			VPCMPGTB(upper, pastZ, upper)
			VPAND(caseBit, upper, upper)
			VPOR(upper, x, x)
		} else {
			mask := K()
			VPORD(x, seen, seen)
			VPCMPGTB(upper, pastZ, mask)
			VPADDB(caseBit, x, mask, x)
		}
		w.Move(x, vector.At(dst, at, 1, 0))
	}
	Label("loop")
	PREFETCHT0(vector.At(src, at, 1, vector.PrefetchAhead))
	step()
	ADDQ(U8(w), at)
	CMPQ(at, last)
	JB(LabelRef("loop"))
	Comment("The last vector overlaps the one before.")
	MOVQ(last, at)
	step()

	high, ascii := GP64(), GP8()
	if w == vector.AVX2 {
		VPMOVMSKB(seen, high.As32())
	} else {
		mask := K()
		VPMOVB2M(seen, mask)
		KMOVQ(mask, high)
	}
	TESTQ(high, high)
	SETEQ(ascii)
	vector.Return(ascii)
}
