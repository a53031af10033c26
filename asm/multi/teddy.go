package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

func teddy(q int) {
	const w = vector.AVX2
	vector.Func(fmt.Sprintf("teddy%dAVX2", q), "func(nibbles *[4][2][16]uint8, "+markArguments,
		fmt.Sprintf("is teddy.markPortable for grams of %d bytes, 64 positions at a time.", q))
	nibbles, text := vector.Argument("nibbles"), vector.Argument("text")
	positions, out := vector.Argument("positions"), vector.Argument("out")
	tables := make([]reg.VecVirtual, 2*q)
	for i := range tables {
		tables[i] = YMM()
		VBROADCASTI128(Mem{Base: nibbles, Disp: 16 * i}, tables[i])
	}
	lowNibble, zero := w.Constant(0x0F), w.Constant(0)
	at := vector.Zero()

	Label("loop")
	PREFETCHT0(vector.At(text, at, 1, vector.PrefetchAhead))
	var empty [2]reg.GPVirtual
	for half := range empty {
		buckets := YMM()
		for j := range q {
			low, high := w.Load(vector.At(text, at, 1, 32*half+j)), YMM()
			VPSRLW(U8(4), low, high)
			VPAND(lowNibble, low, low)
			VPAND(lowNibble, high, high)
			VPSHUFB(low, tables[2*j], low)
			VPSHUFB(high, tables[2*j+1], high)
			if j == 0 {
				VPAND(low, high, buckets)
			} else {
				VPAND(low, high, low)
				VPAND(low, buckets, buckets)
			}
		}
		VPCMPEQB(zero, buckets, buckets)
		empty[half] = GP64()
		VPMOVMSKB(buckets, empty[half].As32())
	}
	mask := empty[0]
	SHLQ(U8(32), empty[1])
	ORQ(empty[1], mask)
	NOTQ(mask)
	vector.AppendHit(out, at, mask)
	ADDQ(U8(64), at)
	CMPQ(at, positions)
	JB(LabelRef("loop"))
	vector.ReturnHits(out, "out")
}
