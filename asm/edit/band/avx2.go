package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// avx2 keeps stay and fall as 0 or 1, already rotated one lane down.
type avx2 struct{}

const (
	lastLane   = op.U8(0b11000000)    // for VPBLENDD
	rotateDown = op.U8(0b00_11_10_01) // for VPERMQ
)

func (avx2) register() reg.VecVirtual { return b.YMM() }

func (avx2) start(v vector) {
	b.VPCMPEQQ(v.plus, v.plus, v.plus)
	b.VPXOR(v.minus, v.minus, v.minus)
	b.VPSRLQ(op.U8(63), v.plus, v.stay)
	b.VPXOR(v.fall, v.fall, v.fall)
}

func (avx2) pad(v vector, rows reg.Register) {
	b.VMOVQ(rows, v.minus.AsX())
	b.VPERMQ(rotateDown, v.minus, v.minus)
	b.VPXOR(v.minus, v.plus, v.plus)
}

func (avx2) narrow(match, columns reg.VecVirtual, rows op.Mem) {
	b.VPXOR(rows, columns, columns)
	b.VPAND(columns, match, match)
}

func (avx2) pass(vs []vector, carry op.Mem) {
	stay, fall := b.YMM(), b.YMM()
	b.VPBROADCASTB(carry, fall)
	b.VPSLLQ(op.U8(63), fall, stay)
	b.VPSRLQ(op.U8(63), stay, stay)
	b.VPSRLQ(op.U8(57), fall, fall)
	for i, above := range append(vs[1:len(vs):len(vs)], vector{stay: stay, fall: fall}) {
		b.VPBLENDD(lastLane, above.stay, vs[i].stay, vs[i].stay)
		b.VPBLENDD(lastLane, above.fall, vs[i].fall, vs[i].fall)
	}
}

func (avx2) step(v vector, staysOut, fallsOut op.Mem) {
	level, sum := v.match, b.YMM()
	b.VPOR(v.fall, level, level)
	b.VPAND(v.plus, level, sum)
	b.VPOR(v.minus, level, level)
	b.VPADDQ(v.plus, sum, sum)
	b.VPXOR(v.plus, sum, sum)
	b.VPOR(sum, level, level)

	stays, falls := b.YMM(), b.YMM()
	b.VPOR(v.plus, level, stays)
	b.VPANDN(stays, v.minus, stays)
	b.VPAND(v.plus, level, falls)
	b.VMOVDQA(stays, staysOut)
	b.VMOVDQA(falls, fallsOut)

	// shift moves bits down a row into dst, trading the carry in for the carry out.
	shift := func(bits, carry, dst reg.VecVirtual) {
		b.VPADDQ(bits, bits, dst)
		b.VPOR(carry, dst, dst)
		b.VPSRLQ(op.U8(63), bits, carry)
		b.VPERMQ(rotateDown, carry, carry)
	}
	shift(falls, v.fall, v.plus)
	shift(stays, v.stay, v.minus)
	b.VPANDN(v.minus, level, stays)
	b.VPOR(stays, v.plus, v.plus)
	b.VPANDN(level, v.minus, v.minus)
}
