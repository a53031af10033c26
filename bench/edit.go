package main

import (
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"

	"github.com/strand/strand/edit"
	"github.com/strand/strand/internal/cpu"
)

func init() {
	suites["edit"] = func() {
		benchDistance()
		benchScript()
		benchSimilar("edit-similar", edit.Distance, false)
		benchSimilar("edit-similar-script", scriptCost, true)
		benchFewEdits()
		benchList()
		benchInfix()
		benchManyPatterns()
	}
}

// These are nil without the cpeers tag. Both return the distance.
var edlibDistance, edlibScript func(a, b string) int

type stringPairs [][2]string

// summed returns a run that adds up the distances of all pairs.
func (pairs stringPairs) summed(distance func(a, b string) int) func() int {
	if distance == nil {
		return nil
	}
	return func() (sum int) {
		for _, pair := range pairs {
			sum += distance(pair[0], pair[1])
		}
		return sum
	}
}

// stretchPairs returns n pairs of stretches of text: unrelated ones if rate is 0,
// or else one and its copy with that share of the letters edited.
func stretchPairs(text string, n, length int, rate float64) (pairs stringPairs) {
	r := rand.New(rand.NewPCG(uint64(length), 0))
	stretch := func() string { return strings.Clone(text[r.IntN(len(text)-length):][:length]) }
	for range n {
		a, b := stretch(), stretch()
		if rate > 0 {
			var edited []byte
			for i := range length {
				if r.Float64() < rate {
					edited = append(edited, []string{"", b[i : i+1], b[i:i+1] + a[i:i+1]}[r.IntN(3)]...)
				} else {
					edited = append(edited, a[i])
				}
			}
			b = string(edited)
		}
		pairs = append(pairs, [2]string{a, b})
	}
	return pairs
}

// respelled returns English words in the alphabet that starts with first.
func respelled(words []string, first rune) []string {
	spelled := make([]string, len(words))
	for i, word := range words {
		spelled[i] = strings.Map(func(c rune) rune {
			if 'A' <= c && c <= 'z' {
				return c - 'A' + first
			}
			return c
		}, word)
	}
	return spelled
}

func wordPairs(words []string) (pairs stringPairs) {
	for i := 0; i+1 < len(words); i += 2 {
		pairs = append(pairs, [2]string{words[i], words[i+1]})
	}
	return pairs
}

// asciiEnglish returns 4 MiB of English in which a character is a byte, as it is to the C peers.
func asciiEnglish() string {
	return strings.Map(func(c rune) rune { return min(c, utf8.RuneSelf-1) }, string(corpus("english.txt")[:4<<20]))
}

func benchDistance() {
	t := newTable("edit-distance", "pairs", "Strand, ns", "AVX-512 off, ns", "allocations", "agnivade, ns", "edlib, ns",
		"speedup on agnivade", "on edlib", "on edlib, AVX-512 off")
	dna, words := string(corpus("dna.txt")), shuffledCopies(corpusLines("words.txt"), 1)[:40_000]
	english := asciiEnglish()
	for _, row := range []struct {
		name  string
		pairs stringPairs
		wide  bool // edlib, which counts bytes, gives other answers
	}{
		{"DNA, 10", stretchPairs(dna, 20_000, 10, 0), false},
		{"DNA, 64", stretchPairs(dna, 5000, 64, 0), false},
		{"DNA, 200", stretchPairs(dna, 1000, 200, 0), false},
		{"DNA, 1,000", stretchPairs(dna, 50, 1000, 0), false},
		{"DNA, 10,000", stretchPairs(dna, 2, 10_000, 0), false},
		{"DNA, 1,000, 5% edited", stretchPairs(dna, 50, 1000, 0.05), false},
		{"DNA, 100,000, 1% edited", stretchPairs(dna, 2, 100_000, 0.01), false},
		{"English, 1,000", stretchPairs(english, 50, 1000, 0), false},
		{"English, 10,000", stretchPairs(english, 2, 10_000, 0), false},
		{"Cyrillic words", wordPairs(respelled(words, 'А')), true},
		{"Georgian words", wordPairs(respelled(words, 'Ⴀ')), true},
	} {
		if !wanted("edit-distance " + row.name) {
			continue
		}
		ours := row.pairs.summed(edit.Distance)
		agnivade, edlib := row.pairs.summed(levenshtein.ComputeDistance), row.pairs.summed(edlibDistance)
		if len(row.pairs[0][0]) > 10_000 {
			agnivade = nil // its cells have 16 bits
		}
		if row.wide {
			edlib = nil
		}
		_, best := race(row.name, contender{name: "Strand", run: ours}, contender{name: "AVX2", run: at(cpu.AVX2, ours)},
			contender{name: "agnivade", run: agnivade}, contender{name: "edlib", run: edlib})
		n := len(row.pairs)
		t.row(row.name, nanos(best[0], n), nanos(best[1], n), count(int(testing.AllocsPerRun(1, func() { ours() }))/n), nanos(best[2], n), nanos(best[3], n),
			times(speedup(best[0], best[2])), times(speedup(best[0], best[3])), times(speedup(best[1], best[3])))
	}
}

func scriptCost(a, b string) (cost int) {
	for _, step := range edit.Script(a, b) {
		if step.Op != edit.Keep {
			cost += max(step.A.End-step.A.Start, step.B.End-step.B.Start)
		}
	}
	return cost
}

func benchScript() {
	t := newTable("edit-script", "pair", "Strand, ms", "AVX-512 off, ms", "MB allocated", "edlib, ms", "speedup")
	dna := string(corpus("dna.txt"))
	for _, row := range []struct {
		name string
		pair stringPairs
	}{
		{"DNA, 10,000", stretchPairs(dna, 1, 10_000, 0)},
		{"DNA, 100,000, 1% edited", stretchPairs(dna, 1, 100_000, 0.01)},
	} {
		if !wanted("edit-script " + row.name) {
			continue
		}
		ours := row.pair.summed(scriptCost)
		var before, after runtime.MemStats
		runtime.GC()
		runtime.GC() // the second collection empties the pools of scratch memory
		runtime.ReadMemStats(&before)
		ours()
		runtime.ReadMemStats(&after)
		_, best := race(row.name, contender{name: "Strand", run: ours}, contender{name: "AVX2", run: at(cpu.AVX2, ours)},
			contender{name: "edlib", run: row.pair.summed(edlibScript)})
		t.row(row.name, nanos(best[0], 1e6), nanos(best[1], 1e6), megabytes(int(after.TotalAlloc-before.TotalAlloc)),
			nanos(best[2], 1e6), times(speedup(best[0], best[2])))
	}
}
