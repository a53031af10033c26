// Strsort generates the amd64 kernels of package strsort.
package main

//go:generate go run . -out ../../strsort/digits_amd64.s -stubs ../../strsort/digits_stubs_amd64.go -pkg strsort

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

const (
	digitBytes = 7
	page       = 4096
	keysAhead  = 24 // about as many cache misses as a core keeps in flight
)

func main() {
	ConstraintExpr("!purego")
	readDigits()
	searchDigits()
	Generate()
}

func readDigits() {
	vector.Func("readDigitsBMI2", "func(digits *uint64, n int, key *string, stride, keys, from, depth int)",
		"is readDigitsPortable for n > 0 of the keys. It prefetches the others too, at from and after depth.")
	digits, n, key, stride := vector.Argument("digits"), vector.Argument("n"), vector.Argument("key"), vector.Argument("stride")
	last, from, depth := vector.Argument("keys"), vector.Argument("from"), vector.Argument("depth")
	DECQ(last)
	IMULQ(stride, last)
	ADDQ(key, last)
	ahead, most := GP64(), GP64()
	IMUL3Q(U8(keysAhead), stride, ahead)
	ADDQ(key, ahead)
	MOVL(U32(digitBytes+1), most.As32())

	Label("loop")
	text, left, word := GP64(), GP64(), GP64()
	CMPQ(ahead, last)
	CMOVQHI(last, ahead)
	MOVQ(Mem{Base: ahead}, text)
	PREFETCHT0(vector.At(text, from, 1, 0))
	PREFETCHT0(vector.At(text, depth, 1, 15))
	ADDQ(stride, ahead)

	Comment("A key that has ended reads its own header instead, and keeps none of it.")
	XORL(word.As32(), word.As32())
	MOVQ(Mem{Base: key}, text)
	MOVQ(Mem{Base: key, Disp: 8}, left)
	ADDQ(depth, text)
	SUBQ(depth, left)
	CMOVQLE(key, text)
	CMOVQLE(word, left)
	CMPQ(left, most)
	CMOVQGT(most, left)
	Comment("Reading past the key cannot fault within the page of its byte at depth.")
	LEAL(Mem{Base: text, Disp: 8}, word.As32())
	TESTL(U32(page-8), word.As32())
	JZ(LabelRef("pageEnd"))
	MOVQ(Mem{Base: text}, word)
	Label("loaded")
	size := GP64()
	RORXL(U8(32-3), left.As32(), size.As32())
	BZHIQ(size, word, word)
	BSWAPQ(word)
	ANDQ(I32(-256), word)
	LEAQ(vector.At(word, left, 1, 1), word)
	MOVQ(word, Mem{Base: digits})
	ADDQ(U8(8), digits)
	ADDQ(stride, key)
	DECQ(n)
	JNZ(LabelRef("loop"))
	RET()

	Label("pageEnd")
	Comment("Read the eight bytes that end with the last one wanted.")
	MOVQ(vector.At(text, left, 1, -8), word)
	IMUL3Q(I32(-8), left, size)
	SHRXQ(size, word, word)
	JMP(LabelRef("loaded"))
}

// searchDigits interleaves several searches, which hides the latency of their loads.
func searchDigits() {
	const searches = 8
	vector.Func("searchDigitsAMD64", "func(digits *uint64, n int, tree *uint64, leaves int)",
		"is searchDigitsPortable for n > 0 digits, rounded up to a multiple of 8.")
	digits, n, tree, leaves := vector.Argument("digits"), vector.Argument("n"), vector.Argument("tree"), vector.Argument("leaves")
	nodes := make([]reg.GPVirtual, searches)
	Label("batch")
	for i := range nodes {
		nodes[i] = GP64()
		MOVL(U32(1), nodes[i].As32())
	}
	splitter := GP64()
	Label("level")
	for i, node := range nodes {
		MOVQ(vector.At(tree, node, 8, 0), splitter)
		CMPQ(splitter, Mem{Base: digits, Disp: 8 * i})
		ADCQ(node, node)
	}
	CMPQ(nodes[0], leaves)
	JB(LabelRef("level"))
	for i, node := range nodes {
		MOVQ(vector.At(tree, node, 8, 0), splitter)
		SUBQ(leaves, node)
		XORQ(Mem{Base: digits, Disp: 8 * i}, splitter)
		CMPQ(splitter, U8(1))
		ADCQ(node, node)
		MOVQ(node, Mem{Base: digits, Disp: 8 * i})
	}
	ADDQ(U8(8*searches), digits)
	SUBQ(U8(searches), n)
	JG(LabelRef("batch"))
	RET()
}
