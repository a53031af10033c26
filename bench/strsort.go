package main

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"

	"github.com/twotwotwo/sorts"
	"github.com/twotwotwo/sorts/sortutil"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/strsort"
)

func init() { suites["strsort"] = strsortSuite }

// A sortInput is a row's strings, which are sorted in slices of batch if that is set.
type sortInput struct {
	name  string
	lines func() []string
	batch int
}

var sortInputs = []sortInput{
	{name: "words.txt, shuffled", lines: shuffledWords},
	{name: "2 million words of english.txt", lines: func() []string { return strings.Fields(string(corpus("english.txt")))[:2e6] }},
	{name: "code.txt", lines: func() []string { return corpusLines("code.txt") }},
	{name: "english.txt", lines: func() []string { return corpusLines("english.txt") }},
	{name: "URLs", lines: urlLines},
	{name: "log lines", lines: logLines},
	{name: "DNA reads", lines: dnaReads},
	{name: "1 MB shared prefix", lines: func() []string {
		prefix := strings.Repeat("a", 1<<20)
		return generateLines(100, func(r *rand.Rand) string { return prefix + fmt.Sprint(r.Int()) })
	}},
	{name: "sorted", lines: func() []string { return slices.Sorted(slices.Values(corpusLines("words.txt"))) }},
	{name: "sorted, then 1% more", lines: func() []string {
		words := shuffledWords()
		slices.Sort(words[:len(words)/100*99])
		return words
	}},
	{name: "two values", lines: func() []string {
		return generateLines(1e6, func(r *rand.Rand) string { return []string{"yes", "no"}[r.IntN(2)] })
	}},
	{name: "words.txt, in dictionary order", lines: func() []string { return corpusLines("words.txt") }},
	{name: "all equal", lines: func() []string {
		return generateLines(1e6, func(*rand.Rand) string { return strings.Repeat("equal ", 30) })
	}},
	{name: "words, 1,000 at a time", lines: shuffledWords, batch: 1000},
	{name: "words, 20 at a time", lines: shuffledWords, batch: 20},
	{name: "words, 10 at a time", lines: shuffledWords, batch: 10},
}

func shuffledWords() []string {
	words := corpusLines("words.txt")
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	return words
}

func generateLines(n int, line func(*rand.Rand) string) []string {
	r, lines := rand.New(rand.NewPCG(3, 4)), make([]string, n)
	for i := range lines {
		lines[i] = line(r)
	}
	return lines
}

func urlLines() []string {
	words := shuffledWords()
	return generateLines(1e6, func(r *rand.Rand) string {
		return fmt.Sprintf("https://www.%s.example.com/catalog/products/%s/reviews/%s?page=%d",
			words[r.IntN(1+r.IntN(20))], words[r.IntN(300)], words[r.IntN(len(words))], r.IntN(50))
	})
}

func logLines() []string {
	return generateLines(1e6, func(r *rand.Rand) string {
		return fmt.Sprintf("production/eu-west/frontend-%02d 2026-03-14T%02d:%02d:%02d.%03dZ INFO served request %08x",
			r.IntN(12), r.IntN(24), r.IntN(60), r.IntN(60), r.IntN(1000), r.Uint32())
	})
}

func dnaReads() []string {
	genome := string(corpus("dna.txt"))
	return generateLines(1e6, func(r *rand.Rand) string { return genome[r.IntN(len(genome)-100):][:100] })
}

// sorting returns a contender that sorts a fresh copy of lines. Its whole result
// is compared with want before it is timed; the timed runs answer with a sample.
func (in sortInput) sorting(name string, lines, want []string, sort func([]string)) contender {
	s := slices.Clone(lines)
	run := func() int {
		for batch := range slices.Chunk(s, in.size(lines)) {
			sort(batch)
		}
		return len(s[0]) + len(s[len(s)/2]) + len(s[len(s)-1])
	}
	if run(); !slices.Equal(s, want) {
		check(fmt.Errorf("%s: %s sorts wrongly", in.name, name))
	}
	return contender{name: name, setup: func() { copy(s, lines); runtime.GC() }, run: run}
}

func (in sortInput) size(lines []string) int {
	if in.batch > 0 {
		return in.batch
	}
	return len(lines)
}

// load returns the row's strings and the right result.
func (in sortInput) load() (lines, want []string) {
	lines = in.lines()
	want = slices.Clone(lines)
	for batch := range slices.Chunk(want, in.size(lines)) {
		slices.Sort(batch)
	}
	return lines, want
}

func strsortSuite() {
	sorts.MaxProcs = 1
	t := newTable("strsort", "ns per string", "strings", "slices.Sort", "twotwotwo", "Sort", "to slices.Sort", "portable, to slices.Sort")
	for _, in := range sortInputs {
		if !wanted(in.name) {
			continue
		}
		lines, want := in.load()
		ours := in.sorting("Sort", lines, want, strsort.Sort)
		portable := ours
		portable.run = at(cpu.Portable, ours.run)
		_, best := race(in.name, in.sorting("slices.Sort", lines, want, slices.Sort),
			in.sorting("twotwotwo", lines, want, sortutil.Strings), ours, portable)
		n := len(lines)
		t.row(in.name, count(n), nanos(best[0], n), nanos(best[1], n), nanos(best[2], n),
			times(speedup(best[2], best[0])), times(speedup(best[3], best[0])))
	}

	t = newTable("strsort-forms", "ns per string", "Sort", "SortParallel", "SortStableFunc", "MSD", "Quick3", "Sort's extra bytes per string")
	for _, in := range sortInputs[:3] {
		if !wanted("forms: " + in.name) {
			continue
		}
		lines, want := in.load()
		ours := in.sorting("Sort", lines, want, strsort.Sort)
		_, best := race(in.name, ours,
			in.sorting("SortParallel", lines, want, func(s []string) { strsort.SortParallel(s, 0) }),
			in.sorting("SortStableFunc", lines, want, func(s []string) { strsort.SortStableFunc(s, func(s string) string { return s }) }),
			in.sorting("MSD", lines, want, strsort.MSD), in.sorting("Quick3", lines, want, strsort.Quick3))
		cells := []string{in.name}
		for _, d := range best {
			cells = append(cells, nanos(d, len(lines)))
		}
		var before, after runtime.MemStats
		ours.setup()
		runtime.ReadMemStats(&before)
		ours.run()
		runtime.ReadMemStats(&after)
		t.row(append(cells, figure(float64(after.TotalAlloc-before.TotalAlloc)/float64(len(lines))))...)
	}
}
