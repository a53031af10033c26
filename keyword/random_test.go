package keyword

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/oracle"
	"github.com/strand/strand/multi"
)

// Each alphabet has a few characters that act on one another.
var alphabets = [][]string{
	{"a", "b", "A", " ", ".", "\n"},
	{"s", "S", "ß", "ẞ", "ſ", "ﬆ", "t", ".", " "},
	{"e", "é", "É", "ê", "ệ", "\u0301", "\u0302", "\u0323", "\u0316", " ", "."},
	{"k", "K", "\u212a", ";", "\u037e", "`", "\u1fef", "\u0301", " "},
	{"하", "한", "\u1112", "\u1161", "\u11ab", "a", "."},
	{"か", "が", "カ", "ｶ", "ﾞ", "\u3099", "ー", "我", "a", "Ａ", "．", "＿"},
	{"a", "\xc3", "\xa9", "é", "\xe4", "\xb8", "中", ".", "\xc0", "\u0301", "\ufffd"},
	{"ι", "ΐ", "Ϊ", "\u0301", "\u0308", "α", "ᾳ", "\u0345", "İ", "i", "I", "\u0307"},
	{"ก", "\u0e34", "\u0e38", "\u0e48", "a", "❤", "\ufe0f", "😀", "\u200b"},
	{"=", "≠", "\u0338", "a", "\u2adc", "क", "\u0958", "\u093c", "\u0344", "\U0001d15e", "\U0001d165"},
}

func randomOptions(r *rand.Rand, alphabet []string) Options {
	on := func() bool { return r.IntN(3) == 0 }
	opts := Options{Kind: multi.Kind(r.IntN(3)), Fold: multi.Fold(r.IntN(3)), StrictWords: on()}
	if !on() {
		opts.IgnoreCase, opts.IgnoreAccents, opts.IgnoreWidth, opts.WholeWords = on(), on(), on(), on()
		opts.Skip = []string{"", "", ".", ". \u200b=", strings.ToValidUTF8(alphabet[r.IntN(len(alphabet))], "")}[r.IntN(5)]
	}
	return opts
}

func randomText(r *rand.Rand, alphabet []string, length int) string {
	var text strings.Builder
	for range length {
		text.WriteString(alphabet[r.IntN(len(alphabet))])
	}
	return text.String()
}

var tunings = []tuning{
	defaultTuning,
	{firstBlock: 1, maxBlock: 1, budget: 8},
	{firstBlock: 2, maxBlock: 16, budget: 0, maxHeld: 8},
}

func TestAgainstOracle(t *testing.T) {
	rounds := 3000
	if testing.Short() {
		rounds = 300
	}
	found := 0
	for seed := range uint64(rounds) {
		r := rand.New(rand.NewPCG(seed, 1))
		alphabet := slices.Clone(alphabets[r.IntN(len(alphabets))])
		opts := randomOptions(r, alphabet)
		r.Shuffle(len(alphabet), func(i, j int) { alphabet[i], alphabet[j] = alphabet[j], alphabet[i] })
		alphabet = alphabet[:2+r.IntN(len(alphabet)-1)]
		var keywords []string
		for letters, n := alphabet[:1+r.IntN(len(alphabet))], 1+r.IntN(6); n > 0; n-- {
			if keyword := randomText(r, letters, 1+r.IntN(3)); opts.key(keyword) != "" {
				keywords = append(keywords, keyword)
			}
		}
		if len(keywords) > 0 && r.IntN(20) == 0 {
			keywords = slices.Insert(keywords, r.IntN(len(keywords)), slices.Repeat(keywords[:1], 16)...)
		}
		found += checkEveryWay(t, keywords, opts, randomText(r, alphabet, r.IntN(15)), 1+r.IntN(4))
	}
	if found < rounds {
		t.Errorf("only %d matches in %d rounds", found, rounds)
	}
}

func TestRareCuts(t *testing.T) {
	checkEveryWay(t, []string{"İ"}, Options{IgnoreCase: true}, "I\u0345\u0307", 1)
	checkEveryWay(t, []string{"\xb8", "\xb8\xb8\xb8"}, Options{Kind: multi.Overlapping, Skip: "."}, "\xb8.\xb8...\xb8.\xb8", 4)
}

func FuzzAgainstOracle(f *testing.F) {
	f.Add("ss s é", "Straße e\u0301\u0323", uint8(0xff), uint8(1))
	f.Fuzz(func(t *testing.T, list, text string, switches, kind uint8) {
		opts := Options{Kind: multi.Kind(kind % 3), Fold: multi.Fold(kind / 3 % 3), Skip: []string{"", ". "}[switches>>7]}
		for i, on := range opts.switches() {
			*on = switches>>i&1 != 0
		}
		if len(list) > 24 || len(text) > 24 || strings.ContainsAny(list+text, "\x01\x02") { // the oracle marks invalid bytes with these
			t.Skip()
		}
		checkEveryWay(t, slices.DeleteFunc(strings.Fields(list), func(k string) bool { return opts.key(k) == "" }), opts, text, 1)
	})
}

