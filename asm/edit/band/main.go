// Band generates the kernels of edit/internal/band, which advance a strip of the
// edit table with one block of 64 rows in each lane. planes.go there has the idea,
// and Block.Next in edit/internal/bitvector the arithmetic.
//
// Lanes are numbered across all vectors. The last holds the top block and runs
// furthest ahead, so that lane order is column order in memory.
package main

//go:generate go run . -out ../../../edit/internal/band/planes_amd64.s -stubs ../../../edit/internal/band/planes_stubs_amd64.go -pkg band

import (
	"github.com/mmcloughlin/avo/attr"
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A vector is the registers of one group of lanes.
type vector struct {
	plus, minus reg.VecVirtual
	stay, fall  reg.VecVirtual // what the last step left for the blocks below
	match       reg.VecVirtual
}

// An isa is what differs between instruction sets.
type isa interface {
	register() reg.VecVirtual
	// start sets v to column 0 with level carries, where it rests until something matches.
	start(v vector)
	// pad makes the given rows of v's last lane count down.
	pad(v vector, rows reg.Register)
	// narrow keeps in match the rows that differ from the complemented columns.
	narrow(match, columns reg.VecVirtual, rows op.Mem)
	// pass moves the carries one lane down, with a new one into the last lane.
	pass(vs []vector, carry op.Mem)
	// step advances v by a column and stores the stays and falls of its rows.
	step(v vector, stays, falls op.Mem)
}

// maxLanes is the most lanes of any kernel.
const maxLanes = 16

func main() {
	b.ConstraintExpr("!purego")
	// A window sliding over ramp lets in one more lane at each of the first steps.
	ramp := b.GLOBL("ramp", attr.RODATA|attr.NOPTR)
	for i := range 2 * maxLanes {
		b.DATA(8*i, op.U64(-uint64(i/maxLanes)))
	}
	// A step is one long dependency chain, so it takes several vectors to fill
	// the processor. Three are all that AVX2 has registers for.
	kernel("advanceAVX2", avx2{}, 3, 4, ramp)
	kernel("advanceAVX512", avx512{}, 2, 8, ramp)
	b.Generate()
}

func kernel(name string, set isa, vectors, width int, ramp op.Mem) {
	lanes := vectors * width
	b.TEXT(name, attr.NOSPLIT, "func(rows *uint64, columns *byte, stride, planes int, carries *byte, width, blocks int, padding uint64)")
	b.Pragma("noescape")
	load := func(name string) reg.Register { return b.Load(b.Param(name), b.GP64()) }
	rows, columns, stride, rowsEnd := load("rows"), load("columns"), load("stride"), load("planes")
	b.IMUL3Q(op.U32(8*lanes), rowsEnd, rowsEnd)
	b.ADDQ(rows, rowsEnd)

	b.Comment("The bottom block lags the top one by blocks-1 columns.")
	carries, steps, lag := load("carries"), load("width"), load("blocks")
	b.DECQ(lag)
	b.ADDQ(lag, steps)
	b.JZ(op.LabelRef("done"))
	b.NEGQ(lag)

	spill := b.GP64()
	b.LEAQ(b.AllocLocal(16*lanes+64).Offset(63), spill)
	b.ANDQ(op.I8(-64), spill)
	stays, falls := op.Mem{Base: spill}, op.Mem{Base: spill, Disp: 8 * lanes}

	window, lastWindow := b.GP64(), b.GP64()
	b.LEAQ(ramp.Offset(8*(maxLanes-lanes+1)), window)
	b.LEAQ(ramp.Offset(8*maxLanes), lastWindow)

	vs := make([]vector, vectors)
	for i := range vs {
		vs[i] = vector{plus: set.register(), minus: set.register(), stay: set.register(), fall: set.register(), match: set.register()}
		set.start(vs[i])
	}
	set.pad(vs[vectors-1], load("padding"))

	b.Label("column")
	set.pass(vs, op.Mem{Base: carries})
	for i, v := range vs {
		b.VMOVUPD(op.Mem{Base: window, Disp: 8 * width * i}, v.match)
	}
	b.ADDQ(op.U8(8), window)
	b.CMPQ(window, lastWindow)
	b.CMOVQHI(lastWindow, window)

	planeRows, planeColumns := b.GP64(), b.GP64()
	b.MOVQ(rows, planeRows)
	b.MOVQ(columns, planeColumns)
	b.Label("plane")
	for i, v := range vs {
		spread := set.register()
		b.VPMOVSXBQ(op.Mem{Base: planeColumns, Disp: width * i}, spread)
		set.narrow(v.match, spread, op.Mem{Base: planeRows, Disp: 8 * width * i})
	}
	b.ADDQ(stride, planeColumns)
	b.ADDQ(op.U32(8*lanes), planeRows)
	b.CMPQ(planeRows, rowsEnd)
	b.JB(op.LabelRef("plane"))

	for i, v := range vs {
		set.step(v, stays.Offset(8*width*i), falls.Offset(8*width*i))
	}

	b.Comment("The last row of the bottom block gives the new carry.")
	stay, fall := b.GP64(), b.GP64()
	b.MOVQ(stays.Offset(8*(lanes-1)).Idx(lag, 8), stay)
	b.MOVQ(falls.Offset(8*(lanes-1)).Idx(lag, 8), fall)
	b.SHRQ(op.U8(63), stay)
	b.SHRQ(op.U8(63), fall)
	b.LEAQ(op.Mem{Base: stay, Index: fall, Scale: 2}, stay)
	b.MOVB(stay.As8(), op.Mem{Base: carries, Index: lag, Scale: 1})

	b.INCQ(carries)
	b.INCQ(columns)
	b.DECQ(steps)
	b.JNZ(op.LabelRef("column"))
	b.VZEROUPPER()
	b.Label("done")
	b.RET()
}
