// Wellformed generates the kernel of package wellformed.
//
// The method is that of Keiser and Lemire, "Validating UTF-8 in less than one
// instruction per byte" (2021). Nearly every fault shows in three nibbles: both of
// a byte and the high one of the next. Each fault has a bit, each nibble a table
// of the faults that it fits, and a fault is there when all three agree.
package main

//go:generate go run . -out ../../internal/wellformed/wellformed_amd64.s -stubs ../../internal/wellformed/wellformed_stubs_amd64.go -pkg wellformed

import (
	"fmt"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	anything     = "0123456789ABCDEF"
	ascii        = "01234567"
	continuation = "89AB"
	lead         = "CDEF"
)

// faults lists the values of the three nibbles, for each bit.
var faults = [8][3]string{
	{lead, anything, ascii + lead},         // a character cut short
	{ascii, anything, continuation},        // a continuation of nothing
	{"C", "01", anything},                  // two bytes where one would do
	{"E", "0", "89"},                       // three where two would
	{"E", "D", "AB"},                       // a surrogate
	{"F", "056789ABCDEF", "8"},             // four where three would, or past U+10FFFF
	{"F", "456789ABCDEF", "9AB"},           // past U+10FFFF
	{continuation, anything, continuation}, // unless it is a third or fourth byte, which must be so
}

func main() {
	b.ConstraintExpr("!purego")
	data := b.GLOBL("faults", attr.RODATA|attr.NOPTR)
	for i := range 3 * 16 {
		fits := 0
		for bit, fault := range faults {
			if strings.ContainsRune(fault[i/16], rune(anything[i%16])) {
				fits |= 1 << bit
			}
		}
		b.DATA(i, op.U8(fits))
	}

	b.TEXT("checkAVX2", attr.NOSPLIT, "func(text *byte, rounds int) bool")
	b.Pragma("noescape")
	b.Doc("checkAVX2 reports whether each of 32·rounds bytes, from text[3] on, may follow the three before it.")
	text, rounds := b.Load(b.Param("text"), b.GP64()), b.Load(b.Param("rounds"), b.GP64())
	before := func(n int) op.Mem { return op.Mem{Base: text, Disp: 3 - n} }
	var tables [3]reg.VecVirtual
	for i := range tables {
		tables[i] = b.YMM()
		b.VBROADCASTI128(data.Offset(16*i), tables[i])
	}
	lowNibble, topBit := splat(0x0f), splat(0x80)
	// Taking these away leaves the top bit only in a lead of three or four bytes, or of four.
	third, fourth := splat(0xe0-0x80), splat(0xf0-0x80)
	lookUp := func(table int, from op.Mem, high bool) reg.VecVirtual {
		v := b.YMM()
		if b.VMOVDQU(from, v); high {
			b.VPSRLW(op.U8(4), v, v)
		}
		b.VPAND(lowNibble, v, v)
		b.VPSHUFB(v, tables[table], v)
		return v
	}
	seen := b.YMM()
	b.VPXOR(seen, seen, seen)

	b.Label("round")
	found := lookUp(0, before(1), true)
	b.VPAND(lookUp(1, before(1), false), found, found)
	b.VPAND(lookUp(2, before(0), true), found, found)
	due, other := b.YMM(), b.YMM()
	b.VMOVDQU(before(2), due)
	b.VMOVDQU(before(3), other)
	b.VPSUBUSB(third, due, due)
	b.VPSUBUSB(fourth, other, other)
	b.VPOR(other, due, due)
	b.VPAND(topBit, due, due)
	b.VPXOR(due, found, found)
	b.VPOR(found, seen, seen)
	b.ADDQ(op.U8(32), text)
	b.DECQ(rounds)
	b.JNZ(op.LabelRef("round"))

	valid := b.GP8()
	b.VPTEST(seen, seen)
	b.SETEQ(valid)
	b.Store(valid, b.ReturnIndex(0))
	b.VZEROUPPER()
	b.RET()
	b.Generate()
}

// splat returns a register that has value in every byte.
func splat(value uint8) reg.VecVirtual {
	v := b.YMM()
	b.VPBROADCASTB(b.ConstData(fmt.Sprintf("byte%02x", value), op.U8(value)), v)
	return v
}
