// Filter generates the amd64 kernels of package multi/internal/filter. Each has a
// portable twin there that says what it computes.
package main

//go:generate go run . -out ../../../multi/internal/filter/filter_amd64.s -stubs ../../../multi/internal/filter/filter_stubs_amd64.go -pkg filter

import (
	. "github.com/mmcloughlin/avo/build"

	"github.com/strand/strand/asm/internal/vector"
)

// markArguments ends the signature of a filter.
const markArguments = "text *byte, positions int, out *int) int"

func main() {
	ConstraintExpr("!purego")
	teddy("Byte", 4, 0, 4)
	teddy("Short", 4, 0, 1, 2, 3, 4, 5)
	teddy("Long", 6, 0, 1, 2, 3, 4, 5)
	registerBloom("Short", 3)
	registerBloom("Long", 6)
	bloom("Narrow", false)
	bloom("Wide", true)
	expand(vector.AVX2)
	expand(vector.AVX512)
	expandDense()
	runs()
	keepGrams("OneBit", 1, false)
	keepGrams("TwoBits", 2, false)
	keepGrams("ByLength", 2, true)
	next()
	Generate()
}
