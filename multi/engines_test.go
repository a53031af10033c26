package multi

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/guard"
	"github.com/strand/strand/internal/oracle"
	"github.com/strand/strand/multi/internal/engine"
	"github.com/strand/strand/multi/internal/filter"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/plan"
	"github.com/strand/strand/multi/internal/raw"
)

// A variant is a tuning that sends a search down one path.
type variant struct {
	name string
	tune engine.Tuning
}

func (v variant) build(patterns []string, opts Options) *Matcher {
	return build(keys.NewList(patterns, len(strings.Join(patterns, ""))), opts, v.tune)
}

func variants() []variant {
	var all []variant
	for _, level := range cpu.Levels() {
		add := func(name string, change func(*engine.Tuning)) {
			tune := engine.DefaultTuning()
			tune.Level = level
			change(&tune)
			all = append(all, variant{name: level.String() + " " + name, tune: tune})
		}
		add("as shipped", func(*engine.Tuning) {})
		add("tiny blocks", func(t *engine.Tuning) { t.Block, t.Batch = 7, 2 })
		add("always learning", func(t *engine.Tuning) { t.Block, t.Plan.Interval = 50, 0 })
		add("as a large set", func(t *engine.Tuning) {
			t.SmallKeys, t.Characters, t.DenseBytes, t.Plan = 0, 0, 1024, plan.Limits{Grams: 8, CensusSample: 5, Interval: 100}
		})
		add("changing over with few candidates", func(t *engine.Tuning) {
			t.Block, t.Batch, t.Slack, t.Route, t.Plan.Interval = 1000, 1, -1<<20, new(plan.ByPrefix), 1<<24
		})
		add("changing over", func(t *engine.Tuning) { t.Block, t.Batch, t.Slack, t.Route = 40, 3, -100, new(plan.ByPrefix) })
		for _, route := range []plan.Route{plan.ByPrefix, plan.ByClasses} {
			add(fmt.Sprint("route ", route), func(t *engine.Tuning) { t.Block, t.Slack, t.Route, t.Characters = 700, 1<<24, &route, 0 })
		}
		add("a pivot", func(t *engine.Tuning) { t.Block, t.Slack, t.Route, t.Plan.Pivot = 100, 1<<24, new(plan.ByTiers), true })
		add("a pivot in short texts", func(t *engine.Tuning) { t.Plan.Pivot = true })
		for method, shapes := range [][][2]int{
			filter.Bloom:         {{1, 1}, {2, 2}, {3, 6}, {9, 1}, {16, 4}, {16, filter.MaxStride}},
			filter.Teddy:         {{1, 1}, {3, 1}, {4, 1}, {5, 1}, {filter.MaxVectorGram, 1}},
			filter.RegisterBloom: {{1, 1}, {3, 1}, {4, 1}, {filter.MaxVectorGram, 1}},
		} {
			if filter.Method(method) == filter.RegisterBloom && level == cpu.AVX2 {
				continue // its twin would run, on a text that only assembly may read past
			}
			for i, sizes := range shapes {
				sh := filter.Shape{Method: filter.Method(method), Gram: sizes[0], Stride: sizes[1]}
				add(fmt.Sprint("shape ", sh), func(t *engine.Tuning) {
					t.Block, t.Slack, t.Route, t.Plan.Shape, t.Plan.CensusSample = 300, 1<<24, new(plan.ByTiers), &sh, 3<<(3*i)
				})
			}
		}
	}
	for _, denseBytes := range []int{0, 256, 1 << 20} {
		for _, block := range []int{5, 4096} {
			tune := engine.DefaultTuning()
			tune.Block, tune.DenseBytes, tune.Route = block, denseBytes, new(plan.ByAutomaton)
			all = append(all, variant{name: fmt.Sprintf("automaton of %d dense bytes, blocks of %d", denseBytes, block), tune: tune})
		}
	}
	return all
}

func everyOptions() []Options {
	var all []Options
	for kind := range Overlapping + 1 {
		for fold := range FoldUnicode + 1 {
			all = append(all, Options{Kind: kind, Fold: fold}, Options{Kind: kind, Fold: fold, WholeWords: true})
		}
	}
	return all
}

func naive(patterns []string, opts Options, text string) []Match {
	matching := []oracle.Matching{oracle.Exactly, oracle.FoldingASCII, oracle.FoldingUnicode}[opts.Fold]
	found := oracle.Occurrences(text, patterns, matching, opts.WholeWords)
	if opts.Kind != Overlapping {
		found = oracle.Leftmost(found, opts.Kind == LeftmostLongest)
	}
	var matches []Match
	for _, x := range found {
		matches = append(matches, Match(x))
	}
	return matches
}

// naiveReplace is Replace, given the matches.
func naiveReplace(text string, matches []Match, with []string) string {
	var out strings.Builder
	done := 0
	for i := 0; i < len(matches); {
		first, end := matches[i], matches[i].End
		for ; i < len(matches) && matches[i].Start < end; i++ {
			if matches[i].Start == first.Start && matches[i].End > first.End {
				first = matches[i]
			}
			end = max(end, matches[i].End)
		}
		out.WriteString(text[done:first.Start] + with[first.Pattern])
		done = end
	}
	return out.String() + text[done:]
}

