package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// The offsets of the fields of a patching.
const (
	sourceField = 8 * iota
	baseField
	safeField
	pagesField
	wantedField
	knownField
	outField
	editsField
	writtenField
	copiedField
	countField
	stableEndField
	lastField
)

// The layouts of an entry, an edit and a known segment.
const (
	joinsBit, splitsBit, stableBit = 62, 61, 60
	sizeShift                      = 48
	editShift                      = 5
	knownBits, golden              = 12, 0x9E3779B97F4A7C15
)

// stride is how many bytes are copied at a time. Most gaps between two edits take
// one step, so there is no branch on their length to mispredict.
const stride = 128

func patchKernel() {
	vector.Func("patchAVX2", "func(p *int, suspects *uint16, n int) int",
		"deals with n suspects for a patching, up to the first that is not of the usual kind, and returns how many it did.")
	p, cursor := vector.Argument("p"), vector.Argument("suspects")
	field := func(offset int) op.Mem { return op.Mem{Base: p, Disp: offset} }
	load := func(offset int) reg.GPVirtual {
		r := b.GP64()
		b.MOVQ(field(offset), r)
		return r
	}
	source, out, written, copied, edit := load(sourceField), load(outField), load(writtenField), load(copiedField), load(countField)
	b.SHLQ(op.U8(editShift), edit)
	b.ADDQ(field(editsField), edit)
	last := vector.Argument("n")
	b.LEAQ(vector.At(cursor, last, 2, 0), last)
	b.MOVQ(last, field(lastField))
	at, end, entry, x, y := b.GP64(), b.GP64(), b.GP64(), b.GP64(), b.GP64()
	jump := func(to string) op.LabelRef { return op.LabelRef(to) }

	// Decoding leaves the number of the character's page in x, and its last byte in y.
	b.Label("suspect")
	b.MOVWQZX(op.Mem{Base: cursor}, at)
	b.ADDQ(field(baseField), at)
	b.CMPQ(at, field(safeField))
	b.JGT(jump("stop"))
	b.MOVBQZX(vector.At(source, at, 1, 0), x)
	b.TESTB(x.As8(), x.As8())
	b.JNS(jump("ascii"))
	b.MOVBQZX(vector.At(source, at, 1, 1), y)
	b.LEAQ(op.Mem{Base: at, Disp: 2}, end)
	b.XORL(op.U32(0x80), y.As32())
	b.SUBL(op.U32(0xC0), x.As32())
	b.CMPL(x.As32(), op.U8(0x20))
	b.JAE(jump("three"))

	b.Label("lookUp")
	b.CMPL(y.As32(), op.U8(0x40))
	b.JAE(jump("stop")) // it was no continuation byte
	b.MOVQ(field(pagesField), entry)
	b.MOVQ(vector.At(entry, x, 8, 0), entry)
	b.TESTQ(entry, entry)
	b.JZ(jump("stop"))
	b.MOVQ(vector.At(entry, y, 8, 0), entry)
	b.MOVQ(entry, x)
	b.SHRQ(op.U8(splitsBit), x)
	b.TESTB(op.U8(3), x.As8())
	b.JNZ(jump("mark"))

	b.MOVBQZX(entry.As8(), x)
	b.MOVQ(field(wantedField), y)
	b.CMPB(vector.At(y, x, 1, 0), op.U8(0))
	b.JE(jump("next"))
	b.Label("replace")
	b.CMPB(vector.At(source, end, 1, 0), op.I8(-0x40))
	b.JLT(jump("stop")) // a stray continuation byte follows
	b.Label("copy")
	for offset := 0; offset < stride; offset += 32 {
		avx2.Move(avx2.Load(vector.At(source, copied, 1, offset)), vector.At(out, written, 1, offset))
	}
	b.ADDQ(op.U32(stride), written)
	b.ADDQ(op.U32(stride), copied)
	b.CMPQ(copied, at)
	b.JLT(jump("copy"))
	b.SUBQ(at, copied)
	b.SUBQ(copied, written)
	b.MOVQ(entry, vector.At(out, written, 1, 0))
	b.MOVQ(end, copied)
	b.SHRQ(op.U8(sizeShift), entry)
	b.ANDL(op.U32(0xFF), entry.As32())
	b.JNZ(jump("record"))
	b.CMPQ(edit, field(editsField))
	b.JE(jump("record"))
	b.CMPQ(written, op.Mem{Base: edit, Disp: -16})
	b.JNE(jump("record"))
	b.MOVQ(end, op.Mem{Base: edit, Disp: -24}) // the run of skipped characters goes on
	b.JMP(jump("next"))
	b.Label("record")
	b.MOVQ(at, op.Mem{Base: edit})
	b.MOVQ(end, op.Mem{Base: edit, Disp: 8})
	b.MOVQ(written, op.Mem{Base: edit, Disp: 16})
	b.ADDQ(entry, written)
	b.MOVQ(written, op.Mem{Base: edit, Disp: 24})
	b.ADDQ(op.U8(1<<editShift), edit)

	b.Label("next")
	b.ADDQ(op.U8(2), cursor)
	b.CMPQ(cursor, field(lastField))
	b.JB(jump("suspect"))

	b.Label("stop")
	b.SUBQ(field(editsField), edit)
	b.SHRQ(op.U8(editShift), edit)
	b.MOVQ(edit, field(countField))
	b.MOVQ(written, field(writtenField))
	b.MOVQ(copied, field(copiedField))
	b.SUBQ(vector.InFrame("suspects"), cursor)
	b.SHRQ(op.U8(1), cursor)
	vector.Return(cursor)

	b.Label("ascii")
	b.LEAQ(op.Mem{Base: at, Disp: 1}, end)
	b.MOVL(x.As32(), y.As32())
	b.ANDL(op.U8(0x3F), y.As32())
	b.SHRL(op.U8(6), x.As32())
	b.JMP(jump("lookUp"))

	b.Label("three")
	b.SUBL(op.U8(0x20), x.As32())
	b.CMPL(y.As32(), op.U8(0x40))
	b.JAE(jump("stop"))
	b.SHLL(op.U8(6), x.As32())
	b.LEAL(vector.At(x, y, 1, -0x20), y.As32())
	b.CMPL(y.As32(), op.U32(0x400-0x20))
	b.JAE(jump("stop")) // it is overlong, or has four bytes
	b.LEAL(op.Mem{Base: y, Disp: 0x20}, x.As32())
	b.MOVBQZX(vector.At(source, at, 1, 2), y)
	b.XORL(op.U32(0x80), y.As32())
	b.INCQ(end)
	b.JMP(jump("lookUp"))

	b.Label("mark")
	b.BTQ(op.U8(stableBit), entry)
	b.JCC(jump("segment"))
	b.CMPQ(at, field(stableEndField))
	b.JE(jump("stop"))
	b.MOVQ(end, field(stableEndField))
	b.JMP(jump("next"))

	// An ASCII character and one mark are replaced if the segment is known.
	b.Label("segment")
	b.BTQ(op.U8(joinsBit), entry)
	b.JCC(jump("stop"))
	b.CMPB(vector.At(source, end, 1, 0), op.U8(0xCC))
	b.JAE(jump("stop")) // another may follow
	b.CMPQ(at, copied)
	b.JLE(jump("stop"))
	b.DECQ(at)
	b.MOVQ(vector.At(source, at, 1, 0), y)
	b.TESTB(y.As8(), y.As8())
	b.JS(jump("stop"))
	b.MOVQ(end, x)
	b.SUBQ(at, x)
	b.SHLL(op.U8(3), x.As32())
	b.BZHIQ(x, y, y)
	b.MOVQ(op.U64(golden*golden%(1<<64)), x)
	b.IMULQ(y, x)
	b.SHRQ(op.U8(64-knownBits), x)
	b.LEAQ(vector.At(x, x, 2, 0), x)
	b.MOVQ(field(knownField), entry)
	b.TESTQ(entry, entry)
	b.JZ(jump("stop"))
	b.XORQ(vector.At(entry, x, 8, 0), y)
	b.ORQ(vector.At(entry, x, 8, 8), y)
	b.JNZ(jump("stop"))
	b.MOVQ(vector.At(entry, x, 8, 16), entry)
	b.TESTQ(entry, entry)
	b.JNZ(jump("replace"))
	b.JMP(jump("next"))
}
