package sais

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strand/strand/internal/cpu"
)

func TestSortKeys(t *testing.T) {
	const placeBits = 12
	const keyMask = ^uint64(1<<placeBits - 1)
	r := rand.New(rand.NewPCG(5, 6))
	for _, level := range cpu.Levels() {
		restore := cpu.Use(level)
		for range 500 {
			size, flip := 1+r.IntN(1<<placeBits>>r.IntN(8)), -r.Uint64N(2)
			words := make([]uint64, size)
			for i, shift := 0, r.IntN(64); i < size; i++ { // the least or the greatest key is common
				words[i] = (r.Uint64()>>(shift+r.IntN(16))^flip)&keyMask | uint64(i)
			}
			want := slices.Sorted(slices.Values(words))
			if sortKeys(words, make([]uint64, size+wordsSlack), keyMask); !slices.Equal(words, want) {
				t.Errorf("%v: %d words are not sorted", level, size)
			}
		}
		restore()
	}
}
