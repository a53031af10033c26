package strsort

import (
	"fmt"
	"math/rand/v2"

	"github.com/strand/strand/internal/view"
)

// LSD sorts strings of one width by key-indexed counting on each byte, from the
// last to the first. It is stable. If the widths differ it returns an error and
// leaves s as it was. With width w it takes O(w·(n+256)) time, and a copy of s.
func LSD[T Text](s []T) error {
	for i := range s {
		if len(s[i]) != len(s[0]) {
			return fmt.Errorf("strsort: LSD needs one width, but string %d has %d bytes and string 0 has %d", i, len(s[i]), len(s[0]))
		}
	}
	if len(s) < 2 {
		return nil
	}
	spare := make([]T, len(s))
	for depth := len(s[0]) - 1; depth >= 0; depth-- {
		distribute(s, spare, depth)
	}
	return nil
}

// digit returns the byte of t at depth plus one, or 0 if t has ended.
func digit[T Text](t T, depth int) int {
	if depth < len(t) {
		return int(t[depth]) + 1
	}
	return 0
}

// distribute is key-indexed counting: it sorts s stably by the digit at depth,
// and returns where the bucket of each digit ends.
func distribute[T Text](s, spare []T, depth int) (next [257]int) {
	for _, t := range s {
		next[digit(t, depth)]++
	}
	start := 0
	for c, count := range next {
		next[c], start = start, start+count
	}
	for _, t := range s {
		c := digit(t, depth)
		spare[next[c]] = t
		next[c]++
	}
	copy(s, spare)
	return next
}

// MSD sorts s by key-indexed counting on the first byte, then each bucket on the
// next byte, and so on, and finishes small buckets by insertion. It is stable. It
// takes O(D + n) time, a copy of s, and O(log n) stack.
func MSD[T Text](s []T) { msd(s, make([]T, len(s)), 0) }

// insertionCutoff is the size up to which insertion beats another pass.
const insertionCutoff = 16

func msd[T Text](s, spare []T, depth int) {
	for ; len(s) > insertionCutoff; depth++ {
		depth = sharedDepth(s, depth)
		ends := distribute(s, spare, depth)
		var major []T // looping on a bucket of over half bounds the stack
		for c := 1; c < len(ends); c++ {
			if bucket := s[ends[c-1]:ends[c]]; len(bucket) > len(s)/2 {
				major = bucket
			} else if len(bucket) > 1 {
				msd(bucket, spare, depth+1)
			}
		}
		s = major
	}
	insertionSort(s, depth)
}

// sharedDepth moves depth on over bytes that all of s share, so that a long
// prefix does not take a pass for each byte. Doubling the step keeps the work in
// proportion to the gain.
func sharedDepth[T Text](s []T, depth int) int {
	first := view.String(s[0])
	for step := 8; depth+step <= len(first); step *= 2 {
		for _, t := range s[1:] {
			if len(t) < depth+step || view.String(t)[depth:depth+step] != first[depth:depth+step] {
				return depth
			}
		}
		depth += step
	}
	return depth
}

// Quick3 is three-way radix quicksort: it splits s into the strings whose next
// byte is below, equal to and above that of a random pivot, and moves on a byte
// in the middle part only. It is not stable. It takes O(D + n log n) expected
// time on any input, no extra array, and O(log n) stack.
func Quick3[T Text](s []T) { quick3(s, 0) }

func quick3[T Text](s []T, depth int) {
	type part struct {
		s     []T
		depth int
	}
	for len(s) > insertionCutoff {
		pivot := digit(s[rand.IntN(len(s))], depth)
		below, above := 0, len(s)
		for i := 0; i < above; {
			switch c := digit(s[i], depth); {
			case c < pivot:
				s[i], s[below] = s[below], s[i]
				below, i = below+1, i+1
			case c > pivot:
				above--
				s[i], s[above] = s[above], s[i]
			default:
				i++
			}
		}
		var middle, major part // looping on a part of over half bounds the stack
		if pivot != 0 {
			middle = part{s: s[below:above], depth: sharedDepth(s[below:above], depth+1)}
		}
		for _, p := range [...]part{{s: s[:below], depth: depth}, middle, {s: s[above:], depth: depth}} {
			if len(p.s) > len(s)/2 {
				major = p
			} else {
				quick3(p.s, p.depth)
			}
		}
		s, depth = major.s, major.depth
	}
	insertionSort(s, depth)
}
