package main

import (
	"bytes"
	"runtime"
	"time"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi"
)

func multiBuild() {
	if !wanted("build") {
		return
	}
	t := newTable("multi-build", "matcher", "seconds", "to Strand", "MB")
	patterns, text := corpusLines("patterns-100000.txt"), corpus("english.txt")[4e6:5e6]
	var ours time.Duration
	strand := func(patterns []string) counter { return strandCounter(cpu.Active(), patterns, overlapping) }
	for i, build := range append([]func([]string) counter{strand, func(patterns []string) counter { return hyperscan(patterns, false) }}, goPeers...) {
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
	_, best = race("prepared", contender{run: func() int { m = must(multi.New(words, multi.Options{})); m.Prepare(); return 0 }})
	t.row("the same, and `Prepare`", seconds(best[0]), "", megabytes(m.Size()))
}
