package edit

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/oracle"
)

var alphabets = [][]string{
	{"a"},
	{"a", "b"},
	oracle.Characters("ACGT"),
	oracle.Characters("abcdefghijklmnopqrstuvwxyz #$\x00"),
	oracle.Characters("aбвé世😀\U0010FFFF\uFFFD"),
	{"a", "\xd0", "\xb0", "\xb1", "\xe4", "\xf0", "\x9f", "\xff", "\xed"}, // stray bytes that sometimes join up
	ideographs(700),
}

func ideographs(n int) (characters []string) {
	for i := range n {
		characters = append(characters, string(rune(0x4E00+i)))
	}
	return characters
}

func randomText(r *rand.Rand, alphabet []string, n int) []string {
	text := make([]string, n)
	for i := range text {
		text[i] = alphabet[r.IntN(len(alphabet))]
	}
	return text
}

// mutate returns text after some swaps, and replacements of up to run characters.
func mutate(r *rand.Rand, alphabet, text []string, edits, run int) []string {
	text = slices.Clone(text)
	for range edits {
		i := r.IntN(len(text) + 1)
		if r.IntN(4) == 0 && i+1 < len(text) {
			text[i], text[i+1] = text[i+1], text[i]
			continue
		}
		text = slices.Replace(text, i, min(i+r.IntN(run+1), len(text)), randomText(r, alphabet, r.IntN(run+1))...)
	}
	return text
}

// eachPair calls check with unrelated, similar and shifted pairs of up to about size characters.
func eachPair(rounds, size int, check func(a, b string)) {
	r := rand.New(rand.NewPCG(uint64(rounds), uint64(size)))
	for round := range rounds {
		alphabet := alphabets[round%len(alphabets)]
		a := randomText(r, alphabet, r.IntN(size+1))
		var b []string
		switch r.IntN(4) {
		case 0:
			b = randomText(r, alphabet, r.IntN(size+1))
		case 1:
			b = mutate(r, alphabet, a, r.IntN(30), 1)
		case 2:
			b = mutate(r, alphabet, a, r.IntN(size), 1)
		case 3:
			b = mutate(r, alphabet, a, 3, size/3)
		}
		check(strings.Join(a, ""), strings.Join(b, ""))
	}
}

// checkPair compares everything that rests on the distance with the oracle, on every kernel.
func checkPair(t *testing.T, a, b string) {
	t.Helper()
	x, y := oracle.Characters(a), oracle.Characters(b)
	want := oracle.EditDistance(x, y)
	for _, level := range cpu.Levels() {
		restore := cpu.Use(level)
		q := NewQuery(a)
		got := []int{Distance(a, b), Distance(b, a), SliceDistance(x, y), q.Distance([]byte(b)), q.DistanceString(b)}
		if slices.Min(got) != want || slices.Max(got) != want {
			t.Errorf("%v: distances of %q and %q are %v, want %d", level, a, b, got, want)
		}
		for _, limit := range []int{-1, 0, 3, 7, want / 2, want - 1, want, want + 1, math.MaxInt} {
			check := func(d int, ok bool) {
				if ok != (want <= limit) || ok && d != want || !ok && d != limit+1 {
					t.Errorf("%v: %q and %q within %d: %d, %v; the distance is %d", level, a, b, limit, d, ok, want)
				}
			}
			check(Within(a, b, limit))
			check(SliceWithin(x, y, limit))
			check(q.Within([]byte(b), limit))
		}
		checkScript(t, Script(a, b), want, len(a), len(b), func(s Step) (_, _ []string) {
			return oracle.Characters(a[s.A.Start:s.A.End]), oracle.Characters(b[s.B.Start:s.B.End])
		})
		checkScript(t, SliceScript(x, y), want, len(x), len(y), func(s Step) (_, _ []string) {
			return x[s.A.Start:s.A.End], y[s.B.Start:s.B.End]
		})
		restore()
	}
	if t.Failed() {
		t.FailNow()
	}
}

func checkScript(t *testing.T, steps []Step, distance, endA, endB int, sides func(Step) (a, b []string)) {
	t.Helper()
	var last Step
	cost := 0
	for i, s := range steps {
		a, b := sides(s)
		valid := [...]bool{Keep: slices.Equal(a, b), Substitute: len(a) == len(b), Insert: len(a) == 0, Delete: len(b) == 0}[s.Op]
		if !valid || len(a)+len(b) == 0 || s.A.Start != last.A.End || s.B.Start != last.B.End || i > 0 && s.Op == last.Op {
			t.Errorf("bad step %v after %v", s, last)
		}
		if s.Op != Keep {
			cost += max(len(a), len(b))
		}
		last = s
	}
	if cost != distance || last.A.End != endA || last.B.End != endB {
		t.Errorf("script costs %d and ends with %v, want %d, %d and %d", cost, last, distance, endA, endB)
	}
}

