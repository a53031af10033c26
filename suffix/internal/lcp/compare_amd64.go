//go:build !purego

package lcp

import (
	"math/bits"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/view"
)

// headReach is the number of entries by which the kernel asks ahead for the text.
const headReach = 48

func widthShift[E view.Integer]() int { return bits.TrailingZeros(uint(view.Width[E]())) }

func compareHeads[E view.Integer, I int32 | int64](text []E, sa, lcp []I, list []uint16) []uint16 {
	raw := view.Memory(text)
	size, last, count := min(len(lcp), len(sa)-headReach), len(raw)-headSize, 0
	switch {
	case size <= 0 || cpu.Active() < cpu.AVX2:
		size = 0
	case view.Width[I]() == 4:
		count = heads32(&raw[0], widthShift[E](), last, view.Pointer[int32](sa), view.Pointer[int32](lcp), size, &list[0])
	default:
		count = heads64(&raw[0], widthShift[E](), last, view.Pointer[int64](sa), view.Pointer[int64](lcp), size, &list[0])
	}
	return list[:count+compareHeadsPortable(text, sa, lcp, size, list[count:])]
}

func compareBodies[E view.Integer, I int32 | int64](text []E, sa, lcp []I, list []uint16) []uint16 {
	raw := view.Memory(text)
	switch last := len(raw) - bodyEnd; {
	case len(list) == 0 || last < 0 || cpu.Active() < cpu.AVX2:
		return list[:compareBodiesPortable(text, sa, lcp, list)]
	case view.Width[I]() == 4:
		return list[:bodies32(&raw[0], widthShift[E](), last, view.Pointer[int32](sa), view.Pointer[int32](lcp), &list[0], len(list))]
	default:
		return list[:bodies64(&raw[0], widthShift[E](), last, view.Pointer[int64](sa), view.Pointer[int64](lcp), &list[0], len(list))]
	}
}

func sampled[I int32 | int64](sa []I) uint64 {
	switch {
	case len(sa) < 64 || cpu.Active() < cpu.AVX2:
		return sampledPortable(sa)
	case view.Width[I]() == 4:
		return sampled32(view.Pointer[int32](sa))
	default:
		return sampled64(view.Pointer[int64](sa))
	}
}

// sharedBytes returns how many leading bytes a and b have in common.
func sharedBytes(a, b []byte) int {
	size := min(len(a), len(b)) &^ 31
	if size == 0 || cpu.Active() < cpu.AVX2 {
		return symbol.SharedBytes(a, b)
	}
	if at := mismatch(&a[0], &b[0], size); at < size {
		return at
	}
	return size + symbol.SharedBytes(a[size:], b[size:])
}
