package classic

import (
	"errors"
	"io"
	"iter"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/strand/strand/internal/oracle"
	"github.com/strand/strand/polyhash"
)

// colliding gives a third of all windows the hash of the pattern.
var colliding, _ = polyhash.NewExplicit(2, 3)

func searchers(pattern string) map[string]Searcher {
	return map[string]Searcher{
		"brute force":           NewBruteForce(pattern),
		"KMP":                   NewKMP(pattern),
		"automaton":             NewAutomaton(pattern),
		"Z":                     NewZ(pattern),
		"Rabin-Karp":            NewRabinKarp(pattern),
		"Rabin-Karp, colliding": newRabinKarp(colliding, pattern),
		"Boyer-Moore":           NewBoyerMoore(pattern),
	}
}

func occurrences(text, pattern string) (starts []int) {
	for i := range len(text) + 1 {
		if strings.HasPrefix(text[i:], pattern) {
			starts = append(starts, i)
		}
	}
	return starts
}

func check(t *testing.T, all map[string]Searcher, text, pattern string, want []int) {
	for name, s := range all {
		if got := slices.Collect(s.Overlapping([]byte(text))); !slices.Equal(got, want) {
			t.Fatalf("%s: %q in %q at %v, want %v", name, pattern, text, got, want)
		}
		if got := s.Index([]byte(text)); got != strings.Index(text, pattern) {
			t.Fatalf("%s: Index of %q in %q = %d", name, pattern, text, got)
		}
	}
}

func TestKnownAnswers(t *testing.T) {
	var everyByte []byte
	for b := range 256 {
		everyByte = append(everyByte, byte(b))
	}
	for _, c := range []struct {
		pattern, text string
		want          []int
	}{
		{"ABC", "ABABCBABC", []int{2, 6}},
		{"ABC", "ABCABABCA", []int{0, 5}},
		{"ATT", "HATTIVATTI", []int{1, 6}},
		{"ABRA", "ABACADABRAC", []int{6}},
		{"ABRA", "ABACADABRBC", nil},
		{"ABABAC", "BCBAABACAABABACAA", []int{9}},
		{"a", "a#a$a\x00a", []int{0, 2, 4, 6}},
		{"", "é", []int{0, 1, 2}},
		{string(everyByte), "\xff" + string(everyByte) + string(everyByte), []int{1, 257}},
	} {
		check(t, searchers(c.pattern), c.text, c.pattern, c.want)
	}
}

func TestEveryShortString(t *testing.T) {
	texts := slices.AppendSeq([]string{oracle.Fibonacci(100), oracle.ThueMorse(100)}, oracle.EveryString("ab", 9))
	texts = append(texts, strings.Join(texts, ""), strings.Join(texts, "c"))
	for pattern := range oracle.EveryString("ab", 6) {
		all := searchers(pattern)
		for _, text := range texts {
			check(t, all, text, pattern, occurrences(text, pattern))
		}
	}
}

func FuzzSearchers(f *testing.F) {
	f.Add(oracle.Fibonacci(300), oracle.Fibonacci(21))
	f.Add("\x00\x00\xff\x00\x00\x00", "\x00\x00")
	f.Fuzz(func(t *testing.T, text, pattern string) {
		text += pattern + pattern[len(pattern)/2:] + pattern
		check(t, searchers(pattern), text, pattern, occurrences(text, pattern))
	})
}

// A quadratic searcher would not finish.
func TestEqualLetters(t *testing.T) {
	text := strings.Repeat("a", 1<<19)
	half := text[:len(text)/2]
	for pattern, want := range map[string]int{half: len(half) + 1, half + "b": 0, "b" + half: 0} {
		for name, s := range searchers(pattern) {
			if name == "brute force" || name == "Rabin-Karp, colliding" {
				continue
			}
			if got := len(slices.Collect(s.OverlappingString(text))); got != want {
				t.Errorf("%s found %d, want %d", name, got, want)
			}
		}
	}
}

func TestGoodSuffixShiftsAreLeast(t *testing.T) {
	for p := range oracle.EveryString("abc", 7) {
		p += "a"
		for matched, got := range goodSuffixShifts(p) {
			suits := func(shift int) bool {
				for i := max(len(p)-matched, shift); i < len(p); i++ {
					if p[i-shift] != p[i] {
						return false
					}
				}
				i := len(p) - matched - 1
				return i < shift || p[i-shift] != p[i]
			}
			want := 1
			for !suits(want) {
				want++
			}
			if got != want {
				t.Fatalf("%q after %d bytes: shift %d, want %d", p, matched, got, want)
			}
		}
	}
}

func TestScan(t *testing.T) {
	text, broken := oracle.Fibonacci(70_000), errors.New("broken")
	for _, pattern := range []string{"", "a", "abaaba", text[:40_000], "bb"} {
		for _, scan := range []func(io.Reader) iter.Seq2[int, error]{NewKMP(pattern).ScanOverlapping, NewAutomaton(pattern).ScanOverlapping} {
			for r, wantErr := range map[io.Reader]error{
				iotest.OneByteReader(strings.NewReader(text)):                     nil,
				iotest.DataErrReader(strings.NewReader(text)):                     nil,
				io.MultiReader(strings.NewReader(text), iotest.ErrReader(broken)): broken,
			} {
				var got []int
				var gotErr error
				for offset, err := range scan(r) {
					if gotErr = err; err == nil {
						got = append(got, offset)
					}
				}
				if !slices.Equal(got, occurrences(text, pattern)) || !errors.Is(gotErr, wantErr) {
					t.Errorf("%.10q from %T: %d offsets, error %v", pattern, r, len(got), gotErr)
				}
			}
			r := strings.NewReader(text)
			for _, err := range scan(r) {
				if err == nil {
					break
				}
			}
			if len(pattern) < 2 && r.Len() == 0 {
				t.Errorf("%q: ScanOverlapping read on after the loop ended", pattern)
			}
		}
	}
}

func FuzzRabinKarpSet(f *testing.F) {
	f.Add(oracle.Fibonacci(200), "aba,a,baa,aba,abaaba,aab,bb")
	f.Add("aaaaaa", "aaa,aaaaaaa,aaaaaa,aaa")
	f.Add("", "a,")
	f.Fuzz(func(t *testing.T, text, list string) {
		patterns := strings.Split(list, ",")
		var want []Match
		for i, p := range patterns {
			for _, start := range occurrences(text, p) {
				want = append(want, Match{i, start, start + len(p)})
			}
		}
		slices.SortFunc(want, func(a, b Match) int {
			return slices.Compare([]int{a.Start, a.End, a.Pattern}, []int{b.Start, b.End, b.Pattern})
		})
		for _, h := range []*polyhash.Hasher{polyhash.New(), colliding} {
			set, err := newRabinKarpSet(h, patterns)
			if (err != nil) != slices.Contains(patterns, "") {
				t.Fatalf("%q: error %v", patterns, err)
			}
			if err != nil {
				return
			}
			if got := slices.Collect(set.Overlapping([]byte(text))); !slices.Equal(got, want) {
				t.Fatalf("%q in %q: %v, want %v", patterns, text, got, want)
			}
		}
	})
}