// A dribbler gives its text in pieces of up to most bytes.
type dribbler struct {
	text string
	most int
	rng  *rand.Rand
}

func (d *dribbler) Read(p []byte) (int, error) {
	n := copy(p[:min(len(p), 1+d.rng.IntN(d.most))], d.text)
	if d.text = d.text[n:]; d.text == "" && d.rng.IntN(2) == 0 {
		return n, io.EOF
	}
	return n, nil
}

// checkCalls compares every call of m with the matches that it should find in text.
func checkCalls(m *Matcher, text []byte, want []Match, rng *rand.Rand) error {
	if got := slices.Collect(m.All(text)); !slices.Equal(got, want) {
		return fmt.Errorf("All = %v, want %v", got, want)
	}
	if got := m.Count(text); got != len(want) {
		return fmt.Errorf("Count = %d, want %d", got, len(want))
	}
	if got, ok := m.Find(text); ok != (len(want) > 0) || ok && got != want[0] || m.Contains(text) != ok {
		return fmt.Errorf("Find = %v, %v, want the first of %v", got, ok, want)
	}
	reader := func() io.Reader { return &dribbler{text: string(text), most: 1 << rng.IntN(10), rng: rng} }
	var scanned []Match
	for x, err := range m.Scan(reader()) {
		if err != nil || x.End-x.Start > m.MaxMatchLen() {
			return fmt.Errorf("Scan yields %v, %w; MaxMatchLen = %d", x, err, m.MaxMatchLen())
		}
		scanned = append(scanned, x)
	}
	if !slices.Equal(scanned, want) {
		return fmt.Errorf("Scan = %v, want %v", scanned, want)
	}
	with := make([]string, m.Len())
	for _, x := range want {
		with[x.Pattern] = []string{fmt.Sprint("<", x.Pattern, ">"), "*", ""}[max(x.Pattern%8-5, 0)]
	}
	replaced := naiveReplace(string(text), want, with)
	if got := m.Replace(text, with); string(got) != replaced {
		return fmt.Errorf("Replace = %q, want %q", got, replaced)
	}
	var copied bytes.Buffer
	if _, err := m.Copy(&copied, reader(), with); err != nil || copied.String() != replaced {
		return fmt.Errorf("Copy = %q, %w, want %q", &copied, err, replaced)
	}
	if got := m.ReplaceString(string(text), with); got != replaced {
		return fmt.Errorf("ReplaceString = %q, want %q", got, replaced)
	}
	copied.Reset()
	w := m.NewWriter(&copied, with)
	if _, err := io.Copy(w, reader()); err != nil || w.Close() != nil || copied.String() != replaced {
		return fmt.Errorf("a Writer writes %q, %w, want %q", &copied, err, replaced)
	}
	return nil
}

// Each alphabet is hard in its own way: repeats, word edges, foldings that change
// length, and bytes that are no characters but can join into them.
var alphabets = [][]string{
	{"a", "b"},
	{"a", "A", "b", " "},
	{"a", "b", "."},
	{"a", "b", "abcdefghijklmnop", "ponmlkjihgfedcba", "."},
	{"あ", "い", "中", "あ", "い", "中", "\xe3あ", "a"},
	{"a", "a", "a", "a", "a", "a", "b", "-"},
	{"k", "K", "\u212A", "s", "ſ", " ", "İ", "i"},
	{"σ", "ς", "Σ", "ß", "ẞ", "я", "Я", "ᲄ", "т", "𐐀", "𐐨", "ⱥ", "Ⱥ", ".", "\u0301"},
	{"\xc3", "\xa9", "\x89", "\xe2", "\x84", "\xaa", "k", "\xff", "\x00", " ", "\uFFFD"},
	strings.Split("etaoinshrdlu ETAOIN_01@[`{\n", ""),
}

func randomString(rng *rand.Rand, alphabet []string, letters int) string {
	var s strings.Builder
	for range letters {
		s.WriteString(alphabet[rng.IntN(len(alphabet))])
	}
	return s.String()
}

