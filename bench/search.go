package main

import (
	"bytes"
	"slices"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/search"
)

func init() {
	suites["search"] = func() {
		searchWhole()
		searchPieces()
	}
}

func searchWhole() {
	t := newTable("search", "text, pattern", "matches", "Strand", "`bytes.Count`", "to it", "AVX-512 off", "`purego`", "to `bytes.IndexByte`")
	var means [3][]float64
	for _, c := range []struct{ file, pattern, name string }{
		{file: "english", pattern: "Shakespeare"},
		{file: "english", pattern: "the quality of being"},
		{file: "english", pattern: " the "},
		{file: "code", pattern: "errors.New("},
		{file: "dna", pattern: "GATTACAGATTACA"},
		{"dna", string(corpus("dna.txt")[2_000_000:][:64]), "its 64 bytes at 2,000,000"},
	} {
		if c.name == "" {
			c.name = "`" + c.pattern + "`"
		}
		name := c.file + ", " + c.name
		if !wanted(name) {
			continue
		}
		text, pattern := corpus(c.file+".txt"), []byte(c.pattern)
		strand, want := func() int { return search.Count(text, pattern) }, bytes.Count(text, pattern)
		missing := byte(0xFF)
		for bytes.IndexByte(text, missing) >= 0 {
			missing--
		}
		matches, best := race(name,
			contender{name: "Strand", run: strand}, contender{name: "AVX2", run: at(cpu.AVX2, strand)}, contender{name: "portable", run: at(cpu.Portable, strand)},
			contender{name: "bytes.Count", run: func() int { return bytes.Count(text, pattern) }},
			contender{name: "bytes.IndexByte", run: func() int { return want + 1 + bytes.IndexByte(text, missing) }})
		row := []string{name, count(matches), rate(len(text), best[0]), rate(len(text), best[3])}
		for i := range means {
			means[i], row = append(means[i], speedup(best[i], best[3])), append(row, times(speedup(best[i], best[3])))
		}
		t.row(append(row, times(speedup(best[0], best[4])))...)
	}
	t.row("geometric mean", "", "", "", times(geometricMean(means[0])), times(geometricMean(means[1])), times(geometricMean(means[2])), "")
}

// searchPieces makes one call for each piece of a text that is in the cache.
func searchPieces() {
	const size, passes = 512 << 10, 8
	english, dna := corpus("english.txt")[4<<20:][:size], corpus("dna.txt")[:size]
	lines, chunks := slices.Collect(bytes.Lines(english)), func(text []byte, n int) [][]byte { return slices.Collect(slices.Chunk(text, n)) }
	t := newTable("search-short", "texts, pattern", "`Index`, ns", "to `bytes`", "AVX-512 off", "`Count`", "AVX-512 off", "`LastIndex`", "AVX-512 off")
	for _, c := range []struct {
		name    string
		texts   [][]byte
		pattern string
	}{
		{"lines of English", lines, "Shakespeare"},
		{"lines of English", lines, "the"},
		{"lines of English", lines, "e"},
		{"16 bytes of English", chunks(english, 16), "ing"},
		{"200 bytes of English", chunks(english, 200), "the quality of being"},
		{"200 bytes of English", chunks(english, 200), "Zanzibar"},
		{"4,000 bytes of English", chunks(english, 4000), "Zanzibar"},
		{"20,000 bytes of English", chunks(english, 20_000), "Zanzibar"},
		{"100 bytes of DNA", chunks(dna, 100), "GATTACAGATTACA"},
		{"equal letters", chunks(bytes.Repeat([]byte("a"), size), 100_000), "aaaaaaaabaaaaaaaa"},
		{"`abab…`", chunks(bytes.Repeat([]byte("ab"), size/2), 100_000), "abababababababbaabababababab"},
	} {
		name := c.name + ", `" + c.pattern + "`"
		if !wanted(name) {
			continue
		}
		row, pattern := []string{name}, []byte(c.pattern)
		for i, calls := range searchCalls {
			over := func(call func(text, pattern []byte) int) func() int {
				return func() (sum int) {
					for range passes {
						for _, text := range c.texts {
							sum += call(text, pattern)
						}
					}
					return sum
				}
			}
			_, best := race(name, contender{name: "Strand", run: over(calls[0])}, contender{name: "AVX2", run: at(cpu.AVX2, over(calls[0]))}, contender{name: "bytes", run: over(calls[1])})
			if i == 0 {
				row = append(row, nanos(best[0], passes*len(c.texts)))
			}
			row = append(row, times(speedup(best[0], best[2])), times(speedup(best[1], best[2])))
		}
		t.row(row...)
	}
}

// searchCalls wraps both sides, so that each is inlined as it would be in a user's code.
//
//nolint:gocritic // unlambda
var searchCalls = [][2]func(text, pattern []byte) int{
	{func(t, p []byte) int { return search.Index(t, p) }, func(t, p []byte) int { return bytes.Index(t, p) }},
	{func(t, p []byte) int { return search.Count(t, p) }, func(t, p []byte) int { return bytes.Count(t, p) }},
	{func(t, p []byte) int { return search.LastIndex(t, p) }, func(t, p []byte) int { return bytes.LastIndex(t, p) }},
}
