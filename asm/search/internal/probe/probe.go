// Package probe compares a few bytes of a pattern with a vector of positions in a text.
package probe

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// OrXOR is the VPTERNLOG table of a | (b ^ c).
const OrXOR = U8(0xF6)

// A Probe is a byte of the pattern, in every lane, and the text shifted by its offset.
type Probe struct {
	Want reg.VecVirtual
	Text reg.GPVirtual
}

// New takes over the register that holds the offset.
func New(w vector.Width, text, pattern, offset reg.GPVirtual) Probe {
	want := w.Register()
	VPBROADCASTB(vector.At(pattern, offset, 1, 0), want)
	ADDQ(text, offset)
	return Probe{Want: want, Text: offset}
}

// Compare returns a bit for each position of the vector at at+skip where all probes agree.
func Compare(w vector.Width, probes []Probe, at reg.GPVirtual, skip int) reg.GPVirtual {
	address := func(text reg.GPVirtual) Mem { return vector.At(text, at, 1, skip) }
	if w == vector.AVX512 {
		differ := ZMM()
		VPXORD(address(probes[0].Text), probes[0].Want, differ)
		for _, p := range probes[1:] {
			VPTERNLOGD(OrXOR, address(p.Text), p.Want, differ)
		}
		return Zeros(differ)
	}
	mask := GP64()
	VPMOVMSKB(Agree(probes, address), mask.As32())
	return mask
}

// Agree returns an AVX2 register with 0xFF at the positions where all probes agree.
func Agree(probes []Probe, address func(text reg.GPVirtual) Mem) reg.VecVirtual {
	all := YMM()
	VPCMPEQB(address(probes[0].Text), probes[0].Want, all)
	for _, p := range probes[1:] {
		equal := YMM()
		VPCMPEQB(address(p.Text), p.Want, equal)
		VPAND(equal, all, all)
	}
	return all
}

// Zeros returns a bit for each zero byte of an AVX-512 register.
func Zeros(v reg.VecVirtual) reg.GPVirtual {
	zero, mask := K(), GP64()
	VPTESTNMB(v, v, zero)
	KMOVQ(zero, mask)
	return mask
}
