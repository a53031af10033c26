// Trie generates the amd64 kernel of package trie.
package main

//go:generate go run . -out ../../trie/signature_amd64.s -stubs ../../trie/signature_stubs_amd64.go -pkg trie

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

const (
	lanes      = 8 // signatures in a vector
	targetSize = 8 // a signature, then a radius
)

func main() {
	ConstraintExpr("!purego")
	bitCounts := GLOBL("bitCounts", RODATA|NOPTR)
	DATA(0, U64(0x0302020102010100))
	DATA(8, U64(0x0403030203020201))

	vector.Func("withinAVX2", "func(found *uint8, signatures *uint32, n int, targets *uint32, count int) int",
		"is withinPortable for n > 0 signatures, rounded up to a multiple of 8, and count > 0 targets.")
	found, signatures, n := vector.Argument("found"), vector.Argument("signatures"), vector.Argument("n")
	targets, count := vector.Argument("targets"), vector.Argument("count")
	table, zero, wordOnes := YMM(), YMM(), YMM()
	VBROADCASTI128(bitCounts, table)
	nibble, byteOnes := vector.AVX2.Constant(0x0F), vector.AVX2.Constant(1)
	VPSRLW(U8(8), byteOnes, wordOnes)
	VPXOR(zero, zero, zero)
	distance := func(a, b reg.VecVirtual) reg.VecVirtual {
		low, high := YMM(), YMM()
		VPXOR(a, b, low)
		VPSRLW(U8(4), low, high)
		for _, half := range []reg.VecVirtual{low, high} {
			VPAND(nibble, half, half)
			VPSHUFB(half, table, half)
		}
		VPADDB(high, low, low)
		VPMADDUBSW(byteOnes, low, low)
		VPMADDWD(wordOnes, low, low)
		return low
	}
	at, hits := vector.Zero(), vector.Zero()

	Label("vector")
	v, far, left := vector.AVX2.Load(vector.At(signatures, at, 4, 0)), YMM(), GP64()
	VPCMPEQD(zero, zero, far)
	MOVQ(count, left)
	Label("target")
	center, radius := YMM(), YMM()
	VPBROADCASTD(vector.At(targets, left, targetSize, -targetSize), center)
	VPBROADCASTD(vector.At(targets, left, targetSize, 4-targetSize), radius)
	VPCMPGTD(radius, distance(v, center), radius)
	VPAND(radius, far, far)
	DECQ(left)
	JNZ(LabelRef("target"))
	mask, slot := GP32(), GP64()
	VPCMPEQD(zero, v, v)
	VPOR(v, far, far)
	VMOVMSKPS(far, mask)
	XORL(U32(1<<lanes-1), mask)
	JNZ(LabelRef("hit"))
	Label("next")
	ADDQ(U8(lanes), at)
	CMPQ(at, n)
	JB(LabelRef("vector"))
	vector.Return(hits)

	Label("hit")
	TZCNTL(mask, slot.As32())
	ADDQ(at, slot)
	MOVB(slot.As8(), vector.At(found, hits, 1, 0))
	INCQ(hits)
	BLSRL(mask, mask)
	JNZ(LabelRef("hit"))
	JMP(LabelRef("next"))
	Generate()
}
