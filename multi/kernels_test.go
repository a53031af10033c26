package multi

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/guard"
)

// stages returns what a tier's filter, pairUp and weed give at a level.
func stages(t *tier, level cpu.Level, padded []byte, positions int) (candidates []uint32, pairs, found []pair) {
	switch f := t.filter; {
	case f.teddy != nil:
		f.teddy.level = level
	case f.sieve != nil:
		f.sieve.level = level
	default:
		f.bloom.level = level
	}
	candidates = t.filter.scan(&searcher{level: level}, padded, positions)
	if len(candidates) == 0 {
		return nil, nil, nil
	}
	pairs = make([]pair, 20_000)
	n := t.pairUp(level, padded, candidates, pairs)
	if n == 0 || n > len(pairs)-pairRun {
		return candidates, nil, nil
	}
	found = make([]pair, n)
	return candidates, pairs[:n], found[:t.weed(level, padded, positions, pairs[:n], found)]
}

// A kernel that passes too much is only slow, so the oracle would not notice.
func TestKernelsEqualTheirTwins(t *testing.T) {
	region := guard.New(t, 4096)
	for seed := range uint64(rounds(400)) {
		rng := rand.New(rand.NewPCG(seed, 5))
		alphabet := alphabets[len(alphabets)-1-rng.IntN(3)]
		sh := shape{filterKind(seed % 3), 1 + rng.IntN(vectorGram), 1}
		if sh.filter == bloomFilter {
			sh.gram, sh.stride = 1+rng.IntN(maxGram), 1+rng.IntN(maxStride)
		}
		patterns := make([]string, 1+rng.IntN(1<<rng.IntN(11)))
		text := ""
		for i := range patterns {
			patterns[i] = randomString(rng, alphabet, sh.gram+sh.stride+rng.IntN(5))
			text += patterns[i][rng.IntN(2):] + randomString(rng, alphabet, rng.IntN(9))
		}
		tune := defaultTuning(0)
		tune.shape = &sh
		tier := &engine{tune: tune}.build(patterns, Options{}).tiers[0]
		positions := 1 + rng.IntN(700)
		padded := []func([]byte) []byte{region.Head, region.Tail}[seed%2]([]byte(strings.Repeat(text, 1000/len(text)+1)[:positions+overread]))
		candidates, pairs, found := stages(tier, cpu.Portable, padded, positions)
		for _, level := range cpu.Levels()[1:] {
			c, p, f := stages(tier, level, padded, positions)
			if !slices.Equal(c, candidates) || !slices.Equal(p, pairs) || !slices.Equal(f, found) {
				t.Fatalf("seed %d, %v, %+v: %d candidates, %d pairs and %d found, want %d, %d and %d",
					seed, level, sh, len(c), len(p), len(f), len(candidates), len(pairs), len(found))
			}
		}
	}
}

func TestFoldingKernelsEqualTheirTwin(t *testing.T) {
	region := guard.New(t, 4096)
	for seed := range uint64(rounds(400)) {
		rng := rand.New(rand.NewPCG(seed, 6))
		alphabet := slices.Concat(alphabets[3:]...)
		key := randomString(rng, alphabet, 1+rng.IntN(20))
		fold := FoldASCII + Fold(min(seed%4, 1))
		keys := foldList(newList([]string{key}, len(key)), fold)
		source := []func([]byte) []byte{region.Head, region.Tail}[seed%2]([]byte(randomString(rng, alphabet, 1+rng.IntN(300))))
		var want searcher
		wantText := newFolder(keys, fold, cpu.Portable).fold(&want, source, 0)
		for _, level := range cpu.Levels()[1:] {
			var got searcher
			if text := newFolder(keys, fold, level).fold(&got, source, 0); !bytes.Equal(text, wantText) || !slices.Equal(got.shrinks, want.shrinks) {
				t.Fatalf("seed %d, %v: %q folds to %q, want %q", seed, level, source, text, wantText)
			}
		}
	}
}
