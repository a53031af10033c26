package hugepage

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const pageSize = 2 << 20

func advise(b []byte) { madvise(b, unix.MADV_HUGEPAGE) }

func collapse(b []byte) { madvise(b, unix.MADV_COLLAPSE) }

// madvise applies the advice to the whole huge pages that lie inside b.
func madvise(b []byte, advice int) {
	skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(b))) % pageSize)
	if size := (len(b) - skip) / pageSize * pageSize; size > 0 {
		_ = unix.Madvise(b[skip:skip+size], advice) // a refusal costs only speed
	}
}
