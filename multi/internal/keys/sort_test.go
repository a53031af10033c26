package keys

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestSorted(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 9))
		items := make([]string, 1+rng.IntN(1<<rng.IntN(12)))
		for i := range items {
			s := items[rng.IntN(i+1)]
			for s = s[:rng.IntN(len(s)+1)]; s == "" || rng.IntN(4) > 0; {
				s += []string{"\x00", "a", "\xff", "abcdefg"}[rng.IntN(4)]
			}
			items[i] = s
		}
		if seed%4 == 0 {
			slices.Sort(items)
		}
		want := make([]Entry, len(items))
		for i, s := range items {
			want[i] = Entry{Key: Ref(i + 1), Length: uint32(len(s))}
		}
		slices.SortStableFunc(want, func(a, b Entry) int { return strings.Compare(items[a.Key-1], items[b.Key-1]) })
		for i := 1; i < len(want); i++ {
			a, b, e := items[want[i-1].Key-1], items[want[i].Key-1], &want[i]
			for int(e.Shared) < min(len(a), len(b)) && a[e.Shared] == b[e.Shared] {
				e.Shared++
			}
		}
		list := NewList(items, len(strings.Join(items, "")))
		if got := list.Sorted(); !slices.Equal(got, want) {
			t.Fatalf("seed %d: %v, want %v", seed, got, want)
		}
	}
}
