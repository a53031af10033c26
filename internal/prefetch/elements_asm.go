//go:build (amd64 || arm64) && !purego

package prefetch

import (
	"math/bits"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/view"
)

func elements[E view.Integer, I int32 | int64](s []E, indexes []I) {
	shift := bits.TrailingZeros(uint(view.Width[E]()))
	switch {
	case cpu.Active() == cpu.Portable:
		elementsPortable(s, indexes)
	case view.Width[I]() == 4:
		hint32(view.Pointer[byte](s), shift, view.Pointer[int32](indexes), len(indexes))
	default:
		hint64(view.Pointer[byte](s), shift, view.Pointer[int64](indexes), len(indexes))
	}
}
