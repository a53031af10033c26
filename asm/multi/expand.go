package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/strand/strand/asm/internal/vector"
)

func expand(w vector.Width) {
	vector.Func("expand"+w.String(), "func(hits *int, count int, out *uint32) int", "is expandPortable for at least one hit.")
	hits, count, cursor := vector.Argument("hits"), vector.Argument("count"), vector.Argument("out")
	mask, part, size := GP64(), GP64(), GP64()
	start := func() {
		Label("hit")
		MOVQ(Mem{Base: hits, Disp: 8}, mask)
		POPCNTQ(mask, size)
		MOVQ(cursor, part)
		LEAQ(vector.At(cursor, size, 4, 0), cursor)
	}
	if w == vector.AVX512 {
		lanes, chosen, set, base, found := vector.Ascending(), ZMM(), K(), ZMM(), ZMM()
		start()
		KMOVQ(mask, set)
		w.Move(lanes, chosen) // the zeroing form would wait for the register's old value
		VPCOMPRESSB(lanes, set, chosen)
		VPBROADCASTD(Mem{Base: hits}, base)
		Label("write")
		VPMOVZXBD(chosen.AsX(), found)
		VPADDD(base, found, found)
		w.Move(found, Mem{Base: part})
		VALIGND(U8(4), chosen, chosen, chosen)
		ADDQ(U8(64), part)
	} else {
		start()
		Label("write")
		for i := range 4 {
			position := GP64()
			TZCNTQ(mask, position)
			ADDL(Mem{Base: hits}, position.As32())
			MOVL(position.As32(), Mem{Base: part, Disp: 4 * i})
			BLSRQ(mask, mask)
		}
		ADDQ(U8(16), part)
	}
	CMPQ(part, cursor)
	JB(LabelRef("write"))
	ADDQ(U8(vector.HitSize), hits)
	DECQ(count)
	JNZ(LabelRef("hit"))
	SUBQ(vector.InFrame("out"), cursor)
	SHRQ(U8(2), cursor)
	vector.Return(cursor)
}
