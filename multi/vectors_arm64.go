//go:build !purego

package multi

import (
	"unsafe"

	"github.com/strand/strand/internal/cpu"
)

// teddyNEON is teddy.markPortable. It shifts the last two bytes right by shift.
//
//go:noescape
func teddyNEON(tables *uint8, rounds int, offsets *[6]int, shift int, text *byte, positions int, out *int) int

// foldNEON is folder.applyPortable for src[from:to], in whole vectors. It may write to dst[from-1].
//
//go:noescape
func foldNEON(rules *uint8, count int, dst, src *byte, from, to int, out *int) int

func (f *teddy) mark(padded []byte, positions int, out []hit) int {
	if f.level == cpu.Portable {
		return f.markPortable(padded, positions, out)
	}
	return teddyNEON(&f.rounds[0][0][0], len(f.rounds), &f.offsets, 4*bit(f.short), &padded[0], positions, &out[0].at)
}

func (f *folder) apply(dst, src []byte, skew int, out []hit) int {
	if f.level == cpu.Portable {
		return f.applyPortable(dst, src, out)
	}
	rules := (*uint8)(unsafe.Pointer(unsafe.SliceData(f.rules)))
	return foldNEON(rules, len(f.rules), &dst[0], &src[0], -(skew % 16), len(src), &out[0].at)
}
