package vector

import (
	"sync"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var ascending = sync.OnceValue(func() operand.Mem {
	table := build.GLOBL("ascending", build.RODATA|build.NOPTR)
	for i := range 8 {
		build.DATA(8*i, operand.U64(0x0706050403020100+0x0808080808080808*uint64(i)))
	}
	return table
})

// Ascending returns a new AVX-512 register with the bytes 0 to 63.
func Ascending() reg.VecVirtual { return AVX512.Load(ascending()) }

// A Shifter stands in for an unaligned 64-byte load. On text that is not in the
// cache, Zen 5 takes a nanosecond for each of those, prefetched or not, and a
// sixth of that to permute two aligned ones.
type Shifter struct{ indexes reg.VecVirtual }

// NewShifter returns a shifter for a distance of 0 to 64 bytes.
func NewShifter(distance reg.GPVirtual) Shifter {
	indexes := AVX512.Splat(distance)
	build.VPADDB(ascending(), indexes, indexes)
	return Shifter{indexes}
}

// Shift returns a new register with the bytes that start at that distance into line.
func (s Shifter) Shift(line, next reg.VecVirtual) reg.VecVirtual {
	shifted := AVX512.Load(line)
	build.VPERMT2B(next, s.indexes, shifted)
	return shifted
}
