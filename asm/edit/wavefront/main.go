// Wavefront generates the kernels of edit/internal/wavefront, whose wave.go has
// their portable twins.
package main

//go:generate go run . -out ../../../edit/internal/wavefront/wave_amd64.s -stubs ../../../edit/internal/wavefront/wave_stubs_amd64.go -pkg wavefront

import (
	"fmt"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

func main() {
	b.ConstraintExpr("!purego")
	step()
	for _, size := range []int{1, 4} {
		slider{size: size}.generate()
		slider{size: size, backward: true}.generate()
	}
	b.Generate()
}

// splat returns a new register with the low half of from in each 32-bit lane.
func splat(from reg.GPVirtual) reg.VecVirtual {
	v := b.YMM()
	b.VMOVQ(from, v.AsX())
	b.VPBROADCASTD(v.AsX(), v)
	return v
}

func step() {
	ascending := b.GLOBL("ascending", b.RODATA|b.NOPTR)
	for i := range 8 {
		b.DATA(4*i, op.U32(i))
	}
	vector.Func("stepAVX2", "func(rows, previous *int32, count, substitution, lenA, lastRow int)", "is step, in whole vectors of 8 rows.")
	rows, previous, count := vector.Argument("rows"), vector.Argument("previous"), vector.Argument("count")
	substitution, lenA, lastRows := splat(vector.Argument("substitution")), splat(vector.Argument("lenA")), splat(vector.Argument("lastRow"))
	b.VPSUBD(ascending, lastRows, lastRows)
	minusOne, minusEight := b.YMM(), b.YMM()
	b.VPCMPEQD(minusOne, minusOne, minusOne)
	b.VPSLLD(op.U8(3), minusOne, minusEight)

	i := vector.Zero()
	b.Label("loop")
	best, deleted := b.YMM(), vector.AVX2.Load(vector.At(previous, i, 4, 8))
	b.VPSUBD(minusOne, deleted, deleted)
	b.VPADDD(vector.At(previous, i, 4, 4), substitution, best)
	b.VPMAXSD(vector.At(previous, i, 4, 0), best, best)
	b.VPMAXSD(deleted, best, best)
	b.VPMINSD(lenA, best, best)
	b.VPMINSD(lastRows, best, best)
	b.VMOVDQU(best, vector.At(rows, i, 4, 0))
	b.VPADDD(minusEight, lastRows, lastRows)
	b.ADDQ(op.U8(8), i)
	b.CMPQ(i, count)
	b.JLT(op.LabelRef("loop"))
	b.VZEROUPPER()
	b.RET()
}

// A slider generates slide for one size of element and one direction.
type slider struct {
	size     int
	backward bool

	// Row r of the current diagonal is element r of a and of diagonal. Going
	// backward, it is element -r-1 of them.
	a, diagonal reg.GPVirtual
	row         reg.GPVirtual
}

// probe returns how many elements the first comparison of a cell takes in: enough
// that they are seldom all equal by chance, even in DNA.
func (s slider) probe() int {
	if s.size == 1 {
		return 8
	}
	return 4
}

// operands addresses the next count elements of both inputs.
func (s slider) operands(count int) (x, y op.Mem) {
	index, offset := s.row, 0
	if s.backward {
		index, offset = b.GP64(), -count*s.size
		b.MOVQ(s.row, index)
		b.NEGQ(index)
	}
	return vector.At(s.a, index, uint8(s.size), offset), vector.At(s.diagonal, index, uint8(s.size), offset)
}

// compareProbe jumps to allEqual, or returns how many of the probe's elements are.
func (s slider) compareProbe(allEqual string) reg.GPVirtual {
	x, y := s.operands(s.probe())
	n := b.GP64()
	if s.size == 1 {
		b.MOVQ(x, n)
		b.XORQ(y, n)
		b.JZ(op.LabelRef(allEqual))
		if s.backward {
			b.BSWAPQ(n)
		}
		b.TZCNTQ(n, n)
		b.SHRL(op.U8(3), n.As32())
		return n
	}
	equal := b.XMM()
	b.VMOVDQU(x, equal)
	b.VPCMPEQD(y, equal, equal)
	if s.backward {
		b.VPSHUFD(op.U8(0b00_01_10_11), equal, equal)
	}
	b.VMOVMSKPS(equal, n.As32())
	b.XORL(op.U8(0b1111), n.As32())
	b.JZ(op.LabelRef(allEqual))
	b.TZCNTL(n.As32(), n.As32())
	return n
}

func (s slider) generate() {
	direction := "Forward"
	if s.backward {
		direction = "Backward"
	}
	vector.Func(fmt.Sprintf("slide%s%d", direction, 8*s.size), "func(rows *int32, count, first int, a, b *byte, lenA, lenB int) (furthest int, slid int64)",
		"is slide. The lengths count elements.")
	size := uint8(s.size)
	rows, i, first := vector.Argument("rows"), vector.Argument("count"), vector.Argument("first")
	s.a, s.diagonal, s.row = vector.Argument("a"), vector.Argument("b"), b.GP64()
	lenA, lastRow := vector.Argument("lenA"), vector.Argument("lenB")

	b.Comment("i counts up to 0, and a cell's diagonal leaves b at row lastRow-i.")
	b.SUBQ(first, lastRow)
	if s.backward {
		b.LEAQ(vector.At(s.a, lenA, size, 0), s.a)
		b.LEAQ(vector.At(s.diagonal, lastRow, size, 0), s.diagonal)
	} else {
		b.LEAQ(vector.At(s.diagonal, first, size, 0), s.diagonal)
	}
	b.SUBQ(i, lastRow)
	b.LEAQ(vector.At(rows, i, 4, 0), rows)
	b.NEGQ(i)

	b.Comment("Up to row safe, a probe stays inside the inputs on every diagonal.")
	safe := b.GP64()
	b.MOVQ(lastRow, safe)
	b.CMPQ(safe, lenA)
	b.CMOVQGT(lenA, safe)
	b.SUBQ(op.U8(s.probe()), safe)
	furthest, slid := vector.Zero(), vector.Zero()

	stop := vector.Zero()
	if s.size == 1 {
		s.slideEights(rows, i, safe, stop, furthest, slid)
	}

	b.Comment("Cells go one by one until i reaches stop.")
	b.Label("cell")
	b.MOVL(vector.At(rows, i, 4, 0), s.row.As32())
	b.CMPQ(s.row, safe)
	b.JGT(op.LabelRef("long"))
	n := s.compareProbe("long")
	b.ADDQ(n, s.row)
	b.ADDQ(n, slid)
	b.Label("store")
	b.MOVL(s.row.As32(), vector.At(rows, i, 4, 0))
	b.CMPQ(s.row, furthest)
	b.CMOVQGT(s.row, furthest)
	s.moveDiagonal(1)
	b.INCQ(i)
	b.CMPQ(i, stop)
	b.JNE(op.LabelRef("cell"))
	if s.size == 1 {
		b.TESTQ(i, i)
		b.JNZ(op.LabelRef("eight"))
	}
	b.Label("done")
	b.Store(slid, b.ReturnIndex(1))
	vector.Return(furthest)

	b.Label("long")
	end := b.GP64()
	b.MOVQ(lastRow, end)
	b.SUBQ(i, end)
	b.CMPQ(end, lenA)
	b.CMOVQGT(lenA, end)
	b.SUBQ(s.row, slid)
	s.slideUpTo(end)
	b.ADDQ(s.row, slid)
	b.JMP(op.LabelRef("store"))
}

// slideEights slides eight cells at a time over up to three bytes each. Where fewer
// cells are left, or one of the eight is near the end or would slide further, it
// leaves them to the code that follows, which comes back to the label "eight".
//
// Neighbouring diagonals read places far apart. Broadcasts and blends fetch them
// faster than a gather does on many processors.
func (s slider) slideEights(rows, i, safe, stop, furthest, slid reg.GPVirtual) {
	b.Label("eight")
	b.XORL(stop.As32(), stop.As32())
	b.CMPQ(i, op.I8(-16))
	b.JGT(op.LabelRef("cell"))
	safes, ones, allSet := splat(safe), vector.AVX2.Constant(1), b.YMM()
	b.VPCMPEQD(allSet, allSet, allSet)
	furthests, slids := b.YMM(), b.YMM()
	b.VPXOR(ones, ones, furthests)
	b.VPXOR(ones, ones, slids)

	b.Label("nextEight")
	current, test, mask := vector.AVX2.Load(vector.At(rows, i, 4, 0)), b.YMM(), b.GP32()
	b.VPCMPGTD(safes, current, test)
	b.VMOVMSKPS(test, mask)
	b.TESTL(mask, mask)
	b.JNZ(op.LabelRef("hardEight"))
	var words [2]reg.VecVirtual
	for lane := range 8 {
		row, offsets := b.GP64(), [2]int{0, lane}
		b.MOVL(vector.At(rows, i, 4, 4*lane), row.As32())
		if s.backward {
			b.NEGQ(row)
			offsets = [2]int{-4, -4 - lane}
		}
		for j, base := range []reg.GPVirtual{s.a, s.diagonal} {
			word := b.YMM()
			b.VPBROADCASTD(vector.At(base, row, 1, offsets[j]), word)
			if lane == 0 {
				words[j] = word
			} else {
				b.VPBLENDD(op.U8(1<<lane), word, words[j], words[j])
			}
		}
	}
	equal := words[0]
	b.VPCMPEQD(words[1], equal, test)
	b.VMOVMSKPS(test, mask)
	b.TESTL(mask, mask)
	b.JNZ(op.LabelRef("hardEight"))
	b.VPCMPEQB(words[1], equal, equal)
	if s.backward {
		b.VPSHUFB(reversal(), equal, equal)
	}
	b.Comment("Adding 1 clears the equal bytes that come first, which are then counted.")
	b.VPSUBD(allSet, equal, test)
	b.VPANDN(equal, test, equal)
	b.VPMADDUBSW(equal, ones, equal)
	b.VPMADDWD(allSet, equal, equal)
	b.VPADDD(equal, current, current)
	b.VPADDD(equal, slids, slids)
	b.VPMAXSD(current, furthests, furthests)
	b.VMOVDQU(current, vector.At(rows, i, 4, 0))
	s.moveDiagonal(8)
	b.ADDQ(op.U8(8), i)
	b.CMPQ(i, op.I8(-8))
	b.JLE(op.LabelRef("nextEight"))
	b.JMP(op.LabelRef("eightsDone"))

	b.Label("hardEight")
	b.LEAQ(op.Mem{Base: i, Disp: 8}, stop)
	b.Label("eightsDone")
	b.ADDQ(reduce(slids, b.VPADDD), slid)
	most := reduce(furthests, b.VPMAXSD)
	b.CMPQ(most, furthest)
	b.CMOVQGT(most, furthest)
	b.TESTQ(i, i)
	b.JZ(op.LabelRef("done"))
}

// reversal returns the shuffle that reverses the bytes of each 32-bit lane.
func reversal() op.Mem {
	table := b.GLOBL("reversal", b.RODATA|b.NOPTR)
	for i := range 8 {
		b.DATA(4*i, op.U32(0x00010203+0x04040404*(i%4)))
	}
	return table
}

// reduce combines the 32-bit lanes of v, which is lost.
func reduce(v reg.VecVirtual, combine func(...op.Op)) reg.GPVirtual {
	other, result := b.XMM(), b.GP64()
	b.VEXTRACTI128(op.U8(1), v, other)
	combine(other, v.AsX(), v.AsX())
	for _, shuffle := range []op.U8{0b01_00_11_10, 0b10_11_00_01} {
		b.VPSHUFD(shuffle, v.AsX(), other)
		combine(other, v.AsX(), v.AsX())
	}
	b.VMOVD(v.AsX(), result.As32())
	return result
}

func (s slider) moveDiagonal(by int) {
	if s.backward {
		by = -by
	}
	b.ADDQ(op.I8(by*s.size), s.diagonal)
}

// slideUpTo moves the row over equal elements by vectors, then by probes, then singly.
func (s slider) slideUpTo(end reg.GPVirtual) {
	// loop starts one whose every turn has count elements left, and leaves it for next.
	loop := func(name string, count int, next string) {
		b.JMP(op.LabelRef(name))
		b.Label(name + "Equal")
		b.ADDQ(op.U8(count), s.row)
		b.Label(name)
		after := b.GP64()
		b.LEAQ(op.Mem{Base: s.row, Disp: count}, after)
		b.CMPQ(after, end)
		b.JGT(op.LabelRef(next))
	}

	loop("vector", 32/s.size, "probe")
	x, y := s.operands(32 / s.size)
	equal, n := vector.AVX2.Load(x), b.GP64()
	b.VPCMPEQB(y, equal, equal)
	b.VPMOVMSKB(equal, n.As32())
	b.XORL(op.I8(-1), n.As32())
	b.JZ(op.LabelRef("vectorEqual"))
	if s.backward {
		b.BSRL(n.As32(), n.As32())
		b.XORL(op.U8(31), n.As32())
	} else {
		b.TZCNTL(n.As32(), n.As32())
	}
	if s.size == 4 {
		b.SHRL(op.U8(2), n.As32())
	}
	b.ADDQ(n, s.row)
	b.JMP(op.LabelRef("stuck"))

	loop("probe", s.probe(), "single")
	b.ADDQ(s.compareProbe("probeEqual"), s.row)
	b.JMP(op.LabelRef("stuck"))

	loop("single", 1, "stuck")
	x, y = s.operands(1)
	if s.size == 1 {
		b.MOVBLZX(x, n.As32())
		b.CMPB(n.As8(), y)
	} else {
		b.MOVL(x, n.As32())
		b.CMPL(n.As32(), y)
	}
	b.JEQ(op.LabelRef("singleEqual"))
	b.Label("stuck")
}
