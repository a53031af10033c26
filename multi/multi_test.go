package multi

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"unicode"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/engine"
	"github.com/strand/strand/multi/internal/plan"
	"github.com/strand/strand/multi/internal/raw"
)

func mustNew(tb testing.TB, patterns []string, opts Options) *Matcher {
	tb.Helper()
	m, err := New(patterns, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestKnownAnswers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		patterns, text string
		opts           Options
		want           []Match
	}{
		{"phonebook,the phone", "the phonebook", Options{WholeWords: true}, []Match{{0, 4, 13}}},
		{"a", "éa", Options{WholeWords: true}, nil},
		{"e", "e\u0301 _e e1 e", Options{WholeWords: true}, []Match{{0, 10, 11}}},
		{"aa", "aaa", Options{}, []Match{{0, 0, 2}}},
		{"abcd,bc", "abcd", Options{Kind: LeftmostFirst}, []Match{{0, 0, 4}}},
		{"sam,samwise", "samwise", Options{Kind: LeftmostFirst}, []Match{{0, 0, 3}}},
		{"sam,samwise", "samwise", Options{Kind: LeftmostFirst, WholeWords: true}, []Match{{1, 0, 7}}},
		{"b,c,abd", "abc", Options{}, []Match{{0, 1, 2}, {1, 2, 3}}},
		{"npm,npm_", "npm_token", Options{Kind: Overlapping}, []Match{{0, 0, 3}, {1, 0, 4}}},
		{"abc,def,abcdef", "abcdef", Options{Kind: Overlapping, Fold: FoldASCII}, []Match{{0, 0, 3}, {2, 0, 6}, {1, 3, 6}}},
		{"a,A,a", "a", Options{Kind: Overlapping, Fold: FoldASCII}, []Match{{0, 0, 1}, {1, 0, 1}, {2, 0, 1}}},
		{"key", "İKEY", Options{Fold: FoldUnicode}, []Match{{0, 2, 5}}},
		{"key", "\u212Aey key", Options{Fold: FoldUnicode}, []Match{{0, 0, 5}, {0, 6, 9}}},
		{"ΟΔΟΣ", "οδος οδοσ", Options{Fold: FoldUnicode}, []Match{{0, 0, 8}, {0, 9, 17}}},
		{"\xff,\xa9", "\xfe\uFFFDé\xff", Options{Fold: FoldUnicode}, []Match{{0, 6, 7}}},
		{"\xc3,\x89,é", "éÉ", Options{Fold: FoldUnicode}, []Match{{2, 0, 2}, {2, 2, 4}}},
		{"a", "", Options{}, nil},
	} {
		for _, e := range variants() {
			if err := checkCalls(e.build(strings.Split(c.patterns, ","), c.opts), []byte(c.text), c.want, rng); err != nil {
				t.Errorf("%s: %q in %q, %+v: %v", e.name, c.patterns, c.text, c.opts, err)
			}
		}
	}
}

func TestNewRefuses(t *testing.T) {
	for _, c := range []struct {
		patterns []string
		opts     Options
		want     string
	}{
		{[]string{"a", "b", ""}, Options{}, "pattern 2 is empty"},
		{nil, Options{Kind: 3}, "unknown Kind"},
		{nil, Options{Fold: -1}, "unknown Fold"},
	} {
		if _, err := New(c.patterns, c.opts); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("New(%q, %+v): %v, want %q", c.patterns, c.opts, err, c.want)
		}
	}
	tooMany := slices.Repeat([]string{strings.Repeat("x", 1<<16)}, maxPatternBytes>>16+1)
	if _, err := New(tooMany, Options{}); !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "pattern bytes limit") {
		t.Errorf("over the limit: %v", err)
	}
}

func TestStoppingEarly(t *testing.T) {
	for _, e := range variants() {
		m, text, calls := e.build([]string{"a", "aa"}, Options{Kind: Overlapping}), strings.Repeat("a", 5000), 0
		m.AllString(text)(func(Match) bool { calls++; return calls < 700 })
		m.Scan(strings.NewReader(text))(func(Match, error) bool { calls++; return calls < 1400 })
		if first, _ := m.FindString(text); calls != 1400 || first != (Match{0, 0, 1}) {
			t.Errorf("%s: %d calls, and the first match is %v", e.name, calls, first)
		}
	}
}

func TestNoPatterns(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	matchers := []*Matcher{new(Matcher)}
	for _, opts := range everyOptions() {
		matchers = append(matchers, mustNew(t, nil, opts))
	}
	for _, m := range matchers {
		if err := checkCalls(m, []byte("some text"), nil, rng); err != nil || m.Len() != 0 || m.Size() > 4096 {
			t.Errorf("%+v: %v, Len = %d, Size = %d", m.Options(), err, m.Len(), m.Size())
		}
	}
}

