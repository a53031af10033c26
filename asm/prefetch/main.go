// Prefetch generates the kernel of package prefetch, which starts to load keys into
// the cache without waiting for them. Go has no way to say that.
package main

//go:generate go run . -out ../../internal/prefetch/hint_amd64.s -stubs ../../internal/prefetch/hint_amd64.go -pkg prefetch

import (
	"github.com/mmcloughlin/avo/attr"
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	b.ConstraintExpr("!purego")
	b.TEXT("hint", attr.NOSPLIT, "func(first *string, stride, count, from, last int)")
	b.Pragma("noescape")
	b.Doc("hint prefetches bytes from and last of count keys, at least one, that lie stride bytes apart.",
		"A prefetch never faults, so the keys may be shorter.")
	load := func(name string) reg.Register { return b.Load(b.Param(name), b.GP64()) }
	item, stride, count, from, last := load("first"), load("stride"), load("count"), load("from"), load("last")

	b.Label("next")
	key := b.GP64()
	b.MOVQ(op.Mem{Base: item}, key)
	b.PREFETCHT0(op.Mem{Base: key, Index: from, Scale: 1})
	b.PREFETCHT0(op.Mem{Base: key, Index: last, Scale: 1})
	b.ADDQ(stride, item)
	b.DECQ(count)
	b.JNZ(op.LabelRef("next"))
	b.RET()
	b.Generate()
}
