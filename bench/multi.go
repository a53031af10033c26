package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi"
)

func init() {
	suites["multi"] = multiByCallSize
	suites["multi-more"] = func() {
		multiOtherSets()
		multiCalls()
		multiGrowth()
		multiBuild()
		multiReplace()
	}
}

// bestAndAVX2 returns Strand at the machine's best level, and then at AVX2 if that is another.
func bestAndAVX2(patterns []string, opts multi.Options) []counter {
	counters := []counter{strandCounter(cpu.Active(), patterns, opts)}
	if cpu.Active() > cpu.AVX2 {
		counters = append(counters, strandCounter(cpu.AVX2, patterns, opts))
	}
	return counters
}

func raceCounters(row string, counters []counter, text []byte, size callSize) (matches int, best []time.Duration) {
	ends := size.ends(text)
	var contenders []contender
	for _, c := range counters {
		contenders = append(contenders, c.over(text, ends))
	}
	return race(row, contenders...)
}

// slashed formats the ratios at each level.
func slashed(ratios []float64) string {
	var cells []string
	for _, ratio := range ratios {
		cells = append(cells, times(ratio))
	}
	return strings.Join(cells, " / ")
}

func multiByCallSize() {
	columns := []string{"list"}
	for _, size := range callSizes {
		columns = append(columns, size.name)
	}
	t := newTable("multi", append(columns, "ns for 24 bytes", "MB/s on 4 MiB")...)
	ratios := make([][2][]float64, len(callSizes)) // by size, level and list
	for _, set := range workloads {
		if !wanted(set.name) {
			continue
		}
		text, patterns, opts := set.sample(), set.patterns(), overlapping
		if set.anyCase {
			opts.Fold = multi.FoldASCII
		}
		counters := append([]counter{hyperscan(patterns, set.anyCase)}, bestAndAVX2(patterns, opts)...)
		row, drawn := []string{set.name}, bars{name: set.name}
		var ours []time.Duration
		for i, size := range callSizes {
			_, best := raceCounters(set.name, counters, text, size)
			var cell []float64
			for level, took := range best[1:] {
				cell = append(cell, speedup(took, best[0]))
				ratios[i][level] = append(ratios[i][level], cell[level])
			}
			row, drawn.ratios, ours = append(row, slashed(cell)), append(drawn.ratios, cell[len(cell)-1]), append(ours, best[1])
		}
		t.row(append(row, nanos(ours[0], len(text)/callSizes[0].bytes), rate(len(text), ours[len(ours)-1]))...)
		chart = append(chart, drawn)
	}
	means := []string{"geometric mean"}
	for _, levels := range ratios {
		cell := []float64{geometricMean(levels[0])}
		if len(levels[1]) > 0 {
			cell = append(cell, geometricMean(levels[1]))
		}
		means = append(means, slashed(cell))
	}
	t.row(append(means, "", "")...)
}

func multiOtherSets() {
	t := newTable("multi-other", "list", "MB/s", "to Hyperscan", "by line", "to best Go peer", "by line", "`purego`, to that peer")
	for _, set := range otherSets {
		if !wanted("other: " + set.name) {
			continue
		}
		text, patterns := set.sample(), set.patterns()
		counters := []counter{strandCounter(cpu.Active(), patterns, overlapping), strandCounter(cpu.Portable, patterns, overlapping), hyperscan(patterns, false)}
		for _, build := range goPeers {
			counters = append(counters, build(patterns))
		}
		_, long := raceCounters(set.name, counters, text, whole)
		_, short := raceCounters(set.name, counters, text, byLine)
		t.row(set.name, rate(len(text), long[0]), times(speedup(long[0], long[2])), times(speedup(short[0], short[2])),
			times(speedup(long[0], slices.Min(long[3:]))), times(speedup(short[0], slices.Min(short[3:]))), times(speedup(long[1], slices.Min(long[3:]))))
	}
}

// ignoringAnswer returns c made to agree with any other so treated, for rows in which they differ by design.
func ignoringAnswer(c counter) counter {
	count := c.count
	c.count = func(text []byte, ends []uint32) int { count(text, ends); return 0 }
	return c
}

// multiCalls compares Strand's other calls and options with its overlapping All.
func multiCalls() {
	t := newTable("multi-calls", "by line", "`All`, ns", "`Contains`", "`Count`", "`Replace`", "leftmost-longest", "whole words", "ASCII folding", "Unicode folding")
	for _, set := range []patternSet{wordSet(2000), commonestWords, hostNames, chineseWords, japaneseDictionary, russianWords} {
		if !wanted("calls: " + set.name) {
			continue
		}
		text, patterns := set.sample()[:1<<20], set.patterns()
		m, with := must(multi.New(patterns, overlapping)), slices.Repeat([]string{"***"}, len(patterns))
		counters := []counter{
			strandCounter(cpu.Active(), patterns, overlapping),
			{count: eachPiece(func(line []byte) int { m.Contains(line); return 0 })},
			{count: eachPiece(m.Count)},
			{count: eachPiece(func(line []byte) int { return len(m.Replace(line, with)) })},
		}
		for _, opts := range []multi.Options{
			{}, {Kind: multi.Overlapping, WholeWords: true}, {Kind: multi.Overlapping, Fold: multi.FoldASCII}, {Kind: multi.Overlapping, Fold: multi.FoldUnicode},
		} {
			counters = append(counters, strandCounter(cpu.Active(), patterns, opts))
		}
		for i, c := range counters {
			counters[i] = ignoringAnswer(c)
		}
		_, best := raceCounters(set.name, counters, text, byLine)
		row := []string{set.name, nanos(best[0], len(byLine.ends(text)))}
		for _, took := range best[1:] {
			row = append(row, times(speedup(took, best[0])))
		}
		t.row(row...)
	}
}

// multiGrowth shows what a list's size costs, where that adds few matches.
func multiGrowth() {
	rng := rand.New(rand.NewPCG(1, 2))
	generate := func(n int, item func() string) (items []string) {
		for range n {
			items = append(items, item())
		}
		return items
	}
	digest := func() string { return fmt.Sprintf("%016x%016x", rng.Uint64(), rng.Uint64()) }
	address := func() string { return fmt.Sprintf("https://cdn.example.com/assets/%08x/index.html", rng.Uint32()) }
	bases := func() string {
		return strings.Map(func(rune) rune { return rune("ACGT"[rng.IntN(4)]) }, strings.Repeat(" ", 24))
	}
	addresses := func() []byte { return []byte(strings.Join(generate(100_000, address), "\n")) }
	t := newTable("multi-growth", "list", "10,000, MB/s", "100,000, to that", "1,000,000, to that")
	for _, c := range []struct {
		name string
		item func() string
		text func() []byte
	}{
		{name: "digests, in English", item: digest, text: fromFile("english.txt")},
		{name: "digests, in the log", item: digest, text: fromFile("events.txt")},
		{name: "addresses that share both ends, in others such", item: address, text: addresses},
		{name: "24 bases, in a genome", item: bases, text: fromFile("dna.txt")},
	} {
		if !wanted("growth: " + c.name) {
			continue
		}
		text, patterns := patternSet{text: c.text}.sample(), generate(1_000_000, c.item)
		var counters []counter
		for _, n := range []int{10_000, 100_000, 1_000_000} {
			counters = append(counters, ignoringAnswer(strandCounter(cpu.Active(), patterns[:n], overlapping)))
		}
		_, best := raceCounters(c.name, counters, text, whole)
		t.row(c.name, rate(len(text), best[0]), times(speedup(best[1], best[0])), times(speedup(best[2], best[0])))
	}
}