func TestKnownDistances(t *testing.T) {
	for _, c := range []struct {
		a, b       string
		distance   int
		similarity float64
	}{
		{"", "", 0, 1},
		{"LOVE", "MOVIE", 2, 0.6},
		{"é", "", 1, 0},
		{"😀", "a", 1, 0},
		{"\xff", "\xfe", 1, 0},
		{"\xff", "\uFFFD", 1, 0},
		{"é", "\xc3", 1, 0},
		{"xа", "xб", 1, 0.5},
		{"abcde", "бвгдж", 5, 0},
	} {
		if d, s := Distance(c.a, c.b), Similarity(c.a, c.b); d != c.distance || s != c.similarity {
			t.Errorf("%q and %q: distance %d, similarity %v; want %d, %v", c.a, c.b, d, s, c.distance, c.similarity)
		}
		checkPair(t, c.a, c.b)
	}
}

func TestAgainstOracle(t *testing.T) {
	for _, c := range []struct{ rounds, size int }{{1500, 8}, {700, 80}, {200, 300}, {28, 1500}, {7, 4500}} {
		if testing.Short() {
			c.rounds /= 5
		}
		eachPair(c.rounds, c.size, func(a, b string) { checkPair(t, a, b) })
	}
}

func TestLengthsAtBlockAndStripEdges(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, edge := range []int{64, 128, 768, 1024} {
		for n := edge - 1; n <= edge+1; n++ {
			a, b := randomText(r, alphabets[2], n-2), randomText(r, alphabets[2], n-2)
			checkPair(t, "A"+strings.Join(a, "")+"A", "C"+strings.Join(b, "")+"C")
		}
	}
}

// Inputs too long for the oracle widen their band several times. A script is
// its own proof of an upper bound, and the kernels must agree.
func TestLongInputs(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under the race detector and under emulation")
	}
	eachPair(7, 15000, func(a, b string) {
		x, y := []byte(a), []byte(b)
		x, y = x[:min(len(x), 15000)], y[:min(len(y), 15000)]
		want := SliceDistance(x, y)
		for _, level := range cpu.Levels() {
			restore := cpu.Use(level)
			if _, ok := SliceWithin(x, y, want-1); ok {
				t.Errorf("%v: distance is below %d", level, want)
			}
			checkScript(t, SliceScript(x, y), want, len(x), len(y), func(s Step) (_, _ []string) {
				return byteStrings(x[s.A.Start:s.A.End]), byteStrings(y[s.B.Start:s.B.End])
			})
			restore()
		}
	})
}

// byteStrings returns a distinct string for each byte.
func byteStrings(text []byte) (each []string) {
	for _, c := range text {
		each = append(each, string(rune(c)))
	}
	return each
}

func TestBytesAndTable(t *testing.T) {
	eachPair(300, 90, func(a, b string) {
		if got, want := SliceDistance([]byte(a), []byte(b)), oracle.EditDistance([]byte(a), []byte(b)); got != want {
			t.Fatalf("SliceDistance(%q, %q) = %d, want %d", a, b, got, want)
		}
	})
	eachPair(100, 8, func(a, b string) {
		x, y, table := oracle.Characters(a), oracle.Characters(b), Table(a, b)
		for i := range len(x) + 1 {
			for j := range len(y) + 1 {
				if want := oracle.EditDistance(x[:i], y[:j]); table[i][j] != want {
					t.Fatalf("Table(%q, %q)[%d][%d] = %d, want %d", a, b, i, j, table[i][j], want)
				}
			}
		}
	})
}

func TestNaNEqualsNothing(t *testing.T) {
	s := []float64{1, math.NaN(), 2, math.NaN()}
	if d := SliceDistance(s, s); d != 2 {
		t.Errorf("distance %d, want 2", d)
	}
}

func TestShortStringsDoNotAllocate(t *testing.T) {
	for _, pair := range [][2]string{{"ab", "cd"}, {"世😀", "бв"}, {"世😀", "xxxxxxxxxxxxxxxxx"}} {
		a, b := strings.Repeat(pair[0], 32), strings.Repeat(pair[1], 32)
		if n := testing.AllocsPerRun(10, func() { Distance(a, b) }); n != 0 {
			t.Errorf("%q: %v allocations", pair, n)
		}
	}
}

func FuzzDistance(f *testing.F) {
	f.Add("LOVE", "MOVIE", uint8(0))
	f.Add("é\xc3x😀", "\xa9é\xffx", uint8(40))
	f.Fuzz(func(t *testing.T, a, b string, repeats uint8) {
		a, b = strings.Repeat(a, int(repeats)+1), strings.Repeat(b, int(repeats)+1)
		a, b = a[:min(len(a), 1200)], b[:min(len(b), 1200)]
		checkPair(t, a, b)
		checkVariants(t, a[:min(len(a), 200)], b[:min(len(b), 200)])
	})
}
