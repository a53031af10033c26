package filter

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/guard"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// randomCase returns keys of at least the given length, and a text with pieces of them.
func randomCase(rng *rand.Rand, shortest, size int) (list keys.List, entries []keys.Entry, text []byte) {
	alphabet := []string{"ab", "0123456789", "etaoinshrdlu_./", "\x00\x1f!7AZaz\x80\x9e\xa3\xbd\xc4\xd0\xe5\xff"}[rng.IntN(4)]
	random := func(n int, from string) string {
		s := make([]byte, n)
		for i := range s {
			s[i] = from[rng.IntN(len(from))]
		}
		return string(s)
	}
	patterns := make([]string, 1+rng.IntN(1<<rng.IntN(11)))
	for i := range patterns {
		patterns[i] = random(shortest+rng.IntN(1<<rng.IntN(7)), alphabet)
	}
	for len(text) < size {
		text = append(text, patterns[rng.IntN(len(patterns))][rng.IntN(2):]+random(rng.IntN(9), alphabet+" ETA\n")...)
	}
	patterns = slices.Compact(slices.Sorted(slices.Values(patterns)))
	list = keys.NewList(patterns, len(strings.Join(patterns, "")))
	return list, list.Sorted(), text[:size]
}

// A kernel that passes too much is only slow, so the oracle would not notice.
func TestTierKernelsEqualTheirTwins(t *testing.T) {
	region := guard.New(t, 4096)
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 5))
		sh := Shape{Method: Method(seed % 3), Gram: 1 + rng.IntN(MaxVectorGram), Stride: 1}
		if sh.Method == Bloom {
			sh.Gram, sh.Stride = 1+rng.IntN(MaxGram), 1+rng.IntN(MaxStride)
		}
		positions := 1 + rng.IntN(700)
		list, entries, text := randomCase(rng, sh.Gram+sh.Stride-1, positions+Overread)
		text = []func([]byte) []byte{region.Head, region.Tail}[seed%2](text)
		candidates := func(level cpu.Level) []uint32 {
			tier := NewTier(&list, entries, 0, make([]uint8, len(entries)), sh, level)
			return tier.candidates(new(Scratch), text, positions)
		}
		want := candidates(cpu.Portable)
		for _, level := range cpu.Levels()[1:] {
			if got := candidates(level); !slices.Equal(got, want) {
				t.Fatalf("seed %d, %v, %+v: %v, want %v", seed, level, sh, got, want)
			}
		}
	}
}

func TestPrefixKernelsEqualTheirTwins(t *testing.T) {
	region, lengths := guard.New(t, 4096), 0
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 7))
		starts := 1 + rng.IntN(700)
		list, entries, text := randomCase(rng, 1+rng.IntN(1<<rng.IntN(7)), starts+2*NextOverread)
		text = region.Tail(text)
		var want [][]uint32
		for _, level := range cpu.Levels() {
			f, s := NewPrefix(&list, entries, seed%3 == 0, level), new(Scratch)
			if seed%5 == 0 && f.grams.probes == 1 { // as with many keys
				f.grams.shift, f.grams.probes = f.grams.shift-6, 2
			}
			lengths += len(f.lengths.widths)
			runs := f.Scan(s, text, starts)
			got := [][]uint32{slices.Clone(runs), f.Narrow(s, text, runs), nil}
			for at := f.Next(text, 0, starts); at < starts; at++ {
				if at = f.Next(text, at, starts); at < starts {
					got[2] = append(got[2], uint32(at))
				}
			}
			if want == nil {
				want = [][]uint32{got[0], got[1], got[1]}
			}
			if !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("seed %d, %v: runs, narrowed and one by one are\n%v, want\n%v", seed, level, got, want)
			}
		}
	}
	if lengths == 0 {
		t.Error("no filter had grams of several lengths")
	}
}

func TestPivotNextSkipsNoKey(t *testing.T) {
	level := cpu.Active()
	if level < cpu.AVX2 {
		t.Skip("Next needs the AVX2 level")
	}
	region, far, skipped := guard.New(t, 4096), 0, 0
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 9))
		list, entries, text := randomCase(rng, 4, 4+rng.IntN(PivotStarts)+NextOverread)
		pivots, lower := []byte(".7u")[rng.IntN(3):], seed%2 == 0
		entries = slices.DeleteFunc(entries, func(e keys.Entry) bool {
			return PivotAt(list.Key(e.Key), pivots...) < 0 || lower && bytes.ContainsAny(list.Key(e.Key), "AZ")
		})
		if len(entries) == 0 {
			continue
		}
		for i := range entries {
			entries[i].Shared = 0 // the key that sorted before may be gone
		}
		f, prefix := NewPivot(&list, entries, pivots, level), NewPrefix(&list, entries, lower, level)
		placed := region.Tail(text)[:len(text)-NextOverread]
		for i, b := range placed {
			if lower && 'a' <= b && b <= 'z' && rng.IntN(2) == 0 {
				placed[i] -= 'a' - 'A'
			}
		}
		for from, to := 0, len(placed)-prefix.run+1; from < to; from++ {
			for next := f.Next(prefix, placed, from, to, lower); from < next; from, skipped = from+1, skipped+1 {
				for _, e := range entries {
					if key := list.Key(e.Key); bytes.HasPrefix(text[from:len(placed)], key) {
						t.Fatalf("seed %d: Next = %d, past %q at %d", seed, next, key, from)
					}
				}
			}
		}
		far += raw.Bit(f.reach > farOffset)
	}
	if far == 0 || skipped == 0 {
		t.Errorf("%d filters had a far pivot, and %d positions were skipped", far, skipped)
	}
}