// randomCase returns patterns that share parts, and a text that holds many of them.
func randomCase(rng *rand.Rand) (patterns []string, text string) {
	alphabet := alphabets[rng.IntN(len(alphabets))]
	shortest, spread := []int{1, 1, 2, 4, 9, 20, 50}[rng.IntN(7)], []int{1, 3, 8, 40, 300}[rng.IntN(5)]
	for range 1 + rng.IntN(1<<rng.IntN(8)) {
		p := randomString(rng, alphabet, shortest+rng.IntN(spread))
		if len(patterns) > 0 && rng.IntN(3) == 0 {
			other := patterns[rng.IntN(len(patterns))]
			p = []string{other, other + p[:1], other + p, p + other, other[:max(len(other)-1, 1)]}[rng.IntN(5)]
		}
		patterns = append(patterns, p)
	}
	if rng.IntN(8) == 0 { // Like addresses, they share both ends.
		head, foot := randomString(rng, alphabet, rng.IntN(70)), randomString(rng, alphabet, rng.IntN(20))
		for i, p := range patterns {
			patterns[i] = head + p + foot
		}
	}
	for size := rng.IntN(4 << rng.IntN(10)); len(text) < size; {
		switch p := patterns[rng.IntN(len(patterns))]; rng.IntN(7) {
		case 0:
			text += p
		case 1:
			text += " " + strings.ToUpper(p) + " "
		case 2:
			text += p[rng.IntN(len(p)):]
		case 3:
			text += p[:rng.IntN(len(p))]
		default:
			text += randomString(rng, alphabet, rng.IntN(12))
		}
	}
	return patterns, text
}

func rounds(full int) int {
	if testing.Short() {
		return full / 8
	}
	return full
}

func TestEnginesAgainstOracle(t *testing.T) {
	region, all, options := guard.New(t, 1<<16), variants(), everyOptions()
	for seed := range uint64(rounds(900)) {
		rng := rand.New(rand.NewPCG(seed, 1))
		patterns, text := randomCase(rng)
		opts := options[seed%uint64(len(options))]
		want := naive(patterns, opts, text)
		for try := range 10 {
			e, place := all[rng.IntN(len(all))], region.Tail
			if try < len(cpu.Levels()) {
				e.name, e.tune = "as shipped", engine.DefaultTuning()
				e.tune.Level = cpu.Levels()[try]
			}
			switch rng.IntN(4) {
			case 0:
				place = region.Head
			case 1: // The kernels read past the text, where the rest of a match may lie.
				place = func(text []byte) []byte { return region.Head(append(text, patterns[0]...))[:len(text):len(text)] }
			case 2: // And up to a page's end, but no further.
				place = func(text []byte) []byte {
					return region.Tail(append(text, make([]byte, rng.IntN(300))...))[:len(text):len(text)]
				}
			}
			if err := checkCalls(e.build(patterns, opts), place([]byte(text)), want, rng); err != nil {
				t.Fatalf("seed %d, %s, %+v\npatterns %q\ntext %q\n%v", seed, e.name, opts, patterns, text, err)
			}
		}
	}
}

func TestEveryShortText(t *testing.T) {
	patterns := []string{"ab", "a", "aba", "b a", "ab", "a a", "bb", " "}
	rng := rand.New(rand.NewPCG(1, 2))
	all := variants()
	for _, opts := range everyOptions() {
		for _, e := range []variant{all[0], all[len(all)-1]} {
			m := e.build(patterns, opts)
			for text := range oracle.EveryString("aB ", 5) {
				if err := checkCalls(m, []byte(text), naive(patterns, opts, text), rng); err != nil {
					t.Fatalf("%s, %+v, text %q: %v", e.name, opts, text, err)
				}
			}
		}
	}
}

// A lone match is moved past every lane, block boundary and the padded tail.
func TestEveryAlignment(t *testing.T) {
	const size = 1100
	region := guard.New(t, size)
	patterns := []string{"zyxwvutsrqponmlkjihgf", "the quick brown fox jumps"}
	for _, e := range variants() {
		for _, fold := range []Fold{FoldNone, FoldASCII} {
			m := e.build(patterns, Options{Fold: fold})
			text := region.Tail(bytes.Repeat([]byte("."), size))
			for at := 0; at+len(patterns[0]) <= size; at += 1 + 6*raw.Bit(testing.Short()) {
				copy(text[at:], patterns[0])
				if got, ok := m.Find(text); !ok || got != (Match{0, at, at + len(patterns[0])}) || m.Count(text) != 1 {
					t.Fatalf("%s: at %d, Find = %v, %v and Count = %d", e.name, at, got, ok, m.Count(text))
				}
				copy(text[at:], strings.Repeat(".", len(patterns[0])))
			}
		}
	}
}

func FuzzEngines(f *testing.F) {
	f.Add("a\naab\nab", "aaab aab", uint8(0), uint8(0))
	f.Add("key\n\xc3", "İ\u212AEY é", uint8(5), uint8(2))
	f.Add("the phone\nphonebook", "the phonebook", uint8(1), uint8(255))
	all, options := variants(), everyOptions()
	f.Fuzz(func(t *testing.T, list, text string, option, path uint8) {
		patterns := strings.FieldsFunc(list, func(r rune) bool { return r == '\n' })
		opts, e := options[int(option)%len(options)], all[int(path)%len(all)]
		if len(patterns)*len(text) > 1<<16 {
			t.Skip("too slow for the oracle")
		}
		rng := rand.New(rand.NewPCG(uint64(len(text)), uint64(path)))
		if err := checkCalls(e.build(patterns, opts), []byte(text), naive(patterns, opts, text), rng); err != nil {
			t.Fatalf("%s, %+v: %v", e.name, opts, err)
		}
	})
}
