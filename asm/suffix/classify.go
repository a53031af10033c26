package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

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
