package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/strand/strand/asm/internal/vector"
)

// bloom uses no vectors: gathers measure no faster than these loads, and are
// several times slower on many processors.
func bloom(name string, wide bool) {
	vector.Func("bloom"+name+"BMI2", "func(words *uint64, low, high, shift uint64, stride int, text *byte, positions int, out *uint32) int",
		"is bloom.scanPortable, four positions at a time.")
	words, low, high := vector.Argument("words"), vector.Argument("low"), GP64()
	if wide {
		Load(Param("high"), high)
	}
	shift, stride := vector.Argument("shift"), vector.Argument("stride")
	text, positions, out := vector.Argument("text"), vector.Argument("positions"), vector.Argument("out")
	at, n := vector.Zero(), vector.Zero()

	Label("loop")
	for i := range 4 {
		if i == 0 || wide && i == 2 { // a wide gram comes with a long stride
			PREFETCHT0(vector.At(text, at, 1, vector.PrefetchAhead))
		}
		hash, word := GP64(), GP64()
		MOVQ(vector.At(text, at, 1, 0), hash)
		IMULQ(low, hash)
		if wide {
			MOVQ(vector.At(text, at, 1, 8), word)
			IMULQ(high, word)
			ADDQ(word, hash)
		}
		SHRXQ(shift, hash, hash)
		MOVQ(hash, word)
		SHRQ(U8(6), word)
		MOVQ(vector.At(words, word, 8, 0), word)
		MOVL(at.As32(), vector.At(out, n, 4, 0))
		ADDQ(stride, at)
		BTQ(hash, word)
		ADCQ(U8(0), n)
	}
	CMPQ(at, positions)
	JB(LabelRef("loop"))
	Store(n, ReturnIndex(0))
	RET()
}
