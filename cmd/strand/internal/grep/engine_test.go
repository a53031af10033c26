package grep

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/edit"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
)

func textOf(letters string, least, most int) *rapid.Generator[string] {
	return rapid.StringOfN(rapid.SampledFrom([]rune(letters)), least, most, -1)
}

func classicEqualsMulti(t *rapid.T) {
	listed := rapid.SliceOfN(textOf("aabée ", 0, 4), 0, 4).Draw(t, "patterns")
	text := []byte(strings.Repeat(textOf("aabée\u0301 \n", 0, 40).Draw(t, "text"), rapid.IntRange(1, 20).Draw(t, "repeats")))
	opts := matcher.Options{Options: keyword.Options{
		Kind:        rapid.SampledFrom([]multi.Kind{multi.LeftmostLongest, multi.Overlapping}).Draw(t, "kind"),
		StrictWords: rapid.Bool().Draw(t, "words"),
	}}
	set, err := matcher.New(listed, opts)
	if err != nil {
		t.Fatal(err)
	}
	want := slices.Collect(set.Engine.All(text))
	for _, algorithm := range Algorithms() {
		e, err := NewClassic(algorithm, &Search{Patterns: set.List}, opts)
		if err != nil {
			t.Fatal(err)
		}
		if got := slices.Collect(e.All(text)); !slices.Equal(got, want) {
			t.Fatalf("%s: got %v, want %v", algorithm, got, want)
		}
	}
}

func TestClassic(t *testing.T) { rapid.Check(t, classicEqualsMulti) }
func FuzzClassic(f *testing.F) { f.Fuzz(rapid.MakeFuzz(classicEqualsMulti)) }

func nearEqualsTryingEveryStretch(t *rapid.T) {
	raw := input.Options{Raw: true}
	opts := edit.Options{Limit: rapid.IntRange(1, 2).Draw(t, "limit"), Fold: edit.FoldUnicode}
	listed := rapid.SliceOfN(textOf("abé ", 3, 6), 1, 3).Draw(t, "patterns")
	s := &Search{Patterns: matcher.NewList(listed, matcher.Options{}), Input: raw, WholeWords: rapid.Bool().Draw(t, "words"), WholeLines: rapid.Bool().Draw(t, "lines")}
	line := textOf("aAbéÉ ", 0, 14).Draw(t, "line")
	fits := func(pattern string, start, end int) bool {
		return utf8.ValidString(line[start:end]) && edit.Distance(pattern, strings.ToLower(line[start:end])) <= opts.Limit &&
			(!s.WholeWords || isWholeWord([]byte(line), start, end)) && (!s.WholeLines || end-start == len(line))
	}
	want := false
	for end := range len(line) + 1 {
		for start := range end {
			want = want || slices.ContainsFunc(listed, func(p string) bool { return fits(p, start, end) })
		}
	}
	e, err := NewNear(s, opts)
	if err != nil {
		t.Fatal(err)
	}
	done := 0
	for m := range e.All([]byte("\n" + line + "\n")) {
		if m.Start-1 < done || !fits(listed[m.Pattern], m.Start-1, m.End-1) {
			t.Fatalf("%v is no match", m)
		}
		done = m.End - 1
	}
	if got := done > 0; got != want {
		t.Fatalf("matches: %v, want %v", got, want)
	}
}

func TestNear(t *testing.T) { rapid.Check(t, nearEqualsTryingEveryStretch) }
func FuzzNear(f *testing.F) { f.Fuzz(rapid.MakeFuzz(nearEqualsTryingEveryStretch)) }

func TestNearMatchesWholeStoredCharacters(t *testing.T) {
	const letters = "ae é\u0301\u0323\u0344\ufb2c\u05e9\u05bc\u05c1" // some grow or swap when composed
	rapid.Check(t, func(t *rapid.T) {
		s := &Search{WholeWords: rapid.Bool().Draw(t, "words")}
		s.Patterns = matcher.NewList([]string{textOf(letters, 4, 5).Draw(t, "pattern")}, matcher.Options{})
		e, err := NewNear(s, edit.Options{Limit: 1})
		if err != nil {
			t.Skip("composed to one character")
		}
		line := textOf(letters, 0, 12).Draw(t, "line")
		got := slices.Collect(e.All([]byte(line)))
		for _, m := range got {
			if m.Start >= m.End || !utf8.ValidString(line[m.Start:m.End]) {
				t.Fatalf("%v is not whole characters", m)
			}
		}
		if want := slices.Collect(e.All([]byte(s.Input.Compose(line)))); len(got) != len(want) {
			t.Fatalf("got %v, but %v once composed", got, want)
		}
	})
}

func TestNearSkipsNoLineThatMatches(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		opts := edit.Options{Limit: rapid.IntRange(0, 2).Draw(t, "limit"), Fold: edit.Fold(rapid.IntRange(0, 2).Draw(t, "fold"))}
		listed := rapid.SliceOfN(textOf("abkÉé", 9, 12), 1, 3).Draw(t, "patterns")
		slips := rapid.SampledFrom([]string{"", "a", "B", "\u212a", "É", "e\u0301", "\xc3", "\n", strings.Repeat("filler\n", 600)})
		var text []byte
		for range rapid.IntRange(1, 12).Draw(t, "copies") {
			for _, r := range rapid.SampledFrom(listed).Draw(t, "pattern") {
				if rapid.IntRange(0, 9).Draw(t, "slip") == 9 {
					text = append(text, slips.Draw(t, "instead")...)
				} else {
					text = utf8.AppendRune(text, r)
				}
			}
			text = append(text, '\n')
		}
		e, err := NewNear(&Search{Patterns: matcher.NewList(listed, matcher.Options{})}, opts)
		if err != nil {
			t.Fatal(err)
		}
		searcher, err := edit.NewSearcher(listed, opts)
		if err != nil {
			t.Fatal(err)
		}
		var got, want []int // the number of the line of each match
		for m := range e.All(text) {
			got = append(got, strings.Count(string(text[:m.Start]), "\n"))
		}
		for i, line := range strings.Split(string(text), "\n") {
			for range searcher.AllString(input.Options{}.Compose(line)) {
				want = append(want, i)
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
