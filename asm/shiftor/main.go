// Shiftor generates the kernel of package regexset/internal/shiftor.
package main

//go:generate go run . -out ../../regexset/internal/shiftor/advance_amd64.s -stubs ../../regexset/internal/shiftor/advance_stubs_amd64.go -pkg shiftor

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

const (
	group    = 4 // symbols in a step
	rowShift = 5 // a row of the table has 32 bytes
)

func main() {
	ConstraintExpr("!purego")
	vector.Func("advanceAVX2", "func(rows *[256][4]uint64, carried, finals, state *[4]uint64, symbols *byte, at, end int) int",
		"is advancePortable, for at < end.")
	rows, symbols := vector.Argument("rows"), vector.Argument("symbols")
	at, end, saved := vector.Argument("at"), vector.Argument("end"), vector.Argument("state")
	carried := vector.AVX2.Load(Mem{Base: vector.Argument("carried")})
	finals := vector.AVX2.Load(Mem{Base: vector.Argument("finals")})
	state := vector.AVX2.Load(Mem{Base: saved})

	// The rows of a group are combined apart from the state, so that a step waits
	// for only three instructions of the step before.
	Label("step")
	word, combined := GP32(), YMM()
	MOVL(vector.At(symbols, at, 1, 0), word)
	for i := range group {
		row := vector.At(rows, rowOffset(word, i), 1, 0)
		if i == 0 {
			VMOVDQU(row, combined)
		} else {
			VPADDQ(combined, combined, combined)
			VPOR(row, combined, combined)
		}
	}
	VPSLLQ(U8(group), state, state)
	VPAND(carried, state, state)
	VPOR(combined, state, state)
	ADDQ(U8(group), at)
	VPTEST(finals, state)
	JCC(LabelRef("done"))
	CMPQ(at, end)
	JLT(LabelRef("step"))

	Label("done")
	VMOVDQU(state, Mem{Base: saved})
	vector.Return(at)
	Generate()
}

// rowOffset returns a new register with the offset of the row for byte i of word.
func rowOffset(word reg.GPVirtual, i int) reg.GPVirtual {
	offset := GP64()
	RORXL(U8((8*i-rowShift)&31), word, offset.As32())
	ANDL(U32(0xff<<rowShift), offset.As32())
	return offset
}
