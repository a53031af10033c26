//go:build (amd64 || arm64) && !purego

package suffix

import (
	"math/bits"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/view"
)

// prefetch starts loading the given elements of s. They need not exist.
func prefetch[E Token, I offset](s []E, indexes []I) {
	if len(s) == 0 || len(indexes) == 0 || cpu.Active() == cpu.Portable {
		touch(s, indexes)
		return
	}
	shift := widthShift[E]()
	if view.Width[I]() == 4 {
		prefetch32(first[byte](s), shift, first[int32](indexes), len(indexes))
	} else {
		prefetch64(first[byte](s), shift, first[int64](indexes), len(indexes))
	}
}

// first returns the address of s[0] as that of a T, which has the size of an E.
func first[T, E view.Integer](s []E) *T { return &view.Integers[T](view.Memory(s))[0] }

func widthShift[E Token]() int { return bits.TrailingZeros(uint(view.Width[E]())) }
