// Command prefetch generates the amd64 kernels of package prefetch. Its argument
// names the file to generate.
package main

//go:generate go run . -out ../../internal/prefetch/keys_amd64.s -stubs ../../internal/prefetch/keys_stubs_amd64.go -pkg prefetch keys
//go:generate go run . -out ../../internal/prefetch/elements_amd64.s -stubs ../../internal/prefetch/elements_stubs_amd64.go -pkg prefetch elements

import (
	"flag"
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	flag.Parse()
	ConstraintExpr("!purego")
	if flag.Arg(0) == "keys" {
		keys()
	} else {
		elements(4, MOVLQSX)
		elements(8, MOVQ)
	}
	Generate()
}

func argument(name string) reg.Register { return Load(Param(name), GP64()) }

func keys() {
	TEXT("hintKeys", NOSPLIT, "func(first *string, stride, count, from, last int)")
	Pragma("noescape")
	Doc("hintKeys prefetches bytes from and last of count keys, at least one, that lie stride bytes apart.",
		"A prefetch never faults, so the keys may be shorter.")
	item, stride, count, from, last := argument("first"), argument("stride"), argument("count"), argument("from"), argument("last")

	Label("next")
	key := GP64()
	MOVQ(Mem{Base: item}, key)
	PREFETCHT0(Mem{Base: key, Index: from, Scale: 1})
	PREFETCHT0(Mem{Base: key, Index: last, Scale: 1})
	ADDQ(stride, item)
	DECQ(count)
	JNZ(LabelRef("next"))
	RET()
}

// elements generates the kernel for indexes of a size in bytes, which load widens.
func elements(size uint8, load func(from, to Op)) {
	name := fmt.Sprint("hint", 8*size)
	TEXT(name, NOSPLIT, fmt.Sprintf("func(base *byte, shift int, indexes *int%d, count int)", 8*size))
	Pragma("noescape")
	Doc(name + " prefetches the 16 bytes at base + index<<shift, for each of count indexes, at least one.")
	base, shift, indexes, count := argument("base"), argument("shift"), argument("indexes"), argument("count")
	i, index := GP64(), GP64()
	XORL(i.As32(), i.As32())

	Label("next")
	load(Mem{Base: indexes, Index: i, Scale: size}, index)
	SHLXQ(shift, index, index)
	PREFETCHT0(Mem{Base: base, Index: index, Scale: 1})
	PREFETCHT0(Mem{Base: base, Index: index, Scale: 1, Disp: 15})
	INCQ(i)
	CMPQ(i, count)
	JLT(LabelRef("next"))
	RET()
}
