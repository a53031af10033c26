package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// batch is the number of words that one turn of the main loop reads.
const batch = 4 * lanes

// partition works in place. It holds a batch from each end in registers, which
// leaves room to write. Each vector is permuted so that its low words come first,
// and is stored whole at both ends; only the words that belong there are kept.
func partition() {
	var orders []uint64
	for below := range 1 << lanes {
		for _, wanted := range []int{1, 0} {
			for lane := range lanes {
				if below>>lane&1 == wanted {
					orders = append(orders, pick(lane))
				}
			}
		}
	}
	data := table("lowFirst", orders)

	vector.Func("partitionAVX2", "func(words *uint64, n int, pivot uint64) int", "is partitionPortable for at least 32 words.")
	words, n, scalarPivot := vector.Argument("words"), vector.Argument("n"), vector.Argument("pivot")
	lowFirst, pivot := address(data), YMM()
	VMOVQ(scalarPivot, pivot.AsX())
	VPBROADCASTQ(pivot.AsX(), pivot)
	at := func(index reg.GPVirtual, skip int) Mem { return vector.At(words, index, 8, 8*skip) }
	load := func(index reg.GPVirtual, skip int) (vectors []reg.VecVirtual) {
		for i := 0; i < batch; i += lanes {
			vectors = append(vectors, vector.AVX2.Load(at(index, skip+i)))
		}
		return vectors
	}
	// Words are written below low and from high on, and are unread from left to right.
	low, high, left, right := vector.Zero(), GP64(), GP64(), GP64()
	MOVQ(n, high)
	MOVQ(U32(batch), left)
	LEAQ(Mem{Base: n, Disp: -batch}, right)
	older, newer := load(low, 0), load(right, 0)
	write := func(v reg.VecVirtual) {
		t, below, row := YMM(), GP64(), GP64()
		VPCMPGTQ(v, pivot, t)
		VMOVMSKPD(t, below.As32())
		RORXL(U8(32-5), below.As32(), row.As32())
		POPCNTL(below.As32(), below.As32())
		VMOVDQU(vector.At(lowFirst, row, 1, 0), t)
		VPERMD(v, t, t)
		VMOVDQU(t, at(low, 0))
		VMOVDQU(t, at(high, -lanes))
		ADDQ(below, low)
		LEAQ(vector.At(high, below, 1, -lanes), high)
	}

	Comment("Single words, then single vectors, until whole batches are left.")
	Label("word")
	TESTQ(U32(lanes-1), n)
	JZ(LabelRef("vector"))
	word := GP64()
	MOVQ(at(left, 0), word)
	MOVQ(word, at(low, 0))
	MOVQ(word, at(high, -1))
	CMPQ(word, scalarPivot)
	ADCQ(U8(0), low)
	CMPQ(word, scalarPivot)
	ADCQ(I8(-1), high)
	INCQ(left)
	DECQ(n)
	JMP(LabelRef("word"))
	Label("vector")
	TESTQ(U32(batch-1), n)
	JZ(LabelRef("batch"))
	write(vector.AVX2.Load(at(left, 0)))
	ADDQ(U8(lanes), left)
	SUBQ(U8(lanes), n)
	JMP(LabelRef("vector"))

	Label("batch")
	CMPQ(left, right)
	JE(LabelRef("drain"))
	Comment("Read at the end with less room. Writing an older batch keeps that choice from waiting on this one.")
	room, from, nextLeft, nextRight := GP64(), GP64(), GP64(), GP64()
	MOVQ(left, room)
	SUBQ(low, room)
	LEAQ(Mem{Base: left, Disp: batch}, nextLeft)
	LEAQ(Mem{Base: right, Disp: -batch}, nextRight)
	MOVQ(left, from)
	CMPQ(room, U8(batch))
	CMOVQGT(nextRight, from)
	CMOVQGT(nextRight, right)
	CMOVQLE(nextLeft, left)
	for i, fresh := range load(from, 0) {
		write(older[i])
		VMOVDQA(newer[i], older[i])
		VMOVDQA(fresh, newer[i])
	}
	JMP(LabelRef("batch"))

	Label("drain")
	for i := range older {
		write(older[i])
		write(newer[i])
	}
	vector.Return(low)
}
