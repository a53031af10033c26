package main

import (
	"bytes"
	"errors"
	"hash/crc32"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	bobu "github.com/BobuSumisu/aho-corasick"
	coregx "github.com/coregx/ahocorasick"
	petar "github.com/petar-dambovaliev/aho-corasick"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi"
)

func init() {
	suites["multi"] = func() {
		multiThroughput()
		multiOptions()
		multiBuild()
		multiReplace()
	}
}

// A counter is a built matcher that visits each match in a text, and counts them.
type counter struct {
	name  string
	size  int                   // in bytes, if it can tell
	count func(text []byte) int // nil if it cannot run here
}

// over returns the contender that counts in each piece of text in turn.
func (c counter) over(text []byte, piece int) contender {
	if c.count == nil {
		return contender{name: c.name}
	}
	return contender{name: c.name, run: func() (n int) {
		for part := range slices.Chunk(text, piece) {
			n += c.count(part)
		}
		return n
	}}
}

var overlapping = multi.Options{Kind: multi.Overlapping}

func strandCounter(level cpu.Level, patterns []string, opts multi.Options) counter {
	c := counter{name: "Strand, " + level.String()}
	if !slices.Contains(cpu.Levels(), level) {
		return c
	}
	defer cpu.Use(level)()
	m := must(multi.New(patterns, opts))
	c.size, c.count = m.Size(), func(text []byte) (n int) {
		for range m.All(text) {
			n++
		}
		return n
	}
	return c
}

var goPeers = []func(patterns []string) counter{
	func(patterns []string) counter {
		a := must(coregx.NewBuilder().AddStrings(patterns).Build())
		return counter{name: "coregx", count: func(text []byte) int { return len(a.FindAllOverlapping(text)) }}
	},
	func(patterns []string) counter {
		trie := bobu.NewTrieBuilder().AddStrings(patterns).Build()
		return counter{name: "BobuSumisu", count: func(text []byte) (n int) {
			trie.Walk(text, func(_, _, _ int64) bool { n++; return true })
			return n
		}}
	},
	func(patterns []string) counter {
		builder := petar.NewAhoCorasickBuilder(petar.Opts{MatchKind: petar.StandardMatch, DFA: true})
		a := builder.Build(patterns)
		return counter{name: "petar-dambovaliev", count: func(text []byte) (n int) {
			for matches := a.IterOverlappingByte(text); matches.Next() != nil; {
				n++
			}
			return n
		}}
	},
}

func multiThroughput() {
	const shortText, shortTotal = 100, 4_000_000
	var shortRows [][]string
	var overHyperscan, overHyperscanAVX2 []float64
	t := newTable("multi", "patterns", "matches", "Strand", "Hyperscan", "best Go peer", "to Hyperscan", "to it, AVX-512 off", "to Go peer", "to it, `purego`")
	for _, set := range patternSets {
		if !wanted(set.name) {
			continue
		}
		text, patterns := set.text(), set.patterns()
		counters := []counter{
			strandCounter(cpu.Active(), patterns, overlapping), strandCounter(cpu.AVX2, patterns, overlapping),
			strandCounter(cpu.Portable, patterns, overlapping), hyperscan(patterns),
		}
		for _, build := range goPeers {
			counters = append(counters, build(patterns))
		}
		run := func(text []byte, piece int) (matches int, best []time.Duration, goPeer time.Duration) {
			var contenders []contender
			for _, c := range counters {
				contenders = append(contenders, c.over(text, piece))
			}
			matches, best = race(set.name, contenders...)
			return matches, best, slices.Min(best[4:])
		}
		matches, best, goPeer := run(text, len(text))
		ratio, ratioAVX2 := speedup(best[0], best[3]), speedup(best[1], best[3])
		overHyperscan, overHyperscanAVX2 = append(overHyperscan, ratio), append(overHyperscanAVX2, ratioAVX2)
		t.row(set.name, count(matches), rate(len(text), best[0]), rate(len(text), best[3]), rate(len(text), goPeer),
			times(ratio), times(ratioAVX2), times(speedup(best[0], goPeer)), times(speedup(best[2], goPeer)))
		chart = append(chart, bars{set.name, ratio, ratioAVX2})

		text = text[:min(len(text), shortTotal)]
		_, best, goPeer = run(text, shortText)
		whole := counters[0].over(text, shortText)
		pieces := len(text) / shortText
		shortRows = append(shortRows, []string{
			set.name, nanos(best[0], pieces), nanos(goPeer, pieces), times(speedup(best[0], goPeer)), times(speedup(best[1], goPeer)),
			strconv.Itoa(int(testing.AllocsPerRun(1, func() { whole.run() })) / pieces),
		})
	}
	t.row("geometric mean", "", "", "", "", times(geometricMean(overHyperscan)), times(geometricMean(overHyperscanAVX2)), "", "")

	t = newTable("multi-short", "patterns", "Strand", "best Go peer", "to Go peer", "to it, AVX-512 off", "allocations")
	for _, row := range shortRows {
		t.row(row...)
	}
}

