package regexset

import (
	"errors"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

var likeGrep = Options{Extended: true, Longest: true, Lines: true}

// extendedCases hold what grep -oE prints, joined by |.
var extendedCases = []struct{ expr, text, want string }{
	{`a|ab|abc`, "abcd", "abc"},
	{`[\w]+`, `a\w`, `\w`},
	{`[a\]+`, `a\]`, `a\`},
	{`[]a]+`, "b]a", "]a"},
	{`[^]a]+`, "b]a", "b"},
	{`[a-]+`, "a-b", "a-"},
	{`[--/]+`, "a-./", "-./"},
	{`[[.-.][=a=]]+`, "a-b", "a-"},
	{`x[[[:digit:]]+]`, "x[12]", "x[12]"},
	{`\<a\w*`, "ab cab éa añb", "ab|añb"},
	{`\w*b\>`, "ab abc abé éb", "ab|éb"},
	{`\bж.`, "жа аж.", "жа"},
	{`\Bж.`, "жа аж.", "ж."},
	{`[[:alpha:]]+`, "naïve 世界 12", "naïve|世界"},
	{`[[:upper:]][[:lower:]]+`, "Élan élan", "Élan"},
	{`[[:punct:]]+`, "a_«+b", "_«+"},
	{`\S+\s`, "a\u2003b", "a\u2003"},
	{`\W+`, "é, ж", ", "},
	{`a{,2}b`, "aaab", "aab"},
	{`a{2}{2}`, "aaaaa", "aaaa"},
	{`a{1`, "a{1", "a{1"},
	{`{ x }`, "{ x }", "{ x }"},
	{`a)`, "a)", "a)"},
	{`*a`, "*a", "a"},
	{`a+?b`, "aab b", "aab|b"},
	{`(|a)b()`, "ab", "ab"},
	{`a^b|c$d|\.`, "a^b c$d.", "."},
	{`\d`, "1d", "d"},
	{"\\`a|b\\'", "aa\nbb", "a|b"},
	{`^([a-z]{1,3}).*-\1+$`, "abc-abab\nabc-b\nxy-x", "abc-abab|xy-x"},
	{`^(é?|b)(c|\1)\1`, "ééé\nbcb", "ééé|bcb"},
	{`a{1500}`, strings.Repeat("a", 1501), strings.Repeat("a", 1500)},
}

func TestExtended(t *testing.T) {
	for _, c := range extendedCases {
		if got := found(mustNew(t, likeGrep, c.expr), c.text); got != c.want {
			t.Errorf("%#q in %q finds %q, want %q", c.expr, c.text, got, c.want)
		}
	}
	anyCase := likeGrep
	anyCase.IgnoreCase = true
	if got := found(mustNew(t, anyCase, `é[а-я][^b]`), "ÉЖB ÉЖc"); got != "ÉЖc" {
		t.Errorf("with case ignored, found %q", got)
	}
}

func TestBackReference(t *testing.T) {
	const rule, text = `^(\w{1,3})\w* (x|\1)!`, "abc b!\nabc AB!\nabc ab!"
	for _, opts := range []Options{likeGrep, {Extended: true, Lines: true}} {
		s := mustNew(t, opts, rule)
		if _, groups, _ := s.FirstString(text); !slices.Equal(groups, []int{15, 22, 15, 17, 19, 21}) {
			t.Errorf("%+v: First = %v", opts, groups)
		}
		if s.ContainsString(text[:14]) || s.GroupsString(text, Match{End: 6}) != nil {
			t.Errorf("%+v: the reference matches other text than the group", opts)
		}
	}
	anyCase := mustNew(t, Options{Extended: true, IgnoreCase: true}, rule)
	if anyCase.ContainsString(text) || !anyCase.ContainsString(text[7:]) {
		t.Error("with case ignored, the wrong line matches")
	}
}

var extendedErrors = map[string]string{
	`(a)\1`: "back-reference", `^(a+)\1`: "back-reference", `^(a)*\1`: "back-reference", `^(a)b|\1`: "back-reference",
	`^(a)(b)\2`: "back-reference", `^(a\1)`: "back-reference", `^b?(a)\1`: "back-reference", `^(a\b)\1`: "back-reference",
	`a(`: "missing closing )", `[a`: "missing closing ]", `[[:alpha`: "missing closing ]",
	`[]`: "missing closing ]", `a\`: "trailing backslash", `[[:word:]]`: "invalid character class", `[:space:]`: "[[:space:]]",
	`[b-a]`: "invalid range", `[a-c-e]`: "invalid range", `[[:digit:]-z]`: "invalid range", `[[.ab.]]`: "collating",
	`a{2,1}`: "repeat count", `a{}`: "repeat count", `a{1,2,3}`: "repeat count", `a{99999}`: "repeat count",
}

func TestExtendedErrors(t *testing.T) {
	for expr, want := range extendedErrors {
		if _, err := New([]string{expr}, likeGrep); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%#q: got %v, want %q", expr, err, want)
		}
	}
}

// gnuGrep returns what grep -oE prints, joined by |, and whether it took the expressions.
func gnuGrep(t *testing.T, text string, exprs ...string) (matches string, ok bool) {
	cmd := exec.Command("grep", "-oE", "-e", strings.Join(exprs, "\n"))
	cmd.Env, cmd.Stdin = []string{"LC_ALL=C.UTF-8"}, strings.NewReader(text)
	out, err := cmd.Output()
	exit, exited := errors.AsType[*exec.ExitError](err)
	if err != nil && !exited {
		t.Fatal(err)
	}
	return strings.ReplaceAll(strings.TrimSuffix(string(out), "\n"), "\n", "|"), err == nil || exit.ExitCode() == 1
}

func TestExtendedBesideGNUGrep(t *testing.T) {
	if version, _ := exec.Command("grep", "--version").Output(); testing.Short() || !strings.Contains(string(version), "(GNU grep)") {
		t.Skip("needs GNU grep")
	}
	if got, _ := gnuGrep(t, "é", "."); got != "é" {
		t.Skip("needs the locale C.UTF-8")
	}
	for _, c := range extendedCases {
		// grep -o has a second matcher, which alone drops a { at the start.
		if got, _ := gnuGrep(t, c.text, c.expr); got != c.want && c.expr != `{ x }` {
			t.Errorf("%#q in %q: grep finds %q, not %q", c.expr, c.text, got, c.want)
		}
	}
	for expr, reason := range extendedErrors {
		if _, ok := gnuGrep(t, "", expr); ok && reason != "back-reference" {
			t.Errorf("grep accepts %#q", expr)
		}
	}
	rng := rand.New(rand.NewPCG(4, 4))
	join := func(n int, from ...string) (s string) {
		for range n {
			s += from[rng.IntN(len(from))]
		}
		return s
	}
	for range 150 {
		exprs := make([]string, 1+rng.IntN(3))
		for i := range exprs {
			exprs[i] = join(1, "", "", "^", `\<`, `\b`) +
				join(1+rng.IntN(3), "a", "b", "é", ".", "a*", "[^a ]+", `\w{1,2}`, "(a|ab)", "(b-|é)*", "[[:alpha:]]?", " ") + join(1, "", "", "$", `\>`)
		}
		text := join(60, "a", "a", "b", "b", "é", " ", "-", "\n")
		got := strings.Split(found(mustNew(t, likeGrep, exprs...), text), "|")
		got = slices.DeleteFunc(got, func(s string) bool { return s == "" })
		if want, _ := gnuGrep(t, text, exprs...); strings.Join(got, "|") != want {
			t.Errorf("%#q in %q finds %q, grep %q", exprs, text, got, want)
		}
	}
}
