// Multi generates the amd64 kernels of package multi. Each has a portable twin
// there that says what it computes.
package main

//go:generate go run . -out ../../multi/scan_amd64.s -stubs ../../multi/scan_amd64.go -pkg multi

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
	sieve("Short", 3)
	sieve("Long", 6)
	bloom("Narrow", false)
	bloom("Wide", true)
	pairUp("Narrow", false)
	pairUp("Wide", true)
	weed()
	for _, w := range []vector.Width{vector.AVX2, vector.AVX512} {
		expand(w)
		fold(w)
	}
	Generate()
}
