package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"index/suffixarray"
	"math/rand/v2"
	"os"
	"runtime"
	"strconv"
	"time"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/oracle"
	"github.com/strand/strand/suffix"
	"github.com/strand/strand/suffix/tree"
)

func init() {
	suites["suffix"] = func() {
		suffixArrays()
		suffixScale()
		suffixCounts()
		suffixQuestions()
		suffixTrees()
	}
	children["suffix-array"] = func(args []string) {
		text := must(os.ReadFile(args[0]))
		start := time.Now()
		sa := suffix.Array[int32](text)
		fmt.Print(time.Since(start).Nanoseconds())
		checkNeighbours(text, sa)
	}
}

// divsufsort is nil without the cpeers tag.
var divsufsort func(text []byte) []int32

// arrayDigest reads a sample of a suffix array, so as to add little to its time.
func arrayDigest(sa []int32) (digest int) {
	for i := 0; i < len(sa); i += 257 {
		digest = digest*31 + int(sa[i])
	}
	return digest
}

// checkNeighbours checks a sample of an array that no peer has built.
func checkNeighbours(text []byte, sa []int32) {
	for i := 1; i < len(sa); i += 4099 {
		if bytes.Compare(text[sa[i-1]:], text[sa[i]:]) >= 0 {
			check(fmt.Errorf("suffixes %d and %d are out of order", i-1, i))
		}
	}
}

func suffixArrays() {
	t := newTable("suffix-array", "text", "MB", "Array, s", "divsufsort, s", "speedup", "portable", "LCP, s", "LCP / divsufsort")
	const size = 10_000_000
	for _, row := range []struct {
		name string
		text func() []byte
	}{
		{"english", func() []byte { return corpus("english.txt") }},
		{"code", func() []byte { return corpus("code.txt") }},
		{"dna", func() []byte { return corpus("dna.txt") }},
		{"word list", func() []byte { return corpus("words.txt") }},
		{"equal letters", func() []byte { return bytes.Repeat([]byte("a"), size) }},
		{"Fibonacci", func() []byte { return []byte(oracle.Fibonacci(size)) }},
		{"random bytes", func() []byte {
			text := make([]byte, size)
			must(rand.NewChaCha8([32]byte{}).Read(text))
			return text
		}},
	} {
		if !wanted(row.name) {
			continue
		}
		text := row.text()
		var sa []int32
		release := func() { sa = nil; runtime.GC() } // so that every run finds the same free memory
		ours := func() int { sa = suffix.Array[int32](text); return arrayDigest(sa) }
		peer := contender{name: "divsufsort", setup: release}
		if divsufsort != nil {
			peer.run = func() int { return arrayDigest(divsufsort(text)) }
		}
		_, best := race(row.name, contender{"portable", release, at(cpu.Portable, ours)}, peer, contender{"Strand", release, ours})
		if sa == nil { // another contender ran last
			ours()
		}
		_, lcp := race(row.name, contender{"LCP", runtime.GC, func() int { return arrayDigest(suffix.LCP(text, sa)) }})
		t.row(row.name, megabytes(len(text)), seconds(best[2]), seconds(best[1]), times(speedup(best[2], best[1])),
			times(speedup(best[0], best[1])), seconds(lcp[0]), figure(float64(lcp[0])/float64(best[1])))
	}
}

// writeShuffledProse writes size bytes of the English corpus's words, each followed
// by a word that follows it somewhere in the corpus. Copies of the corpus itself
// would be one long repeat, which is a different job.
func writeShuffledProse(path string, size int) {
	words := bytes.SplitAfter(corpus("english.txt"), []byte(" "))
	words = words[:len(words)-1]
	places := map[string][]int32{}
	for i, word := range words {
		places[string(word)] = append(places[string(word)], int32(i))
	}
	r := rand.New(rand.NewPCG(1, 2))
	file := must(os.Create(path))
	out := bufio.NewWriterSize(file, 1<<20)
	for i := 0; size > 0; i = (i + 1) % len(words) {
		if size -= must(out.Write(words[i][:min(len(words[i]), size)])); r.IntN(8) == 0 {
			others := places[string(words[i])]
			i = int(others[r.IntN(len(others))])
		}
	}
	check(errors.Join(out.Flush(), file.Sync(), file.Close()))
}

