//go:build !purego

package sais

import (
	"math/bits"
	"sync"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/view"
)

func induceL[S Symbol, I Offset](text []S, sa, next, block []I, list []uint16) {
	if len(list) == 0 || cpu.Active() < cpu.AVX2 {
		induceLPortable(text, sa, next, block, list)
		return
	}
	clear(list[len(list) : len(list)+reach])
	switch [2]int{view.Width[S](), view.Width[I]()} {
	case [2]int{1, 4}:
		induceL8x32(view.Pointer[byte](text), view.Pointer[int32](sa), view.Pointer[int32](next), view.Pointer[int32](block), &list[0], len(list))
	case [2]int{2, 4}:
		induceL16x32(view.Pointer[uint16](text), view.Pointer[int32](sa), view.Pointer[int32](next), view.Pointer[int32](block), &list[0], len(list))
	case [2]int{4, 4}:
		induceL32x32(view.Pointer[int32](text), view.Pointer[int32](sa), view.Pointer[int32](next), view.Pointer[int32](block), &list[0], len(list))
	case [2]int{1, 8}:
		induceL8x64(view.Pointer[byte](text), view.Pointer[int64](sa), view.Pointer[int64](next), view.Pointer[int64](block), &list[0], len(list))
	case [2]int{2, 8}:
		induceL16x64(view.Pointer[uint16](text), view.Pointer[int64](sa), view.Pointer[int64](next), view.Pointer[int64](block), &list[0], len(list))
	default:
		induceL64x64(view.Pointer[int64](text), view.Pointer[int64](sa), view.Pointer[int64](next), view.Pointer[int64](block), &list[0], len(list))
	}
}

func induceS[S Symbol, I Offset](text []S, sa, next, block []I, list []uint16) {
	if len(list) == 0 || cpu.Active() < cpu.AVX2 {
		induceSPortable(text, sa, next, block, list)
		return
	}
	switch [2]int{view.Width[S](), view.Width[I]()} {
	case [2]int{1, 4}:
		induceS8x32(view.Pointer[byte](text), view.Pointer[int32](sa), view.Pointer[int32](next), view.Pointer[int32](block), &list[0], len(list))
	case [2]int{2, 4}:
		induceS16x32(view.Pointer[uint16](text), view.Pointer[int32](sa), view.Pointer[int32](next), view.Pointer[int32](block), &list[0], len(list))
	case [2]int{4, 4}:
		induceS32x32(view.Pointer[int32](text), view.Pointer[int32](sa), view.Pointer[int32](next), view.Pointer[int32](block), &list[0], len(list))
	case [2]int{1, 8}:
		induceS8x64(view.Pointer[byte](text), view.Pointer[int64](sa), view.Pointer[int64](next), view.Pointer[int64](block), &list[0], len(list))
	case [2]int{2, 8}:
		induceS16x64(view.Pointer[uint16](text), view.Pointer[int64](sa), view.Pointer[int64](next), view.Pointer[int64](block), &list[0], len(list))
	default:
		induceS64x64(view.Pointer[int64](text), view.Pointer[int64](sa), view.Pointer[int64](next), view.Pointer[int64](block), &list[0], len(list))
	}
}

// onesOfBytes returns, for each byte, the places of its set bits.
var onesOfBytes = sync.OnceValue(func() *[256][8]uint16 {
	var ones [256][8]uint16
	for b := range ones {
		for i, rest := 0, uint(b); rest != 0; i, rest = i+1, rest&(rest-1) {
			ones[b][i] = uint16(bits.TrailingZeros(rest))
		}
	}
	return &ones
})

func filter[I Offset](block []I, bound, side int64, list []uint16) []uint16 {
	size, count := len(block)&^7, 0
	switch list = list[:len(block)]; {
	case size == 0 || cpu.Active() < cpu.AVX2:
		size = 0
	case view.Width[I]() == 4:
		count = filter32(view.Pointer[int32](block), size, bound, side, onesOfBytes(), &list[0])
	default:
		count = filter64(view.Pointer[int64](block), size, bound, side, onesOfBytes(), &list[0])
	}
	return list[:count+filterPortable(block, size, bound, side, list[count:])]
}
