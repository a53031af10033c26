package analysis

import (
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/oracle"
)

// Respelling each letter, in the same order, must change only the texts reported.
func TestCodePointsActLikeLetters(t *testing.T) {
	respell := strings.NewReplacer("a", "é", "b", "\xff", "c", "😀").Replace
	for text := range oracle.EveryString("abc", 6) {
		want, got := Of(text, true, true), Of(respell(text), false, true)
		distinct := map[string]bool{}
		for end := range len(text) + 1 {
			for start := range end {
				distinct[text[start:end]] = true
			}
		}
		if got.Length != len(text) || got.Distinct != int64(len(distinct)) || want.Distinct != got.Distinct ||
			got.Palindrome != respell(want.Palindrome) || got.Rotation != respell(want.Rotation) ||
			got.Palindromes != want.Palindromes || !slices.Equal(got.Periods, want.Periods) ||
			!slices.Equal(got.Suffix, want.Suffix) || !slices.Equal(got.LCP, want.LCP) {
			t.Fatalf("%q: got %+v, want %+v with %d substrings", text, got, want, len(distinct))
		}
	}
}