func suffixScale() {
	t := newTable("suffix-scale", "text", "Array, s", "peak, MB", "bytes per text byte")
	for _, name := range []string{"40 MB", "400 MB"} {
		if !wanted(name) {
			continue
		}
		path := corpusPath("english.txt")
		if name == "400 MB" {
			path = scratch("large.txt")
			writeShuffledProse(path, 400_000_000)
		}
		out, peak := outputAndPeak(child("suffix-array", path)...)
		t.row(name, seconds(time.Duration(must(strconv.ParseInt(string(out), 10, 64)))), megabytes(peak),
			figure(float64(peak)/float64(must(os.Stat(path)).Size())))
	}
}

func suffixCounts() {
	t := newTable("suffix-count", "patterns", "occurrences of each", "Index.Count, ns", "File.Count, ns", "len(Lookup), ns", "speedup")
	if !wanted("frequent rare absent") {
		return
	}
	text := corpus("english.txt")
	x, std := suffix.New(text), suffixarray.New(text)
	check(x.WriteFile(scratch("index")))
	file := must(suffix.Open(scratch("index")))
	defer func() { check(file.Close()) }()

	var rare, missing [][]byte
	for r := rand.New(rand.NewPCG(3, 4)); len(rare) < 20_000; {
		if p := bytes.Clone(text[r.IntN(len(text)-20):][:20]); x.Count(p) <= 3 {
			rare, missing = append(rare, p), append(missing, append(p[:12:12], "\x01"...))
		}
	}
	for _, row := range []struct {
		name     string
		patterns [][]byte
	}{
		{"frequent", bytes.Split(bytes.Repeat([]byte("| the | of | and | to | in "), 20)[1:], []byte("|"))},
		{"rare", rare},
		{"absent", missing},
	} {
		sum := func(name string, count func(pattern []byte) int) contender {
			return contender{name: name, run: func() (total int) {
				for _, p := range row.patterns {
					total += count(p)
				}
				return total
			}}
		}
		total, best := race(row.name, sum("Index", x.Count),
			sum("File", func(p []byte) int { return must(file.Count(p)) }),
			sum("Lookup", func(p []byte) int { return len(std.Lookup(p, -1)) }))
		n := len(row.patterns)
		t.row(row.name, count(total/n), nanos(best[0], n), nanos(best[1], n), nanos(best[2], n), times(speedup(best[0], best[2])))
	}
}

func suffixQuestions() {
	t := newTable("suffix-questions", "text", "distinct substrings", "longest repeat", "both, build included, s")
	for _, row := range []struct {
		name     string
		distinct int64 // from the arrays of libsais
		longest  int
	}{{"english", 798_093_373_861_374, 1220}, {"dna", 12_196_377_660_762, 3353}} {
		if !wanted(row.name + " questions") {
			continue
		}
		text := corpus(row.name + ".txt")
		start := time.Now()
		x := suffix.New(text)
		distinct := x.Distinct()
		longest, _ := x.LongestRepeat(suffix.RepeatOptions{})
		if distinct != row.distinct || len(longest.Text) != row.longest {
			check(fmt.Errorf("%s: %d distinct substrings and a repeat of %d", row.name, distinct, len(longest.Text)))
		}
		t.row(row.name, count(int(distinct)), count(len(longest.Text)), seconds(time.Since(start)))
	}
}

func suffixTrees() {
	t := newTable("suffix-tree", "text", "MB", "tree, s", "bytes per text byte", "Index, s")
	for _, name := range []string{"english", "dna"} {
		if !wanted(name + " tree") {
			continue
		}
		text := bytes.Clone(corpus(name + ".txt")[:4_000_000])
		var grown tree.Tree
		before := liveHeap()
		_, best := race(name,
			contender{name: "tree", run: func() int { grown = tree.Tree{}; check(grown.Append(text)); return grown.Count(text[:8]) }},
			contender{name: "Index", run: func() int { return suffix.New(text).Count(text[:8]) }})
		held := liveHeap() - before
		t.row(name, megabytes(grown.Len()), seconds(best[0]), figure(float64(held)/float64(len(text))), seconds(best[1]))
		runtime.KeepAlive(text)
	}
}
