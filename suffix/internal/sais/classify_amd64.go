//go:build !purego

package sais

import (
	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/view"
)

func compareNeighbours[S Symbol](text []S) (less, greater uint64) {
	if len(text) > 64 && cpu.Active() >= cpu.AVX2 {
		switch view.Width[S]() {
		case 1:
			return neighbours8(view.Pointer[byte](text))
		case 4:
			return neighbours32(view.Pointer[int32](text))
		}
	}
	return compareNeighboursPortable(text)
}
