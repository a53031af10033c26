package input

import (
	"slices"
	"strings"
	"testing"
)

func always(string) bool { return true }

func TestSpellingsOfOneCharacter(t *testing.T) {
	for _, want := range [][]string{
		{"plain"}, {"日本\xff"}, {"\u0301"},
		{"\u00e9", "e\u0301"}, {"\u00e9\xc3", "e\u0301\xc3"},
		{"\u1ec7", "\u00ea\u0323", "\u1eb9\u0302", "e\u0323\u0302", "e\u0302\u0323"},
		{"\u1ebf", "\u00ea\u0301", "e\u0302\u0301"}, // marks on one side keep their order
		{"\ud55c", "\ud558\u11ab", "\u1112\u1161\u11ab"},
	} {
		slices.Sort(want)
		for _, pattern := range want {
			if got := slices.Sorted(slices.Values(Options{}.Spellings(pattern, always))); !slices.Equal(got, want) {
				t.Errorf("%+q: got %+q, want %+q", pattern, got, want)
			}
		}
	}
	if got := (Options{Raw: true}).Spellings("é", always); !slices.Equal(got, []string{"é"}) {
		t.Errorf("raw: %+q", got)
	}
}

func TestSpellingsFollowTheText(t *testing.T) {
	const repeats = 100
	text := strings.Repeat("Vi\u00ea\u0323t caf\u00e9 e\u0301 ", repeats)
	questions := 0
	got := Options{}.Spellings(Options{}.Compose(text), func(prefix string) bool {
		questions++
		return strings.Contains(text, prefix)
	})
	if !slices.Contains(got, text) || len(got) > 20 || questions > 20*repeats {
		t.Errorf("%d spellings after %d questions; the text's is one: %v", len(got), questions, slices.Contains(got, text))
	}
}
