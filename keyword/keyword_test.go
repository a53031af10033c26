package keyword

import (
	"bufio"
	"compress/bzip2"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/strand/strand/multi"
)

var everything = Options{IgnoreCase: true, IgnoreAccents: true, IgnoreWidth: true}

func TestCases(t *testing.T) {
	accents, fold, words := Options{IgnoreAccents: true}, Options{IgnoreCase: true}, Options{WholeWords: true}
	for _, c := range []struct {
		keywords, text string // keywords and matches are parted by |
		opts           Options
		want           string
	}{
		{"iPhone", "我的iPhone坏了", words, "iPhone"},
		{"iPhone", "我的iPhone坏了", Options{StrictWords: true}, ""},
		{"坏|Phone", "我的iPhone坏了", words, "坏"},
		{"PC", "スーパーPC か\u3099PC", words, "PC|PC"},
		{"a", "≠a =\u0338a e\u0301a", words, "a|a"},
		{"abc", "ＡＢＣ", Options{IgnoreCase: true, IgnoreWidth: true}, "ＡＢＣ"},
		{"ガ", "ｶﾞ", Options{IgnoreWidth: true}, "ｶﾞ"},
		{"カ", "ｶﾞ", Options{IgnoreWidth: true}, ""},
		{"strasse", "Straße", fold, "Straße"},
		{"strasse", "Straße", Options{Fold: multi.FoldUnicode}, ""},
		{"stras|stra", "Straße", fold, "Stra"},
		{"s", "ß", fold, ""},
		{"sß", "ßs", fold, "ßs"},
		{"İ", "i\u0307 i", Options{Fold: multi.FoldUnicode}, "i\u0307"},
		{"resume", "résumé re\u0301sume\u0301\u0316!", accents, "résumé|re\u0301sume\u0301\u0316"},
		{"zalgo", "za" + strings.Repeat("\u0316\u0301", 50) + "lgo", accents, "za" + strings.Repeat("\u0316\u0301", 50) + "lgo"},
		{"ελα|еж", "έλα ёж", accents, "έλα|ёж"},
		{"か", "が か\u3099", accents, ""},
		{"ก", "ก\u0e48", accents, "ก"},
		{"❤|ก", "❤\ufe0f ก\u0e34", Options{}, "❤|ก"},
		{"cafe", "cafe\u0301 café cafe", Options{}, "cafe"},
		{"하", "\u1112\u1161\u11ab\u1100\u116e\u11a8", Options{}, ""},
		{"Việt", "Viê\u0323t Vie\u0302\u0323t Viẹ\u0302t", Options{}, "Viê\u0323t|Vie\u0302\u0323t|Viẹ\u0302t"},
		{"ẹ", "é\u0323", Options{}, "é\u0323"},
		{"5K|K", "5\u212a", Options{}, "5\u212a"},
		{"\xc3|\xa9", "é \xc3", Options{}, "\xc3"},
		{"é", "\xc3.\xa9", Options{Skip: "."}, ""},
		{"spam", "s.p.a.m.", Options{Skip: "."}, "s.p.a.m"},
		{".s.pam", ".spam", Options{Skip: "."}, "spam"},
		{"spam", "ｓ．ｐ\u200bam", Options{Skip: ".\u200b", IgnoreWidth: true}, "ｓ．ｐ\u200bam"},
		{"spam", "no s p a m here, spam mer, spammer", Options{Skip: " ", WholeWords: true}, "s p a m|spam"},
	} {
		var got []string
		for match := range mustNew(t, strings.Split(c.keywords, "|"), c.opts).AllString(c.text) {
			got = append(got, c.text[match.Start:match.End])
		}
		if strings.Join(got, "|") != c.want {
			t.Errorf("%+q in %+q, %+v: found %+q, want %+q", c.keywords, c.text, c.opts, got, c.want)
		}
	}
}

func TestNewRefuses(t *testing.T) {
	for want, opts := range map[string]Options{
		"keyword 2 is empty":     {},
		`keyword 1, "..", has`:   {Skip: "."},
		"unknown Kind 3":         {Kind: 3},
		"unknown Fold -1":        {Fold: -1},
		"skip are not valid UTF": {Skip: "\xff"},
	} {
		if _, err := New([]string{"a", "..", ""}, opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", opts, err, want)
		}
	}
	if m := mustNew(t, nil, everything); m.ContainsString("é") || m.Len() != 0 {
		t.Error("an empty set matches")
	}
}

func TestWithOptions(t *testing.T) {
	for _, keywords := range [][]string{{"É", "x"}, {"E\u0301", "x"}} {
		m := mustNew(t, keywords, Options{})
		wider, err := m.WithOptions(Options{IgnoreCase: true, Skip: "."}.Union(Options{IgnoreAccents: true, Skip: "-"}))
		if err != nil || wider.Options().Skip != ".-" || wider.CountString("e x") != 2 || m.CountString("e x") != 1 || wider.Pattern(0) != keywords[0] {
			t.Errorf("%+q: %v", keywords, err)
		}
	}
}

