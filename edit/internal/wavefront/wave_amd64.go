//go:build !purego

package wavefront

import "unsafe"

const hasKernels = true

func stepVector(rows, previous []int32, substitution, lenA, lastRow int) {
	stepAVX2(&rows[0], &previous[0], len(rows), substitution, lenA, lastRow)
}

// slideVector is slide for the memory of elements of size 1 or 4.
func slideVector(rows []int32, first int, a, b []byte, size int, backward bool) (furthest int, slid int64) {
	x, y := unsafe.SliceData(a), unsafe.SliceData(b)
	switch {
	case size == 1 && backward:
		return slideBackward8(&rows[0], len(rows), first, x, y, len(a), len(b))
	case size == 1:
		return slideForward8(&rows[0], len(rows), first, x, y, len(a), len(b))
	case backward:
		return slideBackward32(&rows[0], len(rows), first, x, y, len(a)/4, len(b)/4)
	default:
		return slideForward32(&rows[0], len(rows), first, x, y, len(a)/4, len(b)/4)
	}
}
