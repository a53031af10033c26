package regexset

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/strand/strand/internal/guard"
	"github.com/strand/strand/internal/oracle"
)

func mustNew(t *testing.T, opts Options, exprs ...string) *Set {
	t.Helper()
	s, err := New(exprs, opts)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// found returns the leftmost matches in text, joined by |.
func found(s *Set, text string) string {
	var parts []string
	for m := range s.LeftmostString(text) {
		parts = append(parts, text[m.Start:m.End])
	}
	return strings.Join(parts, "|")
}

func TestOptions(t *testing.T) {
	for _, c := range []struct {
		opts             Options
		expr, text, want string
	}{
		{Options{}, `a|ab`, "ab", "a"},
		{Options{Longest: true}, `a|ab`, "ab", "ab"},
		{Options{IgnoreCase: true}, `kiss(?-i:x)`, "\u212AIſSx kissX", "\u212AIſSx"},
		{Options{WholeWords: true}, `a|ab|-`, "ab éa a\u0301 a_ (a) - b-", "ab|a|-"},
		{Options{WholeWords: true}, `\d+`, "12 3é ж4 56", "12|56"},
		{Options{}, `^[^x]+$`, "ab\ncd", "ab\ncd"},
		{Options{Lines: true}, `\A[^x]+\z`, "ab\ncxd\nef\n", "ab|ef"},
		{Options{Lines: true}, `b\sc|b\nc|(?s:d.)`, "b\nc d\n", ""},
	} {
		if got := found(mustNew(t, c.opts, c.expr), c.text); got != c.want {
			t.Errorf("%+v: %#q in %q finds %q, want %q", c.opts, c.expr, c.text, got, c.want)
		}
	}
}

func TestEmptySetAndText(t *testing.T) {
	none := mustNew(t, Options{})
	if _, _, ok := none.FirstString("a"); ok || none.ContainsString("") || len(slices.Collect(none.AllString("a"))) > 0 {
		t.Error("the empty set matches")
	}
	if got := slices.Collect(mustNew(t, Options{}, `a`, ``, `^$`, `\b`).Matching(nil)); !slices.Equal(got, []int{1, 2}) {
		t.Errorf("the empty text matches %v", got)
	}
}

func TestErrors(t *testing.T) {
	thousand := "(?:" + strings.Repeat("a", 1000) + "){1000}"
	for _, c := range []struct {
		exprs    []string
		opts     Options
		index    int
		want     string
		tooLarge bool
	}{
		{exprs: []string{"a", "b("}, index: 1, want: "missing closing )"},
		{exprs: []string{`a(?=b)`}, want: "look-around"},
		{exprs: []string{`(?<!a)b`}, want: "look-around"},
		{exprs: []string{`(a)\1`}, want: "back-reference"},
		{exprs: []string{"a", strings.Repeat("a", maxSize+1)}, index: 1, want: "expression size limit", tooLarge: true},
		{exprs: []string{strings.Repeat(thousand, 3)}, want: "expression size limit", tooLarge: true},
		{exprs: slices.Repeat([]string{thousand}, 40), index: 33, want: "set size limit", tooLarge: true},
		{exprs: slices.Repeat([]string{strings.Repeat("(", maxSize)}, 17), index: 16, want: "set size limit", tooLarge: true},
		{exprs: []string{strings.Repeat("(", 2000) + strings.Repeat(")", 2000)}, want: "nests too deeply", tooLarge: true},
		{exprs: []string{`((a{9999}){9999}){9999}`}, opts: Options{Extended: true}, want: "expression size limit", tooLarge: true},
		{exprs: []string{strings.Repeat("(", 2000)}, opts: Options{Extended: true}, want: "nests too deeply", tooLarge: true},
		{exprs: []string{"a" + strings.Repeat("*", 2000)}, opts: Options{Extended: true}, want: "nests too deeply", tooLarge: true},
	} {
		_, err := New(c.exprs, c.opts)
		e, ok := errors.AsType[*Error](err)
		if !ok || e.Pattern != c.index || errors.Is(err, ErrTooLarge) != c.tooLarge ||
			!strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), fmt.Sprintf("expression %d:", c.index)) {
			t.Errorf("%.20q: got %.200v, want %q at %d", c.exprs[0], err, c.want, c.index)
		}
	}
	_, err := New([]string{"[b-a]"}, Options{})
	if e, ok := errors.AsType[*syntax.Error](err); !ok || e.Code != syntax.ErrInvalidCharRange {
		t.Errorf("%v does not wrap the error of package syntax", err)
	}
}

