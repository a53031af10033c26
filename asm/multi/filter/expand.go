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

// expandDense looks up the positions for each byte of a mask. That costs as much as
// listing eight of them one by one, but the same for any number.
func expandDense() {
	table := GLOBL("bitPositions", RODATA|NOPTR)
	for mask := range 256 {
		var positions uint64
		for bit := 7; bit >= 0; bit-- {
			if mask>>bit&1 != 0 {
				positions = positions<<8 | uint64(bit)
			}
		}
		DATA(8*mask, U64(positions))
	}
	vector.Func("expandDenseAVX2", "func(hits *int, count int, out *uint32) int", "is expandPortable for at least one hit.")
	hits, count, cursor, lookUp := vector.Argument("hits"), vector.Argument("count"), vector.Argument("out"), GP64()
	LEAQ(table, lookUp)
	eight, base, scalar := YMM(), YMM(), GP32()
	MOVL(U32(8), scalar)
	VMOVD(scalar, eight.AsX())
	VPBROADCASTD(eight.AsX(), eight)
	Label("hit")
	VPBROADCASTD(Mem{Base: hits}, base)
	for i := range 8 {
		bits, positions := GP64(), YMM()
		MOVBLZX(Mem{Base: hits, Disp: 8 + i}, bits.As32())
		VPMOVZXBD(vector.At(lookUp, bits, 8, 0), positions)
		VPADDD(base, positions, positions)
		VMOVDQU(positions, Mem{Base: cursor})
		POPCNTL(bits.As32(), bits.As32())
		LEAQ(vector.At(cursor, bits, 4, 0), cursor)
		if i < 7 {
			VPADDD(eight, base, base)
		}
	}
	ADDQ(U8(vector.HitSize), hits)
	DECQ(count)
	JNZ(LabelRef("hit"))
	SUBQ(vector.InFrame("out"), cursor)
	SHRQ(U8(2), cursor)
	vector.Return(cursor)
}
