package verify

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/guard"
	"github.com/strand/strand/multi/internal/keys"
)

func newTrie(patterns []string, level cpu.Level) *Trie {
	list := keys.NewList(patterns, len(strings.Join(patterns, "")))
	return New(list, list.Sorted(), 1, level)
}

func TestWalkAgainstOracle(t *testing.T) {
	region := guard.New(t, 4096)
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 8))
		alphabet := strings.Fields([]string{"a b", "\x00 a", "a b c d e f g h \xff", "あ い 中 あ い 中 a \xe3aa é"}[seed%4])
		patterns := []string{alphabet[0]}
		for range rng.IntN(1 << rng.IntN(9)) {
			p := patterns[rng.IntN(len(patterns))]
			p = p[:rng.IntN(len(p)+1)/3*3]
			for range 1 + rng.IntN(1<<rng.IntN(8)) {
				p += alphabet[rng.IntN(len(alphabet))]
			}
			if !slices.Contains(patterns, p) {
				patterns = append(patterns, p)
			}
		}
		var text []byte
		for len(text) < MaxBatch+Overread {
			p := patterns[rng.IntN(len(patterns))]
			text = append(text, p[:len(p)-rng.IntN(2)]...)
		}
		size := 1 + rng.IntN(MaxBatch)
		text = region.Tail(text[:size+Overread])[:size]
		var starts []uint32
		var want []keys.Found
		for at := range text {
			starts = append(starts, uint32(at))
			best := -1
			for i, p := range patterns {
				if bytes.HasPrefix(text[at:], []byte(p)) && (best < 0 || len(p) > len(patterns[best])) {
					best = i
				}
			}
			if best >= 0 {
				want = append(want, keys.Found{Start: uint32(at), Key: keys.Ref(best + 1)})
			}
		}
		for _, level := range cpu.Levels() {
			if got, _ := newTrie(patterns, level).Walk(new(Scratch), text, starts, false); !slices.Equal(got, want) {
				t.Fatalf("seed %d, %v: %v, want %v", seed, level, got, want)
			}
		}
	}
}

// The work at a position does not grow with the number of keys that share both ends.
func TestStepsDoNotGrowWithTheKeys(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	address := func() string {
		return "https://cdn.example.com/assets/" + strings.Map(func(rune) rune { return 'a' + rng.Int32N(16) }, "12345678") + "/index.html"
	}
	var patterns []string
	for range 70_000 {
		patterns = append(patterns, address())
	}
	patterns = slices.Compact(slices.Sorted(slices.Values(patterns)))
	trie := newTrie(patterns, cpu.Portable)
	for i := range 1000 {
		if key, steps := trie.Longest([]byte(patterns[i]), 0, false); key != keys.Ref(i+1) || steps > 10 {
			t.Fatalf("pattern %d gives key %d in %d steps", i, key, steps)
		}
		if _, steps := trie.Longest([]byte(address()), 0, false); steps > 10 {
			t.Fatalf("another address takes %d steps", steps)
		}
	}
}