func TestPrepareLeavesNothingToBuild(t *testing.T) {
	m := mustNew(t, []string{"s", "sss", "é"}, everything)
	bare := m.Size()
	m.Prepare()
	prepared := m.Size()
	mustWrite(t, m.NewWriter(io.Discard, make([]string, 3)), strings.Repeat("ßt", 1000)+"s")
	if bare >= prepared || m.Size() != prepared {
		t.Errorf("%d bytes, %d when prepared, and %d when used", bare, prepared, m.Size())
	}
}

// TestEveryCharacter checks that each character matches its value, in a text of them all.
func TestEveryCharacter(t *testing.T) {
	for _, opts := range []Options{{}, {IgnoreCase: true}, {Fold: multi.FoldUnicode}, everything} {
		var text strings.Builder
		var values []string
		var starts []int
		for r := rune('!'); r < 0x30000 && (r < 0x2200 || !testing.Short()); r++ {
			char := string(r)
			if 0x3400 <= r && r < 0xa000 || 0xad00 <= r && r < 0xd700 || !unicode.IsGraphic(r) || norm.NFD.IsNormalString(char) && opts.narrow(char) == char && !unicode.In(r, unicode.Ll, unicode.Lu, unicode.Lt) {
				continue
			}
			value := ""
			for _, c := range opts.compose(char) {
				value += opts.value(c)
			}
			values, starts = append(values, norm.NFD.String(value)), append(starts, text.Len())
			text.WriteString(char + "\n")
		}
		opts.Kind = multi.Overlapping
		found := make([]bool, len(values))
		for match := range mustNew(t, values, opts).AllString(text.String()) {
			found[match.Pattern] = found[match.Pattern] || match.Start == starts[match.Pattern] && text.String()[match.End] == '\n'
		}
		for i, ok := range found {
			if !ok {
				t.Fatalf("%+v: %+q does not match %U", opts, values[i], []rune(text.String()[starts[i]:])[0])
			}
		}
	}
}

// TestNormalizationTest takes Unicode's own cases: each spelling matches the whole of each other.
func TestNormalizationTest(t *testing.T) {
	file, err := os.Open("/usr/share/unicode/NormalizationTest.txt.bz2")
	if err != nil || testing.Short() {
		t.Skip("needs Debian's unicode-data, and time")
	}
	defer func() { _ = file.Close() }()
	var spellings [3][]string // as given, composed and decomposed
	for lines := bufio.NewScanner(bzip2.NewReader(file)); lines.Scan(); {
		fields := strings.Split(lines.Text(), ";")
		for i := 0; i < len(spellings) && len(fields) > 5 && fields[0][0] != '#'; i++ {
			var text []rune
			for _, hex := range strings.Fields(fields[i]) {
				r, _ := strconv.ParseInt(hex, 16, 32)
				text = append(text, rune(r))
			}
			spellings[i] = append(spellings[i], string(text))
		}
	}
	if len(spellings[0]) < 10_000 {
		t.Fatalf("only %d cases", len(spellings[0]))
	}
	m := mustNew(t, spellings[0], Options{Kind: multi.Overlapping})
	for i := range spellings[0] {
		if got := m.keys.Pattern(i); got != spellings[1][i] && norm.NFC.String(spellings[0][i]) == spellings[1][i] {
			t.Errorf("%+q composes to %+q, want %+q", spellings[0][i], got, spellings[1][i])
		}
		for _, list := range spellings {
			whole := multi.Match{Pattern: i, End: len(list[i])}
			if !slices.Contains(slices.Collect(m.AllString(list[i])), whole) && norm.NFD.String(list[i]) == norm.NFD.String(spellings[0][i]) {
				t.Errorf("%+q does not match %+q", spellings[0][i], list[i])
			}
		}
	}
}

