package edit

import (
	"testing"
	"unicode/utf8"

	"github.com/strand/strand/internal/oracle"
)

// naiveVariants returns the distance with swaps and the length of the longest common subsequence.
func naiveVariants(a, b []string) (swaps, common int) {
	type cell struct{ swaps, common int }
	table := make([][]cell, len(a)+1)
	for i := range table {
		table[i] = make([]cell, len(b)+1)
		for j := range table[i] {
			c := cell{swaps: i + j}
			if i > 0 && j > 0 {
				up, left, diagonal := table[i-1][j], table[i][j-1], table[i-1][j-1]
				c = cell{1 + min(up.swaps, left.swaps, diagonal.swaps), max(up.common, left.common)}
				if a[i-1] == b[j-1] {
					c = cell{min(c.swaps, diagonal.swaps), diagonal.common + 1}
				}
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					c.swaps = min(c.swaps, table[i-2][j-2].swaps+1)
				}
			}
			table[i][j] = c
		}
	}
	return table[len(a)][len(b)].swaps, table[len(a)][len(b)].common
}

func checkVariants(t *testing.T, a, b string) {
	t.Helper()
	x, y := oracle.Characters(a), oracle.Characters(b)
	swaps, common := naiveVariants(x, y)
	if got := SwapDistance(a, b); got != swaps {
		t.Fatalf("SwapDistance(%q, %q) = %d, want %d", a, b, got, swaps)
	}
	if got := ContainsSubsequence(a, b); got != (common == len(y)) {
		t.Fatalf("ContainsSubsequence(%q, %q) = %v", a, b, got)
	}
	s := CommonSubsequence(a, b)
	ok := len(s) >= common && SliceDistance([]byte(a), []byte(s)) == len(a)-len(s) && SliceDistance([]byte(b), []byte(s)) == len(b)-len(s)
	if utf8.ValidString(a) {
		ok = ok && utf8.RuneCountInString(s) == common && ContainsSubsequence(a, s) && ContainsSubsequence([]byte(b), []byte(s))
	}
	if !ok {
		t.Fatalf("CommonSubsequence(%q, %q) = %q, want one of %d characters", a, b, s, common)
	}
}

func TestVariantsAgainstOracle(t *testing.T) {
	eachPair(3000, 8, func(a, b string) { checkVariants(t, a, b) })
	eachPair(500, 250, func(a, b string) { checkVariants(t, a, b) })
	eachPair(14, 1000, func(a, b string) { checkVariants(t, a, b) })
}

func TestSwappedCharactersAreNotEditedAgain(t *testing.T) {
	if d := SwapDistance("CA", "ABC"); d != 3 {
		t.Errorf("distance %d, want 3", d)
	}
}
