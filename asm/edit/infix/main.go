// Infix generates the kernel of edit/internal/infix, whose parts.go has the idea
// and the portable twin.
package main

//go:generate go run . -out ../../../edit/internal/infix/parts_amd64.s -stubs ../../../edit/internal/infix/parts_stubs_amd64.go -pkg infix

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

const (
	lanes = 4
	chunk = 16
)

// A group is the registers of four stretches.
type group struct {
	starts         [lanes]reg.GPVirtual
	plus, minus    reg.VecVirtual
	left, negative reg.VecVirtual
}

func main() {
	b.ConstraintExpr("!purego")
	vector.Func("searchAVX2", "func(masks *[256]uint64, codes *byte, starts *[8]int, hits *byte, chunks, spare int)", "is partScanner.search.")
	ones := b.YMM()
	b.VPCMPEQQ(ones, ones, ones)
	// A step is one long dependency chain, so it takes two vectors to fill the processor.
	var groups [2]group
	starts, codes := vector.Argument("starts"), vector.Argument("codes")
	for i := range groups {
		g := &groups[i]
		for lane := range g.starts {
			g.starts[lane] = b.GP64()
			b.MOVQ(op.Mem{Base: starts, Disp: 8 * (lanes*i + lane)}, g.starts[lane])
			b.ADDQ(codes, g.starts[lane])
		}
		g.plus, g.minus, g.left, g.negative = vector.AVX2.Load(ones), b.YMM(), b.YMM(), b.YMM()
		b.VPXOR(ones, ones, g.minus)
		b.VPBROADCASTQ(vector.InFrame("spare"), g.left)
	}
	masks, hits, at := vector.Argument("masks"), vector.Argument("hits"), vector.Zero()

	b.Label("chunk")
	for _, g := range groups {
		b.VPXOR(ones, ones, g.negative)
	}
	b.Label("column")
	for _, g := range groups {
		g.step(g.match(masks, at), ones)
	}
	b.INCQ(at)
	b.TESTQ(op.U32(chunk-1), at)
	b.JNZ(op.LabelRef("column"))

	low, high := b.GP32(), b.GP32()
	b.VMOVMSKPD(groups[0].negative, low)
	b.VMOVMSKPD(groups[1].negative, high)
	b.SHLL(op.U8(lanes), high)
	b.ORL(high, low)
	b.ORB(low.As8(), op.Mem{Base: hits})
	b.INCQ(hits)
	b.DECQ(vector.InFrame("chunks"))
	b.JNZ(op.LabelRef("chunk"))
	b.VZEROUPPER()
	b.RET()
	b.Generate()
}

// match returns the masks of each stretch's code at one index. Broadcasts and
// blends do that faster than a gather on many processors.
func (g group) match(masks, at reg.GPVirtual) (match reg.VecVirtual) {
	for lane, start := range g.starts {
		code, mask := b.GP64(), b.YMM()
		b.MOVBLZX(vector.At(start, at, 1, 0), code.As32())
		b.VPBROADCASTQ(vector.At(masks, code, 8, 0), mask)
		if lane == 0 {
			match = mask
		} else {
			b.VPBLENDD(op.U8(0b11<<(2*lane)), mask, match, match)
		}
	}
	return match
}

// step is Block.Next of edit/internal/bitvector, under a row that stays level.
func (g group) step(level, ones reg.VecVirtual) {
	sum, stays, falls := b.YMM(), b.YMM(), b.YMM()
	b.VPAND(g.plus, level, sum)
	b.VPOR(g.minus, level, level)
	b.VPADDQ(g.plus, sum, sum)
	b.VPXOR(g.plus, sum, sum)
	b.VPOR(sum, level, level)
	b.VPOR(g.plus, level, stays)
	b.VPANDN(stays, g.minus, stays)
	b.VPAND(g.plus, level, falls)

	b.VPSUBQ(ones, g.left, g.left)
	for _, bits := range []reg.VecVirtual{stays, falls} {
		b.VPSRLQ(op.U8(63), bits, sum)
		b.VPSUBQ(sum, g.left, g.left)
	}
	b.VPOR(g.left, g.negative, g.negative)

	b.VPADDQ(stays, stays, stays)
	b.VPSUBQ(ones, stays, stays)
	b.VPADDQ(falls, falls, falls)
	b.VPANDN(level, stays, g.minus)
	b.VPANDN(stays, level, stays)
	b.VPOR(stays, falls, g.plus)
}
