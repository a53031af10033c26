package fold

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/guard"
	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/multi/internal/keys"
)

// Folding before matching is right only while these hold of the Unicode tables.
func TestCanonicalFolding(t *testing.T) {
	for r := range rune(0x20000) {
		c := canonical(r)
		if c != canonical(unicode.SimpleFold(r)) || !strings.EqualFold(string(c), string(r)) {
			t.Errorf("%U folds to %U", r, c)
		}
		if utf8.RuneLen(c) > utf8.RuneLen(r) || symbol.IsWord(c) != symbol.IsWord(r) || r < utf8.RuneSelf && c != rune(LowerByte(byte(r))) {
			t.Errorf("%U folds to %U, which differs in length or in being a word character", r, c)
		}
	}
}

func TestKernelsEqualTheirTwin(t *testing.T) {
	region := guard.New(t, 4096)
	alphabet := slices.Concat(strings.Split("kK\u212AsſİiσςΣßẞяЯᲄт𐐀𐐨ⱥȺ\u0301\uFFFDetaoETAO_01@[`{\n ", ""),
		[]string{"\xc3", "\xa9", "\x89", "\xe2", "\x84", "\xaa", "\xff", "\x00"})
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 6))
		random := func(most int) (s string) {
			for range 1 + rng.IntN(most) {
				s += alphabet[rng.IntN(len(alphabet))]
			}
			return s
		}
		key, all := random(20), seed%4 > 0
		list := Keys(keys.NewList([]string{key}, len(key)), all)
		source := []func([]byte) []byte{region.Head, region.Tail}[seed%2]([]byte(random(300)))
		var want Buffer
		wantText := New(list, all, cpu.Portable).Fold(&want, source, 0)
		for _, level := range cpu.Levels()[1:] {
			var got Buffer
			if text := New(list, all, level).Fold(&got, source, 0); !bytes.Equal(text, wantText) || !slices.Equal(got.shrinks, want.shrinks) {
				t.Fatalf("seed %d, %v: %q folds to %q, want %q", seed, level, source, text, wantText)
			}
		}
	}
}
