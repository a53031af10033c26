// Command suffix generates the amd64 kernels of the packages under suffix. Its
// argument names the file to generate.
package main

//go:generate go run . -out ../../suffix/internal/sais/bitset_amd64.s -stubs ../../suffix/internal/sais/bitset_stubs_amd64.go -pkg sais bitset
//go:generate go run . -out ../../suffix/internal/sais/classify_amd64.s -stubs ../../suffix/internal/sais/classify_stubs_amd64.go -pkg sais classify
//go:generate go run . -out ../../suffix/internal/sais/induce_amd64.s -stubs ../../suffix/internal/sais/induce_stubs_amd64.go -pkg sais induce
//go:generate go run . -out ../../suffix/internal/sais/wordsort_amd64.s -stubs ../../suffix/internal/sais/wordsort_stubs_amd64.go -pkg sais wordsort
//go:generate go run . -out ../../suffix/internal/lcp/compare_amd64.s -stubs ../../suffix/internal/lcp/compare_stubs_amd64.go -pkg lcp compare

import (
	"flag"
	"log"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	flag.Parse()
	ConstraintExpr("!purego")
	entries := []width{4, 8}
	switch flag.Arg(0) {
	case "bitset":
		for _, entry := range entries {
			members(entry)
		}
	case "classify":
		neighbours(1)
		neighbours(4)
	case "induce":
		for _, entry := range entries {
			filter(entry)
			for _, symbol := range []width{1, 2, entry} {
				induce(symbol, entry, false)
				induce(symbol, entry, true)
			}
		}
	case "wordsort":
		rankSort()
		partition()
	case "compare":
		for _, entry := range entries {
			heads(entry)
			bodies(entry)
			sampled(entry)
		}
		mismatch()
	default:
		log.Fatalf("no kernels are called %q", flag.Arg(0))
	}
	Generate()
}

// A width is the size of an array's elements, in bytes.
type width uint8

func (w width) bits() int { return 8 * int(w) }

func (w width) goType() string {
	return map[width]string{1: "byte", 2: "uint16", 4: "int32", 8: "int64"}[w]
}

// at addresses array[index+plus].
func (w width) at(array, index reg.Register, plus int) Mem {
	return Mem{Base: array, Index: index, Scale: uint8(w), Disp: plus * int(w)}
}

// load returns the element, widened to 64 bits.
func (w width) load(m Mem) reg.GPVirtual {
	r := GP64()
	map[width]func(Op, Op){1: MOVBQZX, 2: MOVWQZX, 4: MOVLQSX, 8: MOVQ}[w](m, r)
	return r
}

func (w width) store(r reg.GPVirtual, m Mem) {
	if w == 4 {
		MOVL(r.As32(), m)
	} else {
		MOVQ(r, m)
	}
}

func argument(name string) reg.Register { return Load(Param(name), GP64()) }
