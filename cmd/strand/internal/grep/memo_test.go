package grep

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/multi"
)

func TestTheMemoSelectsTheLinesThatTheEngineWould(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	pieces := []string{"a", "e", "E", "K", "s", "ss", "abcdefgh", "_", " ", " ", " ", " ", ".", "é", "\u0301", "\u212a", "ß", "語", "\xc3"}
	random := func(pieces []string, n int) string {
		var text strings.Builder
		for range n {
			text.WriteString(pieces[rng.IntN(len(pieces))])
		}
		return text.String()
	}
	for range 150 {
		var opts matcher.Options
		on := func() bool { return rng.IntN(4) == 0 }
		opts.Input.Raw, opts.StrictWords, opts.WholeWords, opts.IgnoreCase, opts.IgnoreAccents = on(), on(), on(), on(), on()
		if on() {
			opts.Skip, opts.Fold = ".", multi.FoldUnicode
		}
		listed := []string{"abcdefgh", random(pieces[:8], 1), random(pieces[:8], 1), random(pieces[:8], 1) + random(pieces, 1)}
		set, err := matcher.New(listed, opts)
		if err != nil {
			t.Fatal(err)
		}
		var text, want strings.Builder
		for n := range 400 {
			// Most lines match early, so that the memo stays in use.
			line := random(pieces, rng.IntN(5))
			if rng.IntN(5) > 0 {
				line += " " + listed[rng.IntN(3)] + " "
			}
			if _, ok := set.Engine.Find([]byte(line)); ok {
				fmt.Fprintf(&want, "%d:%s\n", n+1, line)
			}
			text.WriteString(line + "\n")
		}
		if got := run(t, Search{Input: opts.Input, LineNumbers: true}, Method{Options: opts}, listed, text.String()); got != want.String() {
			t.Fatalf("%+q with %+v:\n got %+.300q\nwant %+.300q", listed, opts, got, want.String())
		}
	}
}