func TestEveryCasedCharacter(t *testing.T) {
	var cased []string
	for r := range rune(0x20000) {
		if unicode.SimpleFold(r) != r {
			cased = append(cased, string(r))
		}
	}
	text, opts := strings.Join(cased, ""), Options{Kind: Overlapping, Fold: FoldUnicode}
	for patterns := range slices.Chunk(cased[:rounds(len(cased))], 500) {
		want := naive(patterns, opts, text)
		for _, level := range cpu.Levels() {
			restore := cpu.Use(level)
			if got := slices.Collect(mustNew(t, patterns, opts).AllString(text)); !slices.Equal(got, want) {
				t.Errorf("%v: wrong matches for %q to %q", level, patterns[0], patterns[len(patterns)-1])
			}
			restore()
		}
	}
}

// The folding kernels read around the text, where the other half of a character may lie.
func TestFoldingIgnoresSurroundings(t *testing.T) {
	whole := []byte(strings.Repeat("РЯſ\u212A", 20))
	patterns, opts := []string{"р", "я", "s", "k", "\xd0", "\xd1", "\xa0", "\x80", "\xc5", "\xe2\x84"}, Options{Kind: Overlapping, Fold: FoldUnicode}
	for _, level := range cpu.Levels() {
		restore := cpu.Use(level)
		m := mustNew(t, patterns, opts)
		restore()
		for from := range 70 {
			for size := range 20 {
				text := whole[from:][:size]
				if got, want := slices.Collect(m.All(text)), naive(patterns, opts, string(text)); !slices.Equal(got, want) {
					t.Fatalf("%v, %q: %v, want %v", level, text, got, want)
				}
			}
		}
	}
}

// These are quadratic for a search that restarts or that verifies every
// candidate, and would then not end within the test's time.
func TestHardInputs(t *testing.T) {
	n := rounds(1 << 21)
	text, run := strings.Repeat("a", n), strings.Repeat("a", n/8)
	var nested []string
	for i := range 2000 {
		nested = append(nested, run[:i+1])
	}
	for _, opts := range everyOptions() {
		for _, c := range []struct {
			patterns []string
			want     int
		}{
			{[]string{"a", run + "b"}, n},
			{[]string{"b" + run, "a"}, n},
			{[]string{run + "b" + run}, 0},
		} {
			if got := mustNew(t, c.patterns, opts).CountString(text); got != c.want*raw.Bit(!opts.WholeWords) {
				t.Errorf("%+v: Count = %d, want %d", opts, got, c.want)
			}
		}
		if opts.WholeWords {
			if got := mustNew(t, nested, opts).CountString(strings.Repeat(run[:2000]+" ", n/2000)); got != n/2000 {
				t.Errorf("%+v: Count of nested words = %d, want %d", opts, got, n/2000)
			}
		}
	}
}

func TestLargeSets(t *testing.T) {
	numbers := make([]string, rounds(1_000_000))
	for i := range numbers {
		numbers[i] = strconv.Itoa(i)
	}
	m := mustNew(t, numbers, Options{WholeWords: true})
	i := 0
	for x := range m.AllString(strings.Join(numbers, "\n")) {
		if x.Pattern != i || m.Pattern(i) != numbers[i] {
			t.Fatalf("match %d is %v", i, x)
		}
		i++
	}
	if i != len(numbers) {
		t.Errorf("%d matches, want %d", i, len(numbers))
	}
}

func TestSize(t *testing.T) {
	mixed := strings.Repeat("sKaB", 15)
	m := mustNew(t, []string{mixed}, Options{Fold: FoldUnicode})
	if m.Size() > 64<<10 || !m.ContainsString(strings.ToLower(mixed)) {
		t.Errorf("60 folded letters take %d bytes, or are not found", m.Size())
	}
	rng := rand.New(rand.NewPCG(1, 2))
	patterns := make([]string, 20_000)
	for i := range patterns {
		patterns[i] = randomString(rng, alphabets[len(alphabets)-1], 20)
	}
	m = mustNew(t, patterns, Options{Kind: Overlapping})
	before := m.Size()
	m.Prepare()
	if grown, most := m.Size()-before, 2*(1<<20+14*20*len(patterns)); before < 20*len(patterns) || grown <= 0 || grown > most {
		t.Errorf("Size is %d and grows by %d, want at most %d", before, grown, most)
	}
}

func TestEqualPatternsInALargeSet(t *testing.T) {
	var patterns []string
	for i := range 2 * 20_001 {
		patterns = append(patterns, fmt.Sprintf("user%d@example.com", i%20_001))
	}
	for _, opts := range everyOptions() {
		if opts.Fold == FoldASCII || opts.WholeWords {
			continue
		}
		m := mustNew(t, patterns, opts)
		for i := 0; i <= 20_000; i += 16 {
			want := []Match{{i, 0, len(patterns[i])}, {i + 20_001, 0, len(patterns[i])}}[:1+raw.Bit(opts.Kind == Overlapping)]
			if got := slices.Collect(m.AllString(patterns[i] + strings.Repeat(" ", i%3*400))); !slices.Equal(got, want) {
				t.Fatalf("%+v: %s gives %v, want %v", opts, patterns[i], got, want)
			}
		}
	}
}

