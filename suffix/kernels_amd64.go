//go:build !purego

package suffix

import (
	"math/bits"
	"sync"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/view"
)

func induceFalling[S symbol, I offset](text []S, sa, next, block []I, list []uint16) {
	if len(list) == 0 || cpu.Active() < cpu.AVX2 {
		induceFallingPortable(text, sa, next, block, list)
		return
	}
	clear(list[len(list) : len(list)+reach])
	switch [2]int{view.Width[S](), view.Width[I]()} {
	case [2]int{1, 4}:
		falling8x32(first[byte](text), first[int32](sa), first[int32](next), first[int32](block), &list[0], len(list))
	case [2]int{2, 4}:
		falling16x32(first[uint16](text), first[int32](sa), first[int32](next), first[int32](block), &list[0], len(list))
	case [2]int{4, 4}:
		falling32x32(first[int32](text), first[int32](sa), first[int32](next), first[int32](block), &list[0], len(list))
	case [2]int{1, 8}:
		falling8x64(first[byte](text), first[int64](sa), first[int64](next), first[int64](block), &list[0], len(list))
	case [2]int{2, 8}:
		falling16x64(first[uint16](text), first[int64](sa), first[int64](next), first[int64](block), &list[0], len(list))
	default:
		falling64x64(first[int64](text), first[int64](sa), first[int64](next), first[int64](block), &list[0], len(list))
	}
}

func induceRising[S symbol, I offset](text []S, sa, next, block []I, list []uint16) {
	if len(list) == 0 || cpu.Active() < cpu.AVX2 {
		induceRisingPortable(text, sa, next, block, list)
		return
	}
	switch [2]int{view.Width[S](), view.Width[I]()} {
	case [2]int{1, 4}:
		rising8x32(first[byte](text), first[int32](sa), first[int32](next), first[int32](block), &list[0], len(list))
	case [2]int{2, 4}:
		rising16x32(first[uint16](text), first[int32](sa), first[int32](next), first[int32](block), &list[0], len(list))
	case [2]int{4, 4}:
		rising32x32(first[int32](text), first[int32](sa), first[int32](next), first[int32](block), &list[0], len(list))
	case [2]int{1, 8}:
		rising8x64(first[byte](text), first[int64](sa), first[int64](next), first[int64](block), &list[0], len(list))
	case [2]int{2, 8}:
		rising16x64(first[uint16](text), first[int64](sa), first[int64](next), first[int64](block), &list[0], len(list))
	default:
		rising64x64(first[int64](text), first[int64](sa), first[int64](next), first[int64](block), &list[0], len(list))
	}
}

var onesOfBytes = sync.OnceValue(func() *[256][8]uint16 {
	var ones [256][8]uint16
	for b := range ones {
		for i, rest := 0, uint(b); rest != 0; i, rest = i+1, rest&(rest-1) {
			ones[b][i] = uint16(bits.TrailingZeros(rest))
		}
	}
	return &ones
})

func sift[I offset](block []I, bound, side int64, list []uint16) []uint16 {
	size, count := len(block)&^7, 0
	switch list = list[:len(block)]; {
	case size == 0 || cpu.Active() < cpu.AVX2:
		size = 0
	case view.Width[I]() == 4:
		count = sift32(first[int32](block), size, bound, side, onesOfBytes(), &list[0])
	default:
		count = sift64(first[int64](block), size, bound, side, onesOfBytes(), &list[0])
	}
	return list[:count+siftPortable(block, size, bound, side, list[count:])]
}

func compareNeighbours[S symbol](text []S) (less, greater uint64) {
	if len(text) > 64 && cpu.Active() >= cpu.AVX2 {
		switch view.Width[S]() {
		case 1:
			return neighbours8(first[byte](text))
		case 4:
			return neighbours32(first[int32](text))
		}
	}
	return compareNeighboursPortable(text)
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

func members[I offset](s bitset, from, to int, out []I) {
	switch {
	case len(out) == 0 || cpu.Active() < cpu.AVX2:
		membersPortable(s, from, to, out)
	case view.Width[I]() == 4:
		members32(&s[0], from, to, first[int32](out))
	default:
		members64(&s[0], from, to, first[int64](out))
	}
}

// sortFew sorts distinct words, unless they are too many for it.
func sortFew(words, buffer []uint64) bool {
	const most, overRead = 64, 15
	if len(words) < 4 || len(words) > most || cap(words) < len(words)+overRead || cpu.Active() < cpu.AVX2 {
		return sortFewPortable(words)
	}
	buffer = buffer[:len(words)]
	rankSort(&words[0], &buffer[0], len(words))
	copy(words, buffer)
	return true
}

// sortKeys is sortWords. With AVX-512 it is a quicksort, which unlike a radix sort
// does not mind that a few keys are far more common than the rest.
func sortKeys(words, buffer []uint64, keyMask uint64) {
	depth := 0
	if cpu.Active() >= cpu.AVX512 {
		depth = 32
	}
	quicksort(words, buffer, keyMask, depth)
}

// quicksort hands over to sortWords below the given depth, which bounds its time.
func quicksort(words, buffer []uint64, keyMask uint64, depth int) {
	const few = 32
	split := func(bound uint64) (low, high []uint64) {
		kept := partition(&words[0], &buffer[:len(words)+wordsSlack][0], len(words), bound)
		copy(words[kept:], buffer)
		return words[:kept], words[kept:]
	}
	for ; len(words) > few && depth > 0; depth-- {
		a, b, c := words[len(words)/4], words[len(words)/2], words[len(words)/4*3]
		pivot := max(min(a, b), min(max(a, b), c)) & keyMask
		low, high := split(pivot | ^keyMask)
		switch {
		case len(high) > 0:
			quicksort(high, buffer, keyMask, depth-1)
			words = low
		case pivot > 0: // it is the greatest key, and its words are in order
			words, _ = split(pivot - 1)
		default:
			return
		}
	}
	sortWords(words, buffer, keyMask)
}
