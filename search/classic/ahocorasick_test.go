package classic

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// prefixesOf spells each state by following the edges.
func prefixesOf(a *AhoCorasick) []string {
	prefixes := make([]string, a.States())
	for state := range prefixes {
		for b, next := range a.Edges(state) {
			prefixes[next] = prefixes[state] + string([]byte{b})
		}
	}
	return prefixes
}

func TestAhoCorasickAgainstItsDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 1000 {
		alphabet := []string{"a", "ab", "\x00a\xff", "abcdef"}[trial%4]
		random := func(n int) string {
			s := make([]byte, n)
			for i := range s {
				s[i] = alphabet[r.IntN(len(alphabet))]
			}
			return string(s)
		}
		patterns, text, wantPrefixes := make([]string, r.IntN(10)), random(r.IntN(60)), []string{""}
		for i := range patterns {
			patterns[i] = random(1 + r.IntN(6))
			for n := range len(patterns[i]) {
				wantPrefixes = append(wantPrefixes, patterns[i][:n+1])
			}
		}
		a, err := NewAhoCorasick(patterns)
		if err != nil {
			t.Fatal(err)
		}
		slices.SortFunc(wantPrefixes, func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
		prefixes := prefixesOf(a)
		if !slices.Equal(prefixes, slices.Compact(wantPrefixes)) {
			t.Fatalf("%q have states %q", patterns, prefixes)
		}
		longestSuffix := func(s string, among []string) int {
			for s != "" && !slices.Contains(among, s) {
				s = s[1:]
			}
			return slices.Index(prefixes, s)
		}
		for state, prefix := range prefixes {
			var own []int
			for i, p := range patterns {
				if p == prefix {
					own = append(own, i)
				}
			}
			proper, b := prefix[min(1, len(prefix)):], random(1)
			got := []int{a.FailureLink(state), a.OutputLink(state), a.Next(state, b[0])}
			want := []int{longestSuffix(proper, prefixes), longestSuffix(proper, patterns), longestSuffix(prefix+b, prefixes)}
			if got, want = slices.AppendSeq(got, a.Patterns(state)), append(want, own...); !slices.Equal(got, want) {
				t.Fatalf("%q at %q: links, next on %q and patterns are %v, want %v", patterns, prefix, b, got, want)
			}
		}
		var matches []Match
		counts := make([]int, len(patterns))
		for end := range len(text) + 1 {
			for start := range end {
				for i, p := range patterns {
					if p == text[start:end] {
						matches = append(matches, Match{Pattern: i, Start: start, End: end})
						counts[i]++
					}
				}
			}
		}
		if got := slices.Collect(a.Overlapping([]byte(text))); !slices.Equal(got, matches) || !slices.Equal(a.Counts([]byte(text)), counts) {
			t.Fatalf("%q in %q: %v and %v, want %v and %v", patterns, text, got, a.CountsString(text), matches, counts)
		}
		for range a.OverlappingString(text) {
			break // the runtime panics if the sequence goes on
		}
	}
}

// Visiting each of these occurrences would take 10^11 steps.
func TestAhoCorasickCountsWithoutVisiting(t *testing.T) {
	text, patterns := strings.Repeat("a", 1<<20), make([]string, 100_000)
	for i := range patterns {
		patterns[i] = text[:1+i%20]
	}
	a, err := NewAhoCorasick(patterns)
	if err != nil {
		t.Fatal(err)
	}
	for i, n := range a.CountsString(text) {
		if n != len(text)-i%20 {
			t.Fatalf("pattern %d occurs %d times", i, n)
		}
	}
}

func TestAhoCorasickRefusesAnEmptyPattern(t *testing.T) {
	if _, err := NewAhoCorasick([]string{"a", ""}); err == nil || !strings.Contains(err.Error(), "pattern 1") {
		t.Errorf("got %v", err)
	}
}
