// Intsort generates the amd64 kernels of package intsort.
package main

//go:generate go run . -out ../../internal/intsort/intsort_amd64.s -stubs ../../internal/intsort/intsort_stubs_amd64.go -pkg intsort

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const lanes = 4 // words in a vector

func main() {
	ConstraintExpr("!purego")
	partition()
	tables := newEdgeTables()
	network(4, tables)
	network(8, tables)
	Generate()
}

// table declares constant words.
func table(name string, words []uint64) Mem {
	data := GLOBL(name, RODATA|NOPTR)
	for i, word := range words {
		DATA(8*i, U64(word))
	}
	return data
}

func address(data Mem) reg.GPVirtual {
	r := GP64()
	LEAQ(data, r)
	return r
}

// pick returns the pair of VPERMD indexes that selects a lane.
func pick(lane int) uint64 { return uint64(2*lane+1)<<32 | uint64(2*lane) }
