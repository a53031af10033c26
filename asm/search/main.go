// Search generates the amd64 kernels of package search.
package main

//go:generate go run . -out ../../search/probe_amd64.s -stubs ../../search/probe_amd64.go -pkg search

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// orXOR is the VPTERNLOG table of a | (b ^ c).
const orXOR = U8(0xF6)

func main() {
	ConstraintExpr("!purego")
	for _, w := range []vector.Width{vector.AVX2, vector.AVX512} {
		for _, probes := range []int{2, 3, 6} {
			filter(w, probes)
		}
	}
	glanceKernel("glanceForward", "is strings.Index for a pattern that is not empty.", -1, func(g glance) { g.find(false) })
	glanceKernel("glanceBackward", "is strings.LastIndex for a pattern that is not empty.", -1, func(g glance) { g.find(true) })
	glanceKernel("glanceCounting", "is strings.Count for a pattern of one byte.", 0, glance.count)
	Generate()
}

// A probe is a byte of the pattern, in every lane, and the text shifted by its offset.
type probe struct {
	want reg.VecVirtual
	text reg.GPVirtual
}

// newProbe takes over the register that holds the offset.
func newProbe(w vector.Width, text, pattern, offset reg.GPVirtual) probe {
	want := w.Register()
	VPBROADCASTB(vector.At(pattern, offset, 1, 0), want)
	ADDQ(text, offset)
	return probe{want, offset}
}

// compare returns a bit for each position of the vector at at+skip where all probes agree.
func compare(w vector.Width, probes []probe, at reg.GPVirtual, skip int) reg.GPVirtual {
	all := w.Register()
	if w == vector.AVX512 {
		VPXORD(vector.At(probes[0].text, at, 1, skip), probes[0].want, all)
		for _, p := range probes[1:] {
			VPTERNLOGD(orXOR, vector.At(p.text, at, 1, skip), p.want, all)
		}
		return zeros(all)
	}
	VPCMPEQB(vector.At(probes[0].text, at, 1, skip), probes[0].want, all)
	for _, p := range probes[1:] {
		equal := YMM()
		VPCMPEQB(vector.At(p.text, at, 1, skip), p.want, equal)
		VPAND(equal, all, all)
	}
	mask := GP64()
	VPMOVMSKB(all, mask.As32())
	return mask
}

// zeros returns a bit for each zero byte of an AVX-512 register.
func zeros(v reg.VecVirtual) reg.GPVirtual {
	zero, mask := K(), GP64()
	VPTESTNMB(v, v, zero)
	KMOVQ(zero, mask)
	return mask
}
