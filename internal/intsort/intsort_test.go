package intsort

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/guard"
	"github.com/strand/strand/internal/view"
)

func TestSort(t *testing.T) {
	random, region := rand.New(rand.NewPCG(5, 6)), guard.New(t, 4096)
	for _, level := range cpu.Levels() {
		restore := cpu.Use(level)
		for trial := range 6000 {
			n, ties, spread := random.IntN(1+512>>(trial%5)), uint64(random.IntN(2)*15), random.IntN(64)
			input, high := make([]uint64, n), random.IntN(2) == 0
			for i := range input {
				if input[i] = Min + random.Uint64N(Max-Min+1)>>spread; high {
					input[i] = Min + Max - input[i]
				}
			}
			want := slices.Sorted(slices.Values(input))
			for _, place := range []func([]byte) []byte{region.Head, region.Tail} {
				got := view.Integers[uint64](place(view.Memory(input)))
				quicksort(got, ties, 0, trial%23) // a small budget runs out
				inOrder := slices.IsSortedFunc(got, func(a, b uint64) int { return cmp.Compare(a|ties, b|ties) })
				if slices.Sort(got); !inOrder || !slices.Equal(got, want) {
					t.Fatalf("%v: %d words are wrong", level, n)
				}
			}
		}
		restore()
	}
}
