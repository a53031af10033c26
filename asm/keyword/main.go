// Keyword generates the kernels that list the characters which may need normalising.
package main

//go:generate go run . -out ../../keyword/internal/normal/filter_amd64.s -stubs ../../keyword/internal/normal/filter_stubs_amd64.go -pkg normal

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// The offsets of the tables in a filter.
const (
	leadTable   = 0xC0
	secondTable = 256
	asciiTable  = 256 + 64
)

const avx2 = vector.AVX2

func main() {
	b.ConstraintExpr("!purego")
	suspects("suspectsAVX2", "lists the suspects among the to-from bytes at text, counting positions from from.\n// "+
		"It takes 64 bytes a round, reads one more, and may write 4 entries more than it returns.", false)
	suspects("suspectsWithASCIIAVX2", "is suspectsAVX2 for a filter that suspects some ASCII.", true)
	b.Generate()
}

// A table64 is 64 bytes, a quarter in each register.
type table64 [4]reg.VecVirtual

func loadTable(filter reg.Register, offset int) (t table64) {
	for i := range t {
		t[i] = b.YMM()
		b.VBROADCASTI128(op.Mem{Base: filter, Disp: offset + 16*i}, t[i])
	}
	return t
}

// lookUp returns the table's entry for the low 6 bits of each byte.
func (t table64) lookUp(bytes op.Mem, lowNibble reg.VecVirtual) reg.VecVirtual {
	index, choice := b.YMM(), avx2.Load(bytes)
	b.VPAND(lowNibble, choice, index)
	b.VPSLLW(op.U8(3), choice, choice) // bit 4 goes to the top, where a blend looks
	half := func(even, odd reg.VecVirtual) reg.VecVirtual {
		x, y := b.YMM(), b.YMM()
		b.VPSHUFB(index, even, x)
		b.VPSHUFB(index, odd, y)
		b.VPBLENDVB(choice, y, x, x)
		return x
	}
	low, high := half(t[0], t[1]), half(t[2], t[3])
	b.VMOVDQU(bytes, choice)
	b.VPSLLW(op.U8(2), choice, choice)
	b.VPBLENDVB(choice, high, low, low)
	return low
}

// maskOf returns the top bits of the vectors that half gives for the two halves of a round.
func maskOf(half func(offset int) reg.VecVirtual) reg.GPVirtual {
	low, high := b.GP64(), b.GP64()
	b.VPMOVMSKB(half(0), low.As32())
	b.VPMOVMSKB(half(32), high.As32())
	b.SHLQ(op.U8(32), high)
	b.ORQ(high, low)
	return low
}

func suspects(name, doc string, withASCII bool) {
	vector.Func(name, "func(f *byte, list *uint16, text *byte, from, to int) int", doc)
	filter, list, text := vector.Argument("f"), vector.Argument("list"), vector.Argument("text")
	at, to := vector.Argument("from"), vector.Argument("to")
	b.SUBQ(at, text)
	bytesAt := func(offset int) op.Mem { return vector.At(text, at, 1, offset) }
	leads, seconds, lowNibble := loadTable(filter, leadTable), loadTable(filter, secondTable), avx2.Constant(0x0F)
	count, mask := vector.Zero(), b.GP64()

	b.Label("round")
	b.PREFETCHT0(bytesAt(vector.PrefetchAhead))
	b.XORL(mask.As32(), mask.As32())
	if withASCII {
		b.ORQ(maskOf(func(offset int) reg.VecVirtual { return skippedASCII(filter, bytesAt(offset), lowNibble) }), mask)
	}
	either, high := avx2.Load(bytesAt(0)), b.GP32()
	b.VPOR(bytesAt(32), either, either)
	b.VPMOVMSKB(either, high)
	b.TESTL(high, high)
	if withASCII {
		b.JZ(op.LabelRef("list"))
	} else {
		b.JZ(op.LabelRef("next"))
	}
	b.ORQ(maskOf(func(offset int) reg.VecVirtual {
		common := leads.lookUp(bytesAt(offset), lowNibble)
		b.VPAND(seconds.lookUp(bytesAt(offset+1), lowNibble), common, common)
		zero, bytes, isLead := b.YMM(), avx2.Load(bytesAt(offset)), b.YMM()
		b.VPXOR(zero, zero, zero)
		b.VPCMPEQB(zero, common, common)
		b.VPADDB(bytes, bytes, isLead)
		b.VPAND(bytes, isLead, isLead) // the top two bits are set
		b.VPANDN(isLead, common, common)
		return common
	}), mask)

	// Four positions are written whether there are that many or not, which saves a branch on each.
	b.Label("list")
	cursor, n := b.GP64(), b.GP64()
	b.LEAQ(vector.At(list, count, 2, 0), cursor)
	b.POPCNTQ(mask, n)
	b.ADDQ(n, count)
	b.Label("four")
	for i := range 4 {
		position := b.GP64()
		b.TZCNTQ(mask, position)
		b.ADDQ(at, position)
		b.MOVW(position.As16(), op.Mem{Base: cursor, Disp: 2 * i})
		b.BLSRQ(mask, mask)
	}
	b.LEAQ(op.Mem{Base: cursor, Disp: 8}, cursor)
	b.JNZ(op.LabelRef("four"))

	b.Label("next")
	b.ADDQ(op.U8(64), at)
	b.CMPQ(at, to)
	b.JLT(op.LabelRef("round"))
	vector.Return(count)
}

// skippedASCII returns a vector with the top bit set in each byte that is in the filter's ASCII set.
func skippedASCII(filter reg.Register, bytes op.Mem, lowNibble reg.VecVirtual) reg.VecVirtual {
	rows, bit, v := b.YMM(), b.YMM(), avx2.Load(bytes)
	b.VBROADCASTI128(op.Mem{Base: filter, Disp: asciiTable}, rows)
	b.VPSHUFB(v, rows, rows) // zero where the byte is not ASCII
	b.VPSRLW(op.U8(4), v, v)
	b.VPAND(lowNibble, v, v)
	b.VPBROADCASTQ(bitOfRow, bit)
	b.VPSHUFB(v, bit, bit)
	b.VPAND(bit, rows, rows)
	b.VPCMPEQB(bit, rows, rows)
	return rows
}

var bitOfRow = b.ConstData("bitOfRow", op.U64(0x8040201008040201))
