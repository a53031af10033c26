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
		searchCached()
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
		{file: "dna", pattern: string(corpus("dna.txt")[2_000_000:][:64]), name: "its 64 bytes at 2,000,000"},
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

// searchCached counts in a text that fits in the second-level cache, where the
// kernels are not held up by memory.
func searchCached() {
	const size, passes = 256 << 10, 20
	t := newTable("search-cached", "256 KiB of text, pattern", "matches", "Strand", "Hyperscan", "to it", "`bytes.Count`", "to it")
	for _, c := range []struct{ file, pattern string }{
		{file: "english", pattern: "Shakespeare"},
		{file: "english", pattern: "the quality of being"},
		{file: "english", pattern: "which"},
		{file: "english", pattern: "in"},
		{file: "code", pattern: "errors.New("},
		{file: "chinese", pattern: "我们"},
		{file: "dna", pattern: "GATTACAGATTACA"},
	} {
		name := c.file + ", `" + c.pattern + "`"
		if !wanted("cached " + name) {
			continue
		}
		text, pattern := corpus(c.file+".txt"), []byte(c.pattern)
		text = text[len(text)/3:][:size]
		repeated := func(name string, count func([]byte) int) contender {
			if count == nil {
				return contender{name: name}
			}
			return contender{name: name, run: func() (n int) {
				for range passes {
					n = count(text)
				}
				return n
			}}
		}
		var byHyperscan func([]byte) int
		if hs, ends := hyperscan([]string{c.pattern}, false), []uint32{size}; hs.count != nil {
			byHyperscan = func(text []byte) int { return hs.count(text, ends) }
		}
		matches, best := race(name,
			repeated("Strand", func(text []byte) int { return search.Count(text, pattern) }),
			repeated("Hyperscan", byHyperscan),
			repeated("bytes.Count", func(text []byte) int { return bytes.Count(text, pattern) }))
		t.row(name, count(matches), rate(passes*size, best[0]), rate(passes*size, best[1]), times(speedup(best[0], best[1])),
			rate(passes*size, best[2]), times(speedup(best[0], best[2])))
	}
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
		{name: "lines of English", texts: lines, pattern: "Shakespeare"},
		{name: "lines of English", texts: lines, pattern: "the"},
		{name: "lines of English", texts: lines, pattern: "e"},
		{name: "16 bytes of English", texts: chunks(english, 16), pattern: "ing"},
		{name: "200 bytes of English", texts: chunks(english, 200), pattern: "the quality of being"},
		{name: "200 bytes of English", texts: chunks(english, 200), pattern: "Zanzibar"},
		{name: "4,000 bytes of English", texts: chunks(english, 4000), pattern: "Zanzibar"},
		{name: "20,000 bytes of English", texts: chunks(english, 20_000), pattern: "Zanzibar"},
		{name: "100 bytes of DNA", texts: chunks(dna, 100), pattern: "GATTACAGATTACA"},
		{name: "equal letters", texts: chunks(bytes.Repeat([]byte("a"), size), 100_000), pattern: "aaaaaaaabaaaaaaaa"},
		{name: "`abab…`", texts: chunks(bytes.Repeat([]byte("ab"), size/2), 100_000), pattern: "abababababababbaabababababab"},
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
