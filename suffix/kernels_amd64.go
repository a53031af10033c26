//go:build !purego

package suffix

import (
	"math/bits"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/view"
)

// reach is how far beyond the current entry the kernels read.
const reach = 96

// first returns the address of s[0] as that of a T, which has the size of an E.
func first[T, E view.Integer](s []E) *T { return &view.Integers[T](view.Memory(s))[0] }

func induceFalling[S symbol, I offset](text []S, sa, next []I, from, to int) {
	if stop := min(to, len(sa)-reach); from < stop && cpu.Active() >= cpu.AVX2 {
		switch [2]int{view.Width[S](), view.Width[I]()} {
		case [2]int{1, 4}:
			falling8x32(first[byte](text), first[int32](sa), first[int32](next), from, stop)
		case [2]int{2, 4}:
			falling16x32(first[uint16](text), first[int32](sa), first[int32](next), from, stop)
		case [2]int{4, 4}:
			falling32x32(first[int32](text), first[int32](sa), first[int32](next), from, stop)
		case [2]int{1, 8}:
			falling8x64(first[byte](text), first[int64](sa), first[int64](next), from, stop)
		case [2]int{2, 8}:
			falling16x64(first[uint16](text), first[int64](sa), first[int64](next), from, stop)
		default:
			falling64x64(first[int64](text), first[int64](sa), first[int64](next), from, stop)
		}
		from = stop
	}
	induceFallingPortable(text, sa, next, from, to)
}

func induceRising[S symbol, I offset](text []S, sa, next []I, from, to int) {
	if stop := max(from, reach); stop < to && cpu.Active() >= cpu.AVX2 {
		switch [2]int{view.Width[S](), view.Width[I]()} {
		case [2]int{1, 4}:
			rising8x32(first[byte](text), first[int32](sa), first[int32](next), to-1, stop-1)
		case [2]int{2, 4}:
			rising16x32(first[uint16](text), first[int32](sa), first[int32](next), to-1, stop-1)
		case [2]int{4, 4}:
			rising32x32(first[int32](text), first[int32](sa), first[int32](next), to-1, stop-1)
		case [2]int{1, 8}:
			rising8x64(first[byte](text), first[int64](sa), first[int64](next), to-1, stop-1)
		case [2]int{2, 8}:
			rising16x64(first[uint16](text), first[int64](sa), first[int64](next), to-1, stop-1)
		default:
			rising64x64(first[int64](text), first[int64](sa), first[int64](next), to-1, stop-1)
		}
		to = stop
	}
	induceRisingPortable(text, sa, next, from, to)
}

// prefetch starts loading the given elements of s. They need not exist.
func prefetch[E Token, I offset](s []E, indexes []I) {
	if len(s) == 0 || len(indexes) == 0 || cpu.Active() < cpu.AVX2 {
		return
	}
	shift := widthShift[E]()
	if view.Width[I]() == 4 {
		prefetch32(first[byte](s), shift, first[int32](indexes), len(indexes))
	} else {
		prefetch64(first[byte](s), shift, first[int64](indexes), len(indexes))
	}
}

func matchHeads[E Token, I offset](text []E, sa, lcp []I, from, to int) {
	if stop := min(to, len(sa)-reach); from < stop && cpu.Active() >= cpu.AVX2 {
		last := len(text)*view.Width[E]() - headSize
		if view.Width[I]() == 4 {
			heads32(first[byte](text), widthShift[E](), last, first[int32](sa), first[int32](lcp), from, stop)
		} else {
			heads64(first[byte](text), widthShift[E](), last, first[int64](sa), first[int64](lcp), from, stop)
		}
		from = stop
	}
	matchHeadsPortable(text, sa, lcp, from, to)
}

func widthShift[E Token]() int { return bits.TrailingZeros(uint(view.Width[E]())) }

func sortFew(words []uint64) { sortFewPortable(words) }
