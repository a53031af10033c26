// Keyword generates the kernels of package keyword/internal/normal: those that list
// the characters which may need normalising, and the one that replaces them.
package main

//go:generate go run . -kernels filter -out ../../keyword/internal/normal/filter_amd64.s -stubs ../../keyword/internal/normal/filter_stubs_amd64.go -pkg normal
//go:generate go run . -kernels patch -out ../../keyword/internal/normal/patch_amd64.s -stubs ../../keyword/internal/normal/patch_stubs_amd64.go -pkg normal

import (
	"flag"

	b "github.com/mmcloughlin/avo/build"

	"github.com/strand/strand/asm/internal/vector"
)

const avx2 = vector.AVX2

func main() {
	kernels := flag.String("kernels", "", "filter or patch")
	flag.Parse()
	b.ConstraintExpr("!purego")
	map[string]func(){"filter": filterKernels, "patch": patchKernel}[*kernels]()
	b.Generate()
}