func bracket(dst []byte, match multi.Match, matched []byte) []byte {
	return fmt.Appendf(dst, "<%v %s>", match, matched)
}

// checkEveryWay compares each call with the oracle, and returns the number of matches.
func checkEveryWay(t *testing.T, keywords []string, opts Options, text string, piece int) int {
	t.Helper()
	if slices.ContainsFunc(append([]string{text}, keywords...), opts.recomposes) {
		return 0
	}
	want := naive(keywords, opts, text)
	// Padding brings the text within reach of the loops for long ones.
	padded := text + strings.Repeat("\x00", 150)
	for i, tune := range tunings {
		fail := func(call string, got, want any) {
			t.Helper()
			t.Fatalf("%s of %+q in %+q, %+v, tuning %d, pieces of %d:\ngot  %+v\nwant %+v", call, keywords, text, opts, i, piece, got, want)
		}
		restore := cpu.Use(cpu.Levels()[min(i^1, len(cpu.Levels())-1)])
		m := mustNew(t, keywords, opts)
		m.tuning = tune
		if got, ok := m.FindString(text); ok != (want != nil) || ok && got != want[0] {
			fail("Find", got, want)
		}
		if s := (searcher{Matcher: m, source: []byte(text), block: m.table.NewText()}); m.multiChooses { // only a calm Text gets here in Find
			if got, ok := s.findUnchanged(); ok && (want == nil || got != want[0]) || want != nil && want[0].Start < s.next {
				fail("findUnchanged", got, want)
			}
			s.block.Free()
		}
		m.sawLookalike.Store(false)
		if got := slices.Collect(m.AllString(text)); !slices.Equal(got, want) {
			fail("All", got, want)
		}
		if got := slices.Collect(m.AllString(padded)); !slices.Equal(got, want) && !strings.Contains(strings.Join(keywords, ""), "\x00") {
			fail("All, padded,", got, want)
		}
		for first := range m.All([]byte(text)) {
			if first != want[0] {
				fail("All, stopped early,", first, want[0])
			}
			break
		}
		for first, err := range m.Scan(oracle.InPieces(text, piece)) {
			if err != nil || first != want[0] {
				fail("Scan, stopped early,", first, want[0])
			}
			break
		}
		var scanned []multi.Match
		for match, err := range m.Scan(oracle.InPieces(text, piece)) {
			if scanned = append(scanned, match); err != nil {
				t.Fatal(err)
			}
		}
		if !slices.Equal(scanned, want) {
			fail("Scan", scanned, want)
		}
		replaced := string(m.ReplaceFunc([]byte(text), bracket))
		if spliced := naiveReplace(text, want); replaced != spliced {
			fail("Replace", replaced, spliced)
		}
		if got := m.ReplaceStringFunc(text, func(dst []byte, match multi.Match, matched string) []byte {
			return bracket(dst, match, []byte(matched))
		}); got != replaced {
			fail("ReplaceStringFunc", got, replaced)
		}
		var out bytes.Buffer
		if _, err := m.CopyFunc(&out, oracle.InPieces(text, piece), bracket); err != nil || out.String() != replaced {
			fail("Copy", &out, replaced)
		}
		out.Reset()
		w := m.NewWriterFunc(&out, bracket)
		for part := range slices.Chunk([]byte(text), piece+i) {
			if i > 0 && len(w.st.source)%3 == 0 {
				w.st.credit = -maxCredit // as after kilobytes of a keyword's beginning
			} else {
				w.st.credit = maxCredit
			}
			mustWrite(t, w, string(part))
		}
		if err := w.Close(); err != nil || out.String() != replaced {
			fail("Writer", &out, replaced)
		}
		restore()
	}
	return len(want)
}

// naiveReplace brackets the matches in text, with those that overlap joined.
func naiveReplace(text string, matches []multi.Match) string {
	var out []byte
	done := 0
	for len(matches) > 0 {
		union := matches[0]
		for ; len(matches) > 0 && matches[0].Start < union.End; matches = matches[1:] {
			if matches[0].Start == union.Start && matches[0].End > union.End {
				union.Pattern = matches[0].Pattern
			}
			union.End = max(union.End, matches[0].End)
		}
		out, done = bracket(append(out, text[done:union.Start]...), union, []byte(text[union.Start:union.End])), union.End
	}
	return string(out) + text[done:]
}

func mustNew(tb testing.TB, keywords []string, opts Options) *Matcher {
	tb.Helper()
	m, err := New(keywords, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func mustWrite(tb testing.TB, w *Writer, text string) {
	tb.Helper()
	if n, err := w.WriteString(text); n != len(text) || err != nil {
		tb.Fatalf("wrote %d of %d bytes: %v", n, len(text), err)
	}
}
