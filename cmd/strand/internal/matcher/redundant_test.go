package matcher

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/strand/strand/multi"
)

func TestDroppingRedundantPatternsSelectsTheSameLines(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "e", "E", "K", "s", " ", "é", "\u0301", "\u0323", "\u212a", "ß", "하", "\u11ab", "〜", "～", "\xc3", "\xa9"}
	random := func(least, more int) string {
		var text strings.Builder
		for range least + rng.IntN(more) {
			text.WriteString(pieces[rng.IntN(len(pieces))])
		}
		return text.String()
	}
	dropped := 0
	for round := range 120 {
		listed := []string{"", random(1, 1), random(1, 1), random(1, 1), random(1, 2)}[round%2:]
		for range 100 {
			listed = append(listed, random(3, 4))
		}
		var opts Options
		opts.Input.Raw, opts.Fold = rng.IntN(2) == 0, []multi.Fold{multi.FoldNone, multi.FoldUnicode}[rng.IntN(2)]
		opts.StrictWords, opts.IgnoreCase = rng.IntN(8) == 0, rng.IntN(8) == 0
		all, err := New(listed, opts)
		if err != nil {
			t.Fatal(err)
		}
		opts.AnyMatch = true
		fewer, err := New(listed, opts)
		if err != nil {
			t.Fatal(err)
		}
		if r, ok := fewer.Engine.(renumbered); ok && len(r.indexes) < len(listed)-1 {
			dropped++
		}
		for _, pattern := range listed {
			line := []byte(random(0, 2) + pattern + random(0, 2))
			_, want := all.Engine.Find(line)
			if _, got := fewer.Engine.Find(line); got != want {
				t.Fatalf("%+q in %+q, with %+v: got %v", listed, line, opts, got)
			}
			for m := range fewer.Engine.All(line) {
				if opts.Input.Raw && opts.Fold == multi.FoldNone && !opts.IgnoreCase && string(line[m.Start:m.End]) != listed[m.Pattern] {
					t.Fatalf("%+q has no %+q at %d", line, listed[m.Pattern], m.Start)
				}
			}
		}
	}
	if dropped < 20 {
		t.Errorf("patterns were dropped in only %d rounds", dropped)
	}
}