// Size shows whether the automaton, which takes long to build, has been.
func TestShortTextsNeverBuildALargeAutomaton(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var patterns []string
	for range 20_000 {
		patterns = append(patterns, fmt.Sprintf("%016x%016x", rng.Uint64(), rng.Uint64()))
	}
	for n := 8; n <= 64; n++ {
		patterns = append(patterns, strings.Repeat("0", n))
	}
	patterns = append(patterns, slices.Repeat(patterns[:1], 2000)...)
	m, zeros := mustNew(t, patterns, Options{}), strings.Repeat("0", 128)
	size := m.Size()
	for range rounds(2000) {
		if m.CountString(zeros) != 2 || !m.ContainsString(zeros) || m.CountString("sum "+patterns[0]) != 1 || m.Size() != size {
			t.Fatalf("wrong counts, or Size went from %d to %d", size, m.Size())
		}
	}
	if got := m.CountString(strings.Repeat(zeros, 4000)); got != 8000 || m.Size() == size {
		t.Errorf("a long text has %d matches, and Size went from %d to %d", got, size, m.Size())
	}
}

func TestPrepareLeavesNothingToBuild(t *testing.T) {
	m := mustNew(t, []string{"a", "aa", "aaa", "aaaa", strings.Repeat("z", 40_000)}, Options{})
	m.Prepare()
	size := m.Size()
	w := m.NewWriter(io.Discard, make([]string, m.Len()))
	if _, err := w.WriteString(strings.Repeat("a", 1<<20) + "zz"); err != nil || w.Buffered() != 2 || m.Size() != size {
		t.Errorf("%v, %d bytes held, and Size went from %d to %d", err, w.Buffered(), size, m.Size())
	}
}

func TestManyGoroutines(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	patterns := []string{"ab", "aaab", "ba", "kab"}
	text := strings.Repeat(".", 20_000) + randomString(rng, alphabets[1], 20_000)
	for _, opts := range everyOptions()[:6] {
		m, want := mustNew(t, patterns, opts), naive(patterns, opts, text)
		var wg sync.WaitGroup
		for g := range uint64(8) {
			wg.Go(func() {
				if err := checkCalls(m, []byte(text), want, rand.New(rand.NewPCG(g, 0))); err != nil || m.Size() == 0 {
					t.Errorf("%+v: %.200v", opts, err)
				}
			})
		}
		wg.Wait()
	}
}

func TestSearchAllocatesNothing(t *testing.T) {
	if !poolKeeps() {
		t.Skip("the race detector empties pools")
	}
	for _, size := range []int{1, 10, 5000} {
		patterns := make([]string, size)
		for i := range patterns {
			patterns[i] = fmt.Sprint("word", i)
		}
		for _, opts := range everyOptions() {
			m, total := mustNew(t, patterns, opts), 0
			for _, text := range []string{strings.Repeat("é word0 is", 10), strings.Repeat("word0 ", 10_000)} {
				allocs := testing.AllocsPerRun(5, func() {
					total += m.CountString(text) + raw.Bit(m.ContainsString(text))
					for x := range m.AllString(text) {
						total += x.End
					}
				})
				if allocs != 0 || total == 0 {
					t.Errorf("%d patterns, %+v, %d bytes: %v allocations", size, opts, len(text), allocs)
				}
			}
		}
	}
}

func poolKeeps() bool {
	var pool sync.Pool
	lost := 0
	for range 200 {
		pool.Put(&lost)
		lost += raw.Bit(pool.Get() == nil)
	}
	return lost < 5
}

// Under folding, a block with few candidates is left as it is. If their walks are long,
// it must still go to the automaton, which Size shows, or the search is quadratic.
func TestFewLongWalksGoToTheAutomaton(t *testing.T) {
	unit := "Z" + strings.Repeat("a", 255)
	run := strings.Repeat(unit, 300) // more candidates than one batch
	patterns, text := []string{run + "b", run + "c", unit + "d"}, run+run+"B "+unit+"D"
	for _, level := range cpu.Levels() {
		v := variant{tune: engine.DefaultTuning()}
		v.tune.Level, v.tune.Route, v.tune.Plan.Interval, v.tune.SmallKeys = level, new(plan.ByPrefix), math.MaxInt32/64, math.MaxInt
		m := v.build(patterns, Options{Fold: FoldASCII})
		size := m.Size()
		want := []Match{{0, len(run), 2*len(run) + 1}, {2, 2*len(run) + 2, len(text)}}
		if got := slices.Collect(m.AllString(text)); !slices.Equal(got, want) || m.Size() == size {
			t.Errorf("%v: %v, want %v; Size went from %d to %d", level, got, want, size, m.Size())
		}
	}
}
