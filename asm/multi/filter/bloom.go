package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// bloom uses no vectors: gathers measure about as fast as these loads, and are
// several times slower on many processors.
func bloom(name string, wide bool) {
	vector.Func("bloom"+name+"BMI2", "func(words *uint64, low, high, shift uint64, stride int, "+markArguments,
		"is bloom.markPortable, eight positions at a time.")
	words, low, shift := vector.Argument("words"), vector.Argument("low"), vector.Argument("shift")
	wordShift, back, back3 := GP64(), vector.Argument("stride"), GP64()
	LEAQ(Mem{Base: shift, Disp: 6}, wordShift)
	NEGQ(back)
	LEAQ(vector.At(back, back, 2, 0), back3)
	first, cursor := vector.Zero(), vector.Argument("out")

	Label("hit")
	left, most, text := vector.Argument("positions"), GP64(), GP64()
	SUBQ(first, left)
	MOVL(U32(64), most.As32())
	CMPQ(left, most)
	CMOVQGT(most, left)
	DECQ(left)
	ORQ(U8(7), left)
	LEAQ(vector.At(first, left, 1, 0), text)
	IMULQ(vector.InFrame("stride"), text)
	ADDQ(vector.InFrame("text"), text)
	mask := vector.Zero()
	Label("eight")
	for range 2 {
		PREFETCHT0(Mem{Base: text, Disp: vector.PrefetchAhead})
		for _, gram := range []Mem{{Base: text}, vector.At(text, back, 1, 0), vector.At(text, back, 2, 0), vector.At(text, back3, 1, 0)} {
			hash, word := hashGram(gram, low, vector.InFrame("high"), wide), GP64()
			SHRXQ(wordShift, hash, word)
			SHRXQ(shift, hash, hash)
			MOVQ(vector.At(words, word, 8, 0), word)
			BTQ(hash, word)
			ADCQ(mask, mask)
		}
		LEAQ(vector.At(text, back, 4, 0), text)
	}
	SUBQ(U8(8), left)
	JGE(LabelRef("eight"))
	vector.AppendHit(cursor, first, mask)
	ADDQ(U8(64), first)
	CMPQ(first, vector.InFrame("positions"))
	JL(LabelRef("hit"))
	vector.ReturnHits(cursor, "out")
}

// hashGram is GramHash.At, which needs the second word only if wide.
func hashGram(gram Mem, low, high Op, wide bool) reg.GPVirtual {
	hash := GP64()
	MOVQ(gram, hash)
	IMULQ(low, hash)
	if wide {
		second := GP64()
		MOVQ(gram.Offset(8), second)
		IMULQ(high, second)
		ADDQ(second, hash)
	}
	return hash
}
