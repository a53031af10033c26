package edit

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"

	"github.com/strand/strand/internal/oracle"
)

func equalUnder(fold Fold, a, b string) bool {
	folds := fold == FoldUnicode || fold == FoldASCII && len(a)+len(b) == 2
	return a == b || folds && utf8.ValidString(a) && utf8.ValidString(b) && strings.EqualFold(a, b)
}

// naiveNext returns the first match in text, in characters, as All defines it.
func naiveNext(pattern, text []string, opts Options) (best Match, ok bool) {
	type cell struct{ distance, start int }
	column := make([]cell, len(pattern)+1)
	for i := range column {
		column[i].distance = i
	}
	best.Distance = opts.Limit + 1
	for j := 0; j < len(text) && (!ok || j < best.End+opts.Limit); j++ {
		diagonal := column[0]
		column[0].start = j + 1
		for i := range pattern {
			if equalUnder(opts.Fold, pattern[i], text[j]) {
				diagonal.distance--
			}
			c := slices.MinFunc([]cell{diagonal, column[i], column[i+1]}, func(a, b cell) int {
				return (a.distance-b.distance)*(len(text)+1) + b.start - a.start
			})
			diagonal, column[i+1] = column[i+1], cell{c.distance + 1, c.start}
		}
		if c := column[len(pattern)]; c.distance < best.Distance {
			best, ok = Match{Start: c.start, End: j + 1, Distance: c.distance}, true
		}
	}
	return best, ok
}

func naiveSearch(patterns []string, text string, opts Options) (kept []Match) {
	var all []Match
	for i, p := range patterns {
		rest, offset := oracle.Characters(text), 0
		for {
			m, ok := naiveNext(oracle.Characters(p), rest, opts)
			if !ok {
				break
			}
			start, end := offset+len(strings.Join(rest[:m.Start], "")), offset+len(strings.Join(rest[:m.End], ""))
			all, rest, offset = append(all, Match{Pattern: i, Start: start, End: end, Distance: m.Distance}), rest[m.End:], end
		}
	}
	slices.SortFunc(all, func(a, b Match) int {
		return cmp.Or(a.Start-b.Start, a.Distance-b.Distance, b.End-a.End, a.Pattern-b.Pattern)
	})
	for _, m := range all {
		if len(kept) == 0 || m.Start >= kept[len(kept)-1].End {
			kept = append(kept, m)
		}
	}
	return kept
}

func checkSearch(t *testing.T, patterns []string, text string, opts Options) {
	t.Helper()
	s, err := NewSearcher(patterns, opts)
	if short := slices.ContainsFunc(patterns, func(p string) bool { return utf8.RuneCountInString(p) <= opts.Limit }); short != (err != nil) {
		t.Fatalf("NewSearcher(%q, %v): error %v", patterns, opts, err)
	} else if short {
		return
	}
	want := naiveSearch(patterns, text, opts)
	if s.Contains([]byte(text)) != (len(want) > 0) {
		t.Fatalf("%q in %q, %v: Contains disagrees with %v", patterns, text, opts, want)
	}
	for range s.AllString(text) {
		break // must leave nothing behind for the next search
	}
	if got := slices.Collect(s.All([]byte(text))); !slices.Equal(got, want) {
		t.Fatalf("%q in %q, %v:\n got %v\nwant %v", patterns, text, opts, got, want)
	}
}

func TestSearchAgainstOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	kinds := append([][]string{oracle.Characters("kK\u212AsſσςΣİiéÉ")}, alphabets...)
	for round := range 1500 {
		alphabet, size := kinds[round%len(kinds)], 12
		if round%37 == 0 {
			size = 200
		}
		var patterns, text []string
		for range 1 + r.IntN(4) {
			p := randomText(r, alphabet, 2+r.IntN(size))
			patterns = append(patterns, strings.Join(p, ""))
			for range r.IntN(4) {
				text = slices.Concat(text, randomText(r, alphabet, r.IntN(2)*r.IntN(60)), mutate(r, alphabet, p, r.IntN(4), 1))
			}
		}
		checkSearch(t, patterns, strings.Join(text, ""), Options{Limit: r.IntN(size / 3), Fold: Fold(r.IntN(3))})
	}
}

// Long patterns keep up only some of their blocks, and long texts take several windows.
func TestLongSearchesAgainstOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for round := range 14 {
		if testing.Short() && round%4 != 2 {
			continue
		}
		alphabet := alphabets[round%len(alphabets)]
		pattern, limit := randomText(r, alphabet, 100+r.IntN(300)), r.IntN(1+round*6)
		var text []string
		for range 3 {
			text = slices.Concat(text, randomText(r, alphabet, r.IntN(300)), mutate(r, alphabet, pattern, r.IntN(1+limit), 1))
		}
		checkSearch(t, []string{strings.Join(pattern, "")}, strings.Join(text, ""), Options{Limit: limit})
	}
}

func TestOverlappingPatterns(t *testing.T) {
	s, err := NewSearcher([]string{"bat", "car", "cat", "cat", "cats"}, Options{Limit: 1})
	if err != nil {
		t.Fatal(err)
	}
	want := []Match{{Pattern: 2, Start: 0, End: 3}, {Pattern: 4, Start: 4, End: 8}}
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for range 200 {
				if got := slices.Collect(s.AllString("cat cats")); !slices.Equal(got, want) {
					t.Errorf("got %v, want %v", got, want)
					return
				}
			}
		})
	}
	group.Wait()
}

func TestSearcherErrors(t *testing.T) {
	for want, opts := range map[string]Options{"pattern 1": {Limit: 2}, "negative": {Limit: -1}, "Fold": {Fold: 9}} {
		if _, err := NewSearcher([]string{"long", "éé"}, opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: error %v, want one with %q", opts, err, want)
		}
	}
	checkSearch(t, nil, "no patterns", Options{})
}

func FuzzSearcher(f *testing.F) {
	f.Add("needle,hay", "a neadle in a HAYstack", uint8(1), uint8(1))
	f.Add("ſé\xff", "SÉ\xfe s\xc3", uint8(2), uint8(2))
	f.Fuzz(func(t *testing.T, list, text string, limit, fold uint8) {
		patterns := strings.Split(list[:min(len(list), 200)], ",")
		checkSearch(t, patterns, text[:min(len(text), 500)], Options{Limit: int(limit % 8), Fold: Fold(fold % 3)})
	})
}
