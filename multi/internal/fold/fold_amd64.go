//go:build !purego

package fold

import (
	"unsafe"

	"github.com/strand/strand/internal/cpu"
)

func (f *Folder) apply(dst, src []byte, skew int, out []marks) int {
	rules := (*uint8)(unsafe.Pointer(unsafe.SliceData(f.rules)))
	switch f.level {
	case cpu.AVX512:
		return foldAVX512(rules, len(f.rules), &dst[0], &src[0], -skew, len(src), &out[0].at)
	case cpu.AVX2:
		return foldAVX2(rules, len(f.rules), &dst[0], &src[0], -(skew % 32), len(src), &out[0].at)
	default:
		return f.applyPortable(dst, src, out)
	}
}
