package infix

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/oracle"
)

func noFold(c rune) rune { return c }

func randomText(r *rand.Rand, alphabet []string, n int) []string {
	text := make([]string, n)
	for i := range text {
		text[i] = alphabet[r.IntN(len(alphabet))]
	}
	return text
}

func collect(run func(yield func(Match) bool)) []Match { return slices.Collect(run) }

// unfiltered runs every tracker over the whole text. The tests of package edit
// hold the trackers to the definition of a match.
func unfiltered(s *Searcher, text string) []Match {
	sc := s.newScan(text, false)
	defer sc.release()
	sc.window = window{wide: true}
	for i := range s.patterns {
		sc.track(i, 0, len(text))
	}
	return collect(func(yield func(Match) bool) { sc.settle(len(text), yield) })
}

func TestFiltersMissNothing(t *testing.T) {
	r, rounds := rand.New(rand.NewPCG(1, 2)), 600
	if testing.Short() {
		rounds = 60
	}
	alphabets := []string{"ab", "ACGT", "abcdefghijklmnopqrstuvwxyzABCXYZ@[`{ \x00", "aAбБвВ世😀\xd0\xb1\xff", strings.Repeat("acgt", 30) + "é"}
	choices := map[string]func(_, _ float64) bool{
		"rare":   func(_, _ float64) bool { return true },
		"common": func(_, _ float64) bool { return false },
		"both":   func(_, _ float64) bool { return r.IntN(2) == 0 },
	}
	for round := range rounds {
		alphabet, size := oracle.Characters(alphabets[round%len(alphabets)]), []int{4, 15, 40, 70, 200, 700}[r.IntN(6)]
		limit, fold := r.IntN(size/(2+r.IntN(8))+1), []func(rune) rune{noFold, unicode.ToUpper}[r.IntN(2)]
		var patterns []string
		var stretches [][]string
		for range 1 + r.IntN(4) {
			// Stray bytes may join up, so there are characters to spare.
			p := randomText(r, alphabet, 2*limit+2+r.IntN(size))
			patterns = append(patterns, strings.Join(p, ""))
			for range 8 {
				near := slices.Clone(p)
				for range limit + r.IntN(2) {
					i := r.IntN(len(near))
					near = slices.Replace(near, i, i+r.IntN(2), randomText(r, alphabet, r.IntN(2))...)
				}
				stretches = append(stretches, near, randomText(r, alphabet, r.IntN(2)*r.IntN(400)))
			}
		}
		r.Shuffle(len(stretches), func(i, j int) { stretches[i], stretches[j] = stretches[j], stretches[i] })
		text := strings.Join(slices.Concat(stretches...), "")

		var want []Match
		for name, choice := range choices {
			s := newSearcher(patterns, limit, fold, choice)
			if want == nil {
				want = unfiltered(s, text)
			}
			if r.IntN(2) == 0 {
				s.maxStep = minStep
			}
			// This makes the common pieces always lose, always win, or take turns with the parts.
			s.partCost *= []float64{0, 1, 10, 1e9}[r.IntN(4)]
			for _, level := range cpu.Levels() {
				restore := cpu.Use(level)
				got, contains := collect(func(yield func(Match) bool) { s.All(text, yield) }), s.Contains(text)
				restore()
				if !slices.Equal(got, want) || contains != (len(want) > 0) {
					t.Fatalf("round %d, %s, %v: %q within %d: %v and\n got %v\nwant %v", round, name, level, patterns, limit, contains, got, want)
				}
			}
		}
	}
}

func TestDenseMatchesAreSettledEarly(t *testing.T) {
	var patterns []string
	for c := 'b'; c <= 'z'; c++ {
		patterns = append(patterns, "aaaa"+string(c))
	}
	s, text := newSearcher(patterns, 1, noFold, func(_, _ float64) bool { return true }), strings.Repeat("a", 20_000)
	sc, want := s.newScan(text, false), unfiltered(s, text)
	if got := collect(sc.run); !slices.Equal(got, want) || cap(sc.found) > 4*sortBatch {
		t.Errorf("%d matches with room for %d to wait, want %d", len(got), cap(sc.found), len(want))
	}
}

func TestTheTextChoosesTheFilter(t *testing.T) {
	r, digits := rand.New(rand.NewPCG(7, 8)), oracle.Characters("0123456789")
	var numbers []string
	for range 20 {
		numbers = append(numbers, strings.Join(randomText(r, digits, 7), ""))
	}
	for text, byParts := range map[string]bool{
		strings.Repeat("a novel with 1 number in it. ", 500): false,
		strings.Join(randomText(r, digits, 15_000), ""):      true,
	} {
		sc := New(numbers, 3, noFold).newScan(text, false)
		if collect(sc.run); sc.choice.byParts != byParts {
			t.Errorf("%.20q: by parts is %v", text, !byParts)
		}
	}
}

func TestSideEditsAgainstOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 20_000 {
		both, length, limit := []byte(strings.Join(randomText(r, []string{"\x00", "\x80", "\x81"}, 24), "")), r.IntN(sideLength+1), r.IntN(3)
		side, text := both[:length], both[8:]
		want := limit + 1
		for end := range sideReach + 1 {
			want = min(want, oracle.EditDistance(side, text[:end]))
		}
		if got := sideEdits(load(both), uint8(length), load(text), load(text[8:]), limit); got != want {
			t.Fatalf("%q at the start of %q within %d: %d, want %d", side, text, limit, got, want)
		}
	}
}

// A piece that many patterns share would have them all checked wherever it occurs.
func TestPiecesAvoidWhatPatternsShare(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	letters, bases := oracle.Characters("abcdefghijklmnopqrstuvwxyz"), oracle.Characters("ACGT")
	for _, c := range []struct {
		start, ending string
		alphabet      []string
		length, limit int
	}{
		{"", "@example.com", letters, 24, 1},
		{"", "@example.com", letters, 8, 1},
		{"", ".com", letters, 6, 1},
		{"https://cdn.example.com/assets/", "/index.html", letters, 12, 2},
		{"", strings.Join(randomText(r, bases, 60), ""), bases, 40, 2},
		{"", "", bases, 100, 2},
	} {
		patterns := make([]string, 2000)
		for i := range patterns {
			patterns[i] = c.start + strings.Join(randomText(r, c.alphabet, c.length), "") + c.ending
		}
		s, most := New(patterns, c.limit, noFold), int32(0)
		for i, p := range patterns[:200] {
			near := oracle.Characters(p)
			for range c.limit {
				at := r.IntN(len(near))
				near = slices.Replace(near, at, at+r.IntN(2), "#"[:r.IntN(2)])
			}
			if text := strings.Join(near, ""); !s.Contains(text) {
				t.Fatalf("pattern %d, %q, is not found in %q", i, p, text)
			}
		}
		for piece, end := range s.rare.starts[1:] {
			most = max(most, end-s.rare.starts[piece])
		}
		if most > 20 || len(s.parted) > len(patterns)/500 {
			t.Errorf("patterns like %q: %d share a piece, and %d have none", patterns[0], most, len(s.parted))
		}
	}
}