// multiOptions compares Strand with itself. The answers differ by design, so each runs a race of its own.
func multiOptions() {
	t := newTable("multi-options", "patterns", "exact, MB/s", "leftmost-longest", "whole words", "ASCII folding", "Unicode folding", "that, AVX-512 off")
	for _, set := range []patternSet{wordSet(10), wordSet(1000), wordSet(100_000), russianSet(10), russianSet(1000), russianSet(10_000)} {
		if !wanted("options: " + set.name) {
			continue
		}
		text, patterns := set.text(), set.patterns()
		took := func(level cpu.Level, opts multi.Options) time.Duration {
			_, best := race(set.name, strandCounter(level, patterns, opts).over(text, len(text)))
			return best[0]
		}
		exact, unicode := took(cpu.Active(), overlapping), multi.Options{Kind: multi.Overlapping, Fold: multi.FoldUnicode}
		row := []string{set.name, rate(len(text), exact)}
		for _, opts := range []multi.Options{{}, {Kind: multi.Overlapping, WholeWords: true}, {Kind: multi.Overlapping, Fold: multi.FoldASCII}, unicode} {
			row = append(row, times(speedup(took(cpu.Active(), opts), exact)))
		}
		t.row(append(row, times(speedup(took(cpu.AVX2, unicode), took(cpu.AVX2, overlapping))))...)
	}
}

func multiBuild() {
	if !wanted("build") {
		return
	}
	t := newTable("multi-build", "matcher", "seconds", "to Strand", "MB")
	patterns, text := corpusLines("patterns-100000.txt"), corpus("english.txt")[4e6:5e6]
	var ours time.Duration
	strand := func(patterns []string) counter { return strandCounter(cpu.Active(), patterns, overlapping) }
	for i, build := range append([]func([]string) counter{strand, hyperscan}, goPeers...) {
		var c counter
		_, best := race("build", contender{run: func() int { c = build(patterns); return 0 }})
		if c.count == nil {
			continue
		}
		if i == 0 {
			ours, c.name = best[0], "Strand"
		}
		name, size := c.name, c.size
		if size == 0 {
			with := liveHeap()
			runtime.KeepAlive(c)
			size = with - liveHeap()
		}
		t.row("100,000 words, "+name, seconds(best[0]), times(speedup(ours, best[0])), megabytes(size))
	}

	words := corpusLines("words.txt")
	for i := 0; len(words) < 1_000_000; i++ {
		words = append(words, words[i]+" "+words[len(words)/2])
	}
	m := must(multi.New(words, multi.Options{}))
	saved, line := must(m.MarshalBinary()), text[:100]
	_, best := race("a million",
		contender{name: "build", run: func() int { return must(multi.New(words, multi.Options{})).Count(line) }},
		contender{name: "load", run: func() int { return must(multi.Read(bytes.NewReader(saved))).Count(line) }})
	t.row("1,000,000 words and pairs of words, Strand", seconds(best[0]), "", megabytes(m.Size()))
	t.row("the same, read from a saved matcher", seconds(best[1]), "", "")
	dense, filters := bytes.Repeat(corpus("words.txt"), 2), m.Size()
	_, best = race("its automaton", contender{run: func() int { m = must(multi.New(words, multi.Options{})); return m.Count(dense) }})
	if m.Size() == filters {
		check(errors.New("the dense search built no automaton"))
	}
	t.row("the same, and a search of 14 MB so dense that it builds the automaton", seconds(best[0]), "", megabytes(m.Size()))
}

func multiReplace() {
	t := newTable("multi-replace", "pairs", "Strand, MB/s", "`strings.Replacer`", "to it", "AVX-512 off")
	for _, set := range []patternSet{wordSet(1000), wordSet(10_000)} {
		if !wanted("replace: " + set.name) {
			continue
		}
		text, patterns := view.String(set.text()), set.patterns()
		var with, pairs []string
		for _, p := range patterns {
			with, pairs = append(with, strings.ToUpper(p)), append(pairs, p, strings.ToUpper(p))
		}
		digest := func(s string) int { return int(crc32.ChecksumIEEE(view.Bytes(s))) }
		strand := func(level cpu.Level) contender {
			var m *multi.Matcher
			if build := at(level, func() int { m = must(multi.New(patterns, multi.Options{Kind: multi.LeftmostFirst})); return 0 }); build != nil {
				build()
			}
			return contender{name: "Strand", run: at(level, func() int { return digest(m.ReplaceString(text, with)) })}
		}
		replacer := strings.NewReplacer(pairs...)
		_, best := race(set.name, strand(cpu.Active()), strand(cpu.AVX2), contender{name: "Replacer", run: func() int { return digest(replacer.Replace(text)) }})
		t.row(set.name, rate(len(text), best[0]), rate(len(text), best[2]), times(speedup(best[0], best[2])), times(speedup(best[1], best[2])))
	}
}
