// Lanes generates the kernels of edit/internal/lanes, whose package comment has the
// idea and whose compare.go has their portable twin.
package main

//go:generate go run . -out ../../../edit/internal/lanes/compare_amd64.s -stubs ../../../edit/internal/lanes/compare_stubs_amd64.go -pkg lanes

import (
	"fmt"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

const width = 32

func main() {
	b.ConstraintExpr("!purego")
	bitCounts := b.GLOBL("bitCounts", b.RODATA|b.NOPTR)
	b.DATA(0, op.U64(0x0302020102010100))
	b.DATA(8, op.U64(0x0403030203020201))
	for planes := 1; planes <= 3; planes++ {
		(&kernel{planes: planes, bitCounts: bitCounts}).generate()
	}
	b.Generate()
}

// A kernel compares with codes of one number of bytes.
type kernel struct {
	planes    int
	bitCounts op.Mem // of each value of half a byte

	columns, end, rows, carries reg.GPVirtual
	lowHalf, zero               reg.VecVirtual
	plus, minus, sum            reg.VecVirtual
}

func (k *kernel) generate() {
	vector.Func(fmt.Sprintf("compare%d", 8*k.planes),
		"func(results, lengths, columns, rows, carries *byte, slots, blocks int, lastRows, floor uint8) (read int)",
		"is Query.Compare for whole groups. It returns how many bytes of columns they take.")
	results, lengths, slot := vector.Argument("results"), vector.Argument("lengths"), vector.Zero()
	k.columns, k.carries, k.end, k.rows = vector.Argument("columns"), vector.Argument("carries"), b.GP64(), b.GP64()
	k.lowHalf, k.zero, k.plus, k.minus, k.sum = vector.AVX2.Constant(0x0F), b.YMM(), b.YMM(), b.YMM(), b.YMM()
	b.VPXOR(k.zero, k.zero, k.zero)

	b.Label("group")
	b.MOVBLZX(vector.At(lengths, slot, 1, width-1), k.end.As32())
	b.IMUL3Q(op.U32(k.planes*width), k.end, k.end)
	b.ADDQ(k.columns, k.end)
	b.MOVQ(vector.InFrame("rows"), k.rows)
	blocks := vector.Argument("blocks")

	b.Comment("A distance is the choice's length and the rise of each block's last column.")
	floor := b.YMM()
	b.VPBROADCASTB(vector.InFrame("floor"), floor)
	b.VMOVDQU(vector.At(lengths, slot, 1, 0), k.sum)
	b.VPSUBB(floor, k.sum, k.sum)
	b.DECQ(blocks)
	b.JNZ(op.LabelRef("several"))
	k.block("only", true, true)
	b.JMP(op.LabelRef("finish"))

	b.Label("several")
	k.block("top", true, false)
	b.Label("next")
	k.addRise()
	b.ADDQ(op.U8(k.planes*32), k.rows)
	b.DECQ(blocks)
	b.JZ(op.LabelRef("last"))
	k.block("middle", false, false)
	b.JMP(op.LabelRef("next"))
	b.Label("last")
	k.block("bottom", false, true)

	b.Label("finish")
	lastRows := b.YMM()
	b.VPBROADCASTB(vector.InFrame("lastRows"), lastRows)
	b.VPAND(lastRows, k.plus, k.plus)
	b.VPAND(lastRows, k.minus, k.minus)
	k.addRise()
	b.VMOVDQU(k.sum, vector.At(results, slot, 1, 0))
	b.MOVQ(k.end, k.columns)
	b.ADDQ(op.U8(width), slot)
	b.CMPQ(slot, vector.InFrame("slots"))
	b.JLT(op.LabelRef("group"))
	b.SUBQ(vector.InFrame("columns"), k.columns)
	vector.Return(k.columns)
}

// lookUp returns what two tables hold for the low and the high halves of bytes.
func (k *kernel) lookUp(bytes, lowTable, highTable reg.VecVirtual) (low, high reg.VecVirtual) {
	low, high = b.YMM(), b.YMM()
	b.VPAND(k.lowHalf, bytes, low)
	b.VPSRLW(op.U8(4), bytes, high)
	b.VPAND(k.lowHalf, high, high)
	b.VPSHUFB(low, lowTable, low)
	b.VPSHUFB(high, highTable, high)
	return low, high
}

func table(from op.Mem) reg.VecVirtual {
	v := b.YMM()
	b.VBROADCASTI128(from, v)
	return v
}

func (k *kernel) addRise() {
	counts := table(k.bitCounts)
	low, high := k.lookUp(k.plus, counts, counts)
	b.VPADDB(low, k.sum, k.sum)
	b.VPADDB(high, k.sum, k.sum)
	low, high = k.lookUp(k.minus, counts, counts)
	b.VPSUBB(low, k.sum, k.sum)
	b.VPSUBB(high, k.sum, k.sum)
}

// block runs 8 rows over all columns of a group. A carry is 0 or -1. The top block
// reads none and the bottom one writes none.
func (k *kernel) block(name string, top, bottom bool) {
	b.VPCMPEQB(k.zero, k.zero, k.plus)
	b.VPXOR(k.zero, k.zero, k.minus)
	column, carry := b.GP64(), b.GP64()
	b.MOVQ(k.columns, column)
	b.MOVQ(k.carries, carry)
	b.CMPQ(column, k.end)
	b.JEQ(op.LabelRef(name + "Done"))

	b.Label(name)
	var level, stay, fall reg.VecVirtual
	for plane := range k.planes {
		bytes, rows := vector.AVX2.Load(op.Mem{Base: column, Disp: plane * width}), op.Mem{Base: k.rows, Disp: 32 * plane}
		low, high := k.lookUp(bytes, table(rows), table(rows.Offset(16)))
		b.VPAND(high, low, low)
		if plane > 0 {
			b.VPAND(low, level, level)
			continue
		}
		if level = low; top {
			stay = bytes
			b.VPCMPEQB(k.zero, bytes, stay)
		}
	}
	if !top {
		stay, fall = vector.AVX2.Load(op.Mem{Base: carry}), b.YMM()
		b.VPABSB(op.Mem{Base: carry, Disp: width}, fall)
		b.VPOR(fall, level, level)
	}

	sum, stays, falls := b.YMM(), b.YMM(), b.YMM()
	b.VPAND(k.plus, level, sum)
	b.VPOR(k.plus, level, stays)
	b.VPOR(k.minus, level, level)
	b.VPADDB(k.plus, sum, sum)
	b.VPOR(sum, stays, stays)
	b.VPXOR(k.plus, sum, sum)
	b.VPOR(sum, level, level)
	b.VPANDN(stays, k.minus, stays)
	b.VPAND(k.plus, level, falls)
	if !bottom {
		for i, bits := range []reg.VecVirtual{stays, falls} {
			b.VPCMPGTB(bits, k.zero, sum)
			b.VMOVDQU(sum, op.Mem{Base: carry, Disp: i * width})
		}
	}
	b.VPADDB(stays, stays, stays)
	b.VPSUBB(stay, stays, stays)
	b.VPADDB(falls, falls, falls)
	if !top {
		b.VPOR(fall, falls, falls)
	}
	b.VPANDN(level, stays, k.minus)
	b.VPANDN(stays, level, stays)
	b.VPOR(stays, falls, k.plus)

	if !top || !bottom {
		b.ADDQ(op.U8(2*width), carry)
	}
	b.ADDQ(op.U8(k.planes*width), column)
	b.CMPQ(column, k.end)
	b.JNE(op.LabelRef(name))
	b.Label(name + "Done")
}
