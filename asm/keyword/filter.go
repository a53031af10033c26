package main

import (
	"sync"

	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// The offsets of the tables in a filter.
const (
	leadTable   = 0xC0
	secondTable = 256
	bitmapTable = 256 + 64
)

func filterKernels() {
	suspects("byFirstAVX2", "lists the suspects, by their first byte, among the to-from bytes at text.\n"+
		"// Positions count from from. It takes 64 bytes a round, and may write 4 entries more than it returns.", byFirst)
	suspects("byPairAVX2", "is byFirstAVX2 by two bytes. It reads one byte past the last round.", byPair)
	asciiRounds()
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

// A round is the code for 64 bytes, which bytesAt addresses. It returns the mask of the suspects.
type round func(bytesAt func(offset int) op.Mem) reg.GPVirtual

// inBitmap returns a vector with the top bit set in each byte that has a bit in rows,
// which are the bitmap's entries for their low nibbles.
func inBitmap(bytes, rows, bitOfRow, lowNibble reg.VecVirtual) reg.VecVirtual {
	b.VPSRLW(op.U8(4), bytes, bytes)
	b.VPAND(lowNibble, bytes, bytes)
	b.VPSHUFB(bytes, bitOfRow, bytes)
	b.VPAND(bytes, rows, rows)
	b.VPCMPEQB(bytes, rows, rows)
	return rows
}

var bitOfRowData = sync.OnceValue(func() op.Mem { return b.ConstData("bitOfRow", op.U64(0x8040201008040201)) })

func byFirst(filter reg.Register) round {
	low, high, bitOfRow := b.YMM(), b.YMM(), b.YMM()
	b.VBROADCASTI128(op.Mem{Base: filter, Disp: bitmapTable}, low)
	b.VBROADCASTI128(op.Mem{Base: filter, Disp: bitmapTable + 16}, high)
	b.VPBROADCASTQ(bitOfRowData(), bitOfRow)
	lowNibble, topBit := avx2.Constant(0x0F), avx2.Constant(0x80)
	return func(bytesAt func(int) op.Mem) reg.GPVirtual {
		return maskOf(func(offset int) reg.VecVirtual {
			// A shuffle gives zero for an index whose top bit is set, so each byte gets one half's row.
			bytes, rows, other := avx2.Load(bytesAt(offset)), b.YMM(), b.YMM()
			b.VPSHUFB(bytes, low, rows)
			b.VPXOR(topBit, bytes, other)
			b.VPSHUFB(other, high, other)
			b.VPOR(other, rows, rows)
			return inBitmap(bytes, rows, bitOfRow, lowNibble)
		})
	}
}

func byPair(filter reg.Register) round {
	leads, seconds, lowNibble := loadTable(filter, leadTable), loadTable(filter, secondTable), avx2.Constant(0x0F)
	return func(bytesAt func(int) op.Mem) reg.GPVirtual {
		return maskOf(func(offset int) reg.VecVirtual {
			common := leads.lookUp(bytesAt(offset), lowNibble)
			b.VPAND(seconds.lookUp(bytesAt(offset+1), lowNibble), common, common)
			zero, bytes, isLead := b.YMM(), avx2.Load(bytesAt(offset)), b.YMM()
			b.VPXOR(zero, zero, zero)
			b.VPCMPEQB(zero, common, common)
			b.VPADDB(bytes, bytes, isLead)
			b.VPAND(bytes, isLead, isLead) // the top two bits are set
			b.VPANDN(isLead, common, common)

			rows, bitOfRow := b.YMM(), b.YMM()
			b.VBROADCASTI128(op.Mem{Base: filter, Disp: bitmapTable}, rows)
			b.VPBROADCASTQ(bitOfRowData(), bitOfRow)
			b.VPSHUFB(bytes, rows, rows)
			b.VPOR(inBitmap(bytes, rows, bitOfRow, lowNibble), common, common)
			return common
		})
	}
}

func suspects(name, doc string, prepare func(filter reg.Register) round) {
	vector.Func(name, "func(f *byte, list *uint16, text *byte, from, to int) int", doc)
	filter, list, text := vector.Argument("f"), vector.Argument("list"), vector.Argument("text")
	at, to := vector.Argument("from"), vector.Argument("to")
	b.SUBQ(at, text)
	bytesAt := func(offset int) op.Mem { return vector.At(text, at, 1, offset) }
	maskOfRound, count := prepare(filter), vector.Zero()

	b.Label("round")
	b.PREFETCHT0(bytesAt(vector.PrefetchAhead))
	mask := maskOfRound(bytesAt)

	// Four positions are written whether there are that many or not, which saves a branch on each.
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

	b.ADDQ(op.U8(64), at)
	b.CMPQ(at, to)
	b.JLT(op.LabelRef("round"))
	vector.Return(count)
}

func asciiRounds() {
	vector.Func("asciiPrefixAVX2", "func(text *byte, n int) int", "returns how many of n bytes, a positive multiple of 64, are in rounds of nothing but ASCII.")
	text, n, at := vector.Argument("text"), vector.Argument("n"), vector.Zero()
	b.Label("round")
	b.PREFETCHT0(vector.At(text, at, 1, vector.PrefetchAhead))
	either, high := avx2.Load(vector.At(text, at, 1, 0)), b.GP32()
	b.VPOR(vector.At(text, at, 1, 32), either, either)
	b.VPMOVMSKB(either, high)
	b.TESTL(high, high)
	b.JNZ(op.LabelRef("done"))
	b.ADDQ(op.U8(64), at)
	b.CMPQ(at, n)
	b.JLT(op.LabelRef("round"))
	b.Label("done")
	vector.Return(at)
}