// TestRejectionsCostLittle counts the occurrences that are found to no purpose, on
// lists that have hundreds at every byte.
func TestRejectionsCostLittle(t *testing.T) {
	nested := func(first, more string) (keywords []string) {
		for i := range 200 {
			keywords = append(keywords, first+strings.Repeat(more, i))
		}
		return keywords
	}
	const n = 20_000
	for _, c := range []struct {
		keywords []string
		text     string
		opts     Options
		want     int
	}{
		{nested("a", "a"), strings.Repeat("a", n), Options{WholeWords: true}, 0},
		{nested("a", "a"), strings.Repeat("a", n), Options{WholeWords: true, Skip: ".", Kind: multi.Overlapping}, 0},
		{nested("a", "a"), strings.Repeat("a.", n), Options{WholeWords: true, Skip: ".", Kind: multi.LeftmostFirst}, n},
		{nested("我", "我"), strings.Repeat("我", n), Options{WholeWords: true}, n / 200},
		{nested("a", "a a"), strings.Repeat("aa ", n), Options{WholeWords: true}, 0},
		{nested("s", "ss"), strings.Repeat("ß", n), Options{IgnoreCase: true}, 0},
	} {
		m := mustNew(t, c.keywords, c.opts)
		if got := m.CountString(c.text); got != c.want {
			t.Errorf("%q, %+v: %d matches, want %d", c.keywords[1], c.opts, got, c.want)
		}
		if wasted := m.overrun.Load(); m.backward.built.Load() == nil || wasted > int64(2*defaultTuning.budget*m.keyBytes) {
			t.Errorf("%q, %+v: %d occurrences wasted, and the automaton is %p", c.keywords[1], c.opts, wasted, m.backward.built.Load())
		}
	}
}

// TestLongTexts joins many short ones, so that blocks end at every kind of place.
func TestLongTexts(t *testing.T) {
	const line = "Un re\u0301sumé,ＲＥＳＵＭＥ：中文 が ёж r.e.s.u.m.e Straße\xff \u1112\u1161\u11ab\n"
	keywords := []string{"resume", "strasse", "еж", "한", "中文"}
	for _, opts := range []Options{{}, {StrictWords: true}, everything, {IgnoreCase: true, IgnoreAccents: true, WholeWords: true, Skip: ".文"}} {
		m, each := mustNew(t, keywords, opts), naive(keywords, opts, line)
		text := strings.Repeat(line, 8000)
		var group sync.WaitGroup
		for range 2 {
			group.Go(func() {
				i := 0
				for got := range m.AllString(text) {
					want, shift := each[i%len(each)], i/len(each)*len(line)
					if i++; got != (multi.Match{Pattern: want.Pattern, Start: shift + want.Start, End: shift + want.End}) {
						t.Errorf("%+v: match %d is %v", opts, i, got)
						return
					}
				}
				if i != 8000*len(each) {
					t.Errorf("%+v: %d matches", opts, i)
				}
			})
		}
		group.Wait()
	}
}

func TestSearchesAllocateNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector, which runs the short tests, empties pools")
	}
	text := []byte(strings.Repeat("un re\u0301sumé, ＲＥＳＵＭＥ resume e\u0301\u0323\u0316 ", 100))
	for _, opts := range []Options{{}, everything, {WholeWords: true, Skip: "."}} {
		m := mustNew(t, []string{"resume"}, opts)
		if allocations := testing.AllocsPerRun(10, func() { m.Count(text); m.Find(text) }); allocations > 0 {
			t.Errorf("%+v: %v allocations", opts, allocations)
		}
	}
}

func TestRepeatsCostNothingUnderTheWordRule(t *testing.T) {
	keywords := append(slices.Repeat([]string{"the"}, 2000), "cat")
	m := mustNew(t, keywords, Options{WholeWords: true})
	with := make([]string, len(keywords))
	with[0], with[2000] = "a", "dog"
	got := m.Replace([]byte(strings.Repeat("the other cat ", 1000)), with)
	if string(got) != strings.Repeat("a other dog ", 1000) || m.Pattern(2000) != "cat" || m.overrun.Load() != 0 {
		t.Errorf("got %.30q, after %d occurrences to no purpose", got, m.overrun.Load())
	}
}

func TestAutomatonHandsBack(t *testing.T) {
	var nested []string
	for i := range 40 {
		nested = append(nested, strings.Repeat("a", i+1))
	}
	m, count := mustNew(t, nested, Options{WholeWords: true}), 0
	text := strings.Repeat("a", 5000) + strings.Repeat(" aa", defaultTuning.maxBlock)
	s := m.newSearcher([]byte(text), 0)
	s.search(len(text), func(multi.Match) bool { count++; return true })
	if count != defaultTuning.maxBlock || m.backward.built.Load() == nil || s.crowded != 0 {
		t.Errorf("%d matches, and the automaton keeps %d more bytes", count, s.crowded)
	}
}

// A keyword with an invalid byte has the text checked a chunk at a time, which may end inside a character.
func TestInvalidKeywordInLongText(t *testing.T) {
	m := mustNew(t, []string{"\xb8", "é"}, Options{})
	for shift := range 4 {
		text := strings.Repeat(" ", shift) + strings.Repeat(strings.Repeat("中и", 2000)+"\xb8e\u0301", 5)
		if got := m.CountString(text); got != 10 {
			t.Errorf("shifted by %d: %d matches, want 10", shift, got)
		}
	}
}
