//go:build !purego

package fold

import (
	"unsafe"

	"github.com/strand/strand/internal/cpu"
)

// foldNEON is Folder.applyPortable for src[from:to], in whole vectors. It may write to dst[from-1].
//
//go:noescape
func foldNEON(rules *uint8, count int, dst, src *byte, from, to int, out *int) int

func (f *Folder) apply(dst, src []byte, skew int, out []marks) int {
	if f.level == cpu.Portable {
		return f.applyPortable(dst, src, out)
	}
	rules := (*uint8)(unsafe.Pointer(unsafe.SliceData(f.rules)))
	return foldNEON(rules, len(f.rules), &dst[0], &src[0], -(skew % 16), len(src), &out[0].at)
}
