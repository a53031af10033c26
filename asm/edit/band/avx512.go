package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// avx512 keeps stay and fall in the top bit of each lane.
type avx512 struct{}

// The truth tables of VPTERNLOGQ's operands, in Go's order; z is also the result.
const (
	x op.U8 = 0xAA
	y op.U8 = 0xCC
	z op.U8 = 0xF0
)

func (avx512) register() reg.VecVirtual { return b.ZMM() }

func (avx512) start(v vector) {
	b.VPXORQ(v.minus, v.minus, v.minus)
	b.VMOVDQA64(v.minus, v.fall)
	b.VMOVDQA64(v.minus, v.plus)
	b.VPTERNLOGQ(^z, v.plus, v.plus, v.plus)
	b.VMOVDQA64(v.plus, v.stay)
}

func (avx512) pad(v vector, rows reg.Register) {
	all := b.ZMM()
	b.VPBROADCASTQ(rows, all)
	b.VALIGNQ(op.U8(1), v.minus, all, v.minus)
	b.VPXORQ(v.minus, v.plus, v.plus)
}

func (avx512) narrow(match, columns reg.VecVirtual, rows op.Mem) {
	b.VPTERNLOGQ((x^y)&z, rows, columns, match)
}

func (avx512) pass(vs []vector, carry op.Mem) {
	stay, fall := b.ZMM(), b.ZMM()
	b.VPBROADCASTB(carry, fall)
	b.VPSLLQ(op.U8(63), fall, stay)
	b.VPSLLQ(op.U8(62), fall, fall)
	for i, above := range append(vs[1:len(vs):len(vs)], vector{stay: stay, fall: fall}) {
		b.VALIGNQ(op.U8(1), vs[i].stay, above.stay, vs[i].stay)
		b.VALIGNQ(op.U8(1), vs[i].fall, above.fall, vs[i].fall)
	}
}

func (avx512) step(v vector, staysOut, fallsOut op.Mem) {
	level, sum := v.match, b.ZMM()
	b.VPSRLQ(op.U8(63), v.fall, sum)
	seeds := b.ZMM()
	b.VMOVDQA64(sum, seeds)
	b.VPTERNLOGQ(x&(y|z), v.plus, level, sum)
	b.VPTERNLOGQ(x|y|z, seeds, v.minus, level)
	b.VPADDQ(v.plus, sum, sum)
	b.VPTERNLOGQ((x^y)|z, v.plus, sum, level)

	stays, falls := v.minus, b.ZMM()
	b.VPANDQ(v.plus, level, falls)
	b.VPTERNLOGQ((x|y)&^z, v.plus, level, stays)
	b.VMOVDQA64(stays, staysOut)
	b.VMOVDQA64(falls, fallsOut)

	shifted := b.ZMM()
	b.VPSHLDQ(op.U8(1), v.fall, falls, v.plus)
	b.VPSHLDQ(op.U8(1), v.stay, stays, shifted)
	b.VMOVDQA64(falls, v.fall)
	b.VMOVDQA64(stays, v.stay)
	b.VPTERNLOGQ(x&^y|z, shifted, level, v.plus)
	b.VPANDNQ(level, shifted, v.minus)
}
