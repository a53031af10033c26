//go:build !purego

package multi

import "github.com/strand/strand/internal/cpu"

// teddyNEON is teddy.markPortable. It shifts the last two bytes right by shift.
//
//go:noescape
func teddyNEON(tables *uint8, rounds int, offsets *[6]int, shift int, text *byte, positions int, out *int) int

// lowerNEON is lowerASCIIPortable for at least 32 bytes.
//
//go:noescape
func lowerNEON(dst, src *byte, size int) bool

func (f *teddy) mark(padded []byte, positions int, out []hit) int {
	if f.level == cpu.Portable {
		return f.markPortable(padded, positions, out)
	}
	return teddyNEON(&f.rounds[0][0][0], len(f.rounds), &f.offsets, 4*bit(f.short), &padded[0], positions, &out[0].at)
}

func lowerASCII(level cpu.Level, dst, src []byte) bool {
	if level == cpu.Portable || len(src) < 32 {
		return lowerASCIIPortable(dst, src)
	}
	return lowerNEON(&dst[0], &src[0], len(src))
}