func TestGroups(t *testing.T) {
	s := mustNew(t, Options{}, `(?P<word>\w+)(-)?\b`, `(a*)*b`)
	if got := s.GroupNames(0); !slices.Equal(got, []string{"", "word", ""}) {
		t.Errorf("GroupNames = %q", got)
	}
	if got := s.GroupsString(" ab ", Match{Start: 1, End: 3}); !slices.Equal(got, []int{1, 3, 1, 3, -1, -1}) {
		t.Errorf("Groups = %v", got)
	}
	for pattern := range s.Len() {
		if got := s.GroupsString(" ab ", Match{Pattern: pattern, Start: 1, End: 2}); got != nil {
			t.Errorf("Groups of no match = %v", got)
		}
	}
	if !oracle.Panics(func() { s.Groups(make([]byte, 2, 9), Match{End: 3}) }) {
		t.Error("a match past the text is accepted")
	}
}

var mixedRules = []string{`(?i)key=(\w+)`, `\b\d{3}-\d{4}\b`, `^\w+`, `[ab]*a[ab]{9}c`, `\w+\s\w+!`, `(x*)*y$`}

func mixedText(seed uint64, pieces int) (text []byte) {
	rng := rand.New(rand.NewPCG(seed, 3))
	for range pieces {
		re, _ := syntax.Parse(mixedRules[rng.IntN(len(mixedRules))], syntax.Perl)
		text = append(oracle.AppendSample(text, rng, re), oracle.RandomRegexpText(rng, 10)...)
	}
	return text
}

func TestManyGoroutinesOnLongTexts(t *testing.T) {
	s := mustNew(t, Options{}, mixedRules...)
	var res []*regexp.Regexp
	for _, rule := range mixedRules {
		res = append(res, regexp.MustCompile(rule))
	}
	pieces := 4000
	if testing.Short() {
		pieces = 200
	}
	var group sync.WaitGroup
	for seed := range uint64(4) {
		group.Go(func() {
			text := mixedText(seed, pieces)
			var got []oracle.RegexpMatch
			for m := range s.All(text) {
				got = append(got, oracle.RegexpMatch{Pattern: m.Pattern, Groups: s.Groups(text, m)})
			}
			same := func(a, b oracle.RegexpMatch) bool { return a.Pattern == b.Pattern && slices.Equal(a.Groups, b.Groups) }
			if want := oracle.AllRegexps(res, text); !slices.EqualFunc(got, want, same) {
				t.Errorf("seed %d: the %d matches are not regexp's %d", seed, len(got), len(want))
			}
		})
	}
	group.Wait()
}

func TestStoppingEarly(t *testing.T) {
	s, text := mustNew(t, Options{}, mixedRules...), mixedText(1, 200)
	all, leftmost := slices.Collect(s.All(text)), slices.Collect(s.Leftmost(text))
	for range 2 {
		for m := range s.All(text) {
			if m != all[0] {
				t.Errorf("All starts with %v, want %v", m, all[0])
			}
			break
		}
		for m := range s.Leftmost(text) {
			if m != leftmost[0] {
				t.Errorf("Leftmost starts with %v, want %v", m, leftmost[0])
			}
			break
		}
	}
	if !slices.Equal(slices.Collect(s.All(text)), all) {
		t.Error("a search that was stopped disturbs the next")
	}
}

func TestReadsOnlyTheText(t *testing.T) {
	s, region, text := mustNew(t, Options{}, mixedRules...), guard.New(t, 4096), mixedText(2, 20)
	for n := range 200 {
		want := slices.Collect(s.All(text[:n]))
		if !slices.Equal(slices.Collect(s.All(region.Head(text[:n]))), want) || !slices.Equal(slices.Collect(s.All(region.Tail(text[:n]))), want) {
			t.Fatalf("the matches in %q depend on where it lies", text[:n])
		}
	}
}

func TestNoAllocationOnceWarm(t *testing.T) {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector empties pools at random")
	}
	s, text := mustNew(t, Options{}, mixedRules...), mixedText(3, 100)
	search := func() {
		n := 0
		for range s.Matching(text) {
			n++
		}
		for range s.All(text) {
			n++
		}
		for range s.Leftmost(text) {
			n++
		}
		if !s.Contains(text) || n < 100 {
			t.Error("too few matches")
		}
	}
	for range 100 {
		search()
	}
	if n := testing.AllocsPerRun(20, search); n > 0 {
		t.Errorf("%v allocations", n)
	}
}
