//go:build !purego

package filter

import (
	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/raw"
)

// teddyNEON is teddy.markPortable. It shifts the last two bytes right by shift.
//
//go:noescape
func teddyNEON(tables *uint8, rounds int, offsets *[6]int, shift int, text *byte, positions int, out *int) int

func (f *teddy) mark(padded []byte, positions int, out []hit) int {
	if f.level == cpu.Portable {
		return f.markPortable(padded, positions, out)
	}
	return teddyNEON(&f.rounds[0][0][0], len(f.rounds), &f.offsets, 4*raw.Bit(f.short), &padded[0], positions, &out[0].at)
}
