package multi

import (
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/splice"
)

func TestWriterHoldsBack(t *testing.T) {
	for _, c := range []struct {
		patterns, text string
		opts           Options
		out            string
		held           int
	}{
		{"secret", "Password: ", Options{}, "Password: ", 0},
		{"secret", "a sec", Options{}, "a ", 3},
		{"secret", "a secre", Options{}, "a ", 5},
		{"secret", "a secret", Options{}, "a *", 0},
		{"secret", "a secrec", Options{}, "a secrec", 0},
		{"secret", "a SEC", Options{Fold: FoldASCII}, "a ", 3},
		{"secret", "a ſec", Options{Fold: FoldUnicode}, "a ", 4},
		{"secret", "a \xc5", Options{Fold: FoldUnicode}, "a ", 1},
		{"secret", "a \xc5", Options{}, "a \xc5", 0},
		{"secret", "a secret", Options{WholeWords: true}, "a ", 6},
		{"secret", "insec", Options{WholeWords: true}, "insec", 0},
		{"sam,samwise", "sam", Options{}, "", 3},
		{"sam,samwise", "sam", Options{Kind: LeftmostFirst}, "*", 0},
		{"ab,bxy", "abx", Options{}, "*x", 0},
		{"ab,bxy", "abx", Options{Kind: Overlapping}, "", 3},
	} {
		patterns := strings.Split(c.patterns, ",")
		for size := 1; size <= len(c.text); size++ {
			var out strings.Builder
			w := mustNew(t, patterns, c.opts).NewWriter(&out, slices.Repeat([]string{"*"}, len(patterns)))
			for piece := range slices.Chunk([]byte(c.text), size) {
				if n, err := w.Write(piece); n != len(piece) || err != nil {
					t.Fatal(n, err)
				}
			}
			if out.String() != c.out || w.Buffered() != c.held {
				t.Errorf("%q, %+v, %q in writes of %d: %q is out and %d held, want %q and %d",
					c.patterns, c.opts, c.text, size, &out, w.Buffered(), c.out, c.held)
			}
		}
	}
}

// What is held is the first suffix, from where a match may start, that a longer pattern begins with.
func TestWriterHoldsOnlyWhatCanMatch(t *testing.T) {
	for seed := range uint64(rounds(400)) {
		rng := rand.New(rand.NewPCG(seed, 10))
		var patterns []string
		for range 1 + rng.IntN(5) {
			patterns = append(patterns, randomString(rng, alphabets[0], 1+rng.IntN(7)))
		}
		w, text := mustNew(t, patterns, Options{}).NewWriter(io.Discard, patterns), ""
		for range 20 {
			piece := randomString(rng, alphabets[0], 1+rng.IntN(4))
			text += piece
			rest := text
			for rest != "" && !slices.ContainsFunc(patterns, func(p string) bool { return p != rest && strings.HasPrefix(p, rest) }) {
				step := 1
				if found := naive(patterns, Options{}, rest); len(found) > 0 && found[0].Start == 0 {
					step = found[0].End
				}
				rest = rest[step:]
			}
			if _, err := w.WriteString(piece); err != nil || w.Buffered() != len(rest) {
				t.Fatalf("%q in %q: %d held, want %d; %v", patterns, text, w.Buffered(), len(rest), err)
			}
		}
	}
}

func TestWriterErrorsStick(t *testing.T) {
	m, calls := mustNew(t, []string{"secret"}, Options{}), 0
	w := m.NewWriter(writerFunc(func([]byte) (int, error) { calls++; return 0, errBroken }), []string{"*"})
	_, first := w.WriteString("a sec")
	_, second := w.WriteString("ond")
	if !errors.Is(first, errBroken) || !errors.Is(second, errBroken) || !errors.Is(w.Close(), errBroken) || calls != 1 {
		t.Errorf("%v, then %v, after %d writes", first, second, calls)
	}

	var out strings.Builder
	w.Reset(&out)
	if _, err := w.WriteString("ret, secret, sec"); err != nil || w.Close() != nil || w.Close() != nil || out.String() != "ret, *, sec" {
		t.Errorf("after Reset: %q, %v", &out, err)
	}
	if n, err := w.WriteString("more"); n != 0 || err == nil || w.Buffered() != 0 {
		t.Errorf("after Close: %d, %v", n, err)
	}
}

func TestWriterFuncOffsets(t *testing.T) {
	m, text := mustNew(t, []string{"key"}, Options{Fold: FoldUnicode}), strings.Repeat("a \u212AEY, ", 20_000)
	var got []Match
	w := m.NewWriterFunc(io.Discard, func(dst []byte, x Match, matched []byte) []byte {
		if got = append(got, x); string(matched) != text[x.Start:x.End] {
			t.Fatalf("%v is given as %q", x, matched)
		}
		return dst
	})
	if _, err := w.WriteString(text); err != nil || w.Close() != nil || !slices.Equal(got, slices.Collect(m.AllString(text))) {
		t.Errorf("%d matches, %v", len(got), err)
	}
}

func TestWriterAllocatesNothing(t *testing.T) {
	if !poolKeeps() {
		t.Skip("the race detector empties pools")
	}
	for _, opts := range everyOptions() {
		w := mustNew(t, []string{"secret", "token"}, opts).NewWriter(io.Discard, []string{"*", "*"})
		if allocs := testing.AllocsPerRun(20, func() {
			for _, piece := range []string{"a line with a secret\n", "é sec", "ret\n"} {
				if _, err := w.WriteString(piece); err != nil {
					t.Fatal(err)
				}
			}
		}); allocs != 0 {
			t.Errorf("%+v: %v allocations", opts, allocs)
		}
	}
}

func TestWriterIntoAClosedWriter(t *testing.T) {
	m := mustNew(t, []string{"secret"}, Options{})
	inner := m.NewWriter(io.Discard, []string{"*"})
	outer := m.NewWriter(inner, []string{"*"})
	if _, err := outer.WriteString("a sec"); err != nil || inner.Close() != nil {
		t.Fatal(err)
	}
	if first, again := outer.Close(), outer.Close(); first == nil || again == nil {
		t.Error("Close loses the end of the text, and reports no error")
	}
}

// A match may start before the place at which a long union was closed, and end after it.
func TestWriterAroundAClosedUnion(t *testing.T) {
	m, with := mustNew(t, []string{"aaaa"}, Options{Kind: Overlapping}), []string{"*"}
	for extra := range 5 {
		text := strings.Repeat("a", splice.MaxUnion+1+extra)
		var out strings.Builder
		w := m.NewWriter(&out, with)
		_, first := w.WriteString(text[extra:])
		_, second := w.WriteString(text[:extra])
		if err := errors.Join(first, second, w.Close()); err != nil || out.String() != "**" {
			t.Errorf("%d more bytes: %q, %v", extra, &out, err)
		}
	}
}
