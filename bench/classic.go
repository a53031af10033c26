package main

import (
	"fmt"
	"iter"
	"runtime"
	"slices"
	"strings"

	"github.com/chmduquesne/rollinghash/rabinkarp64"

	"github.com/strand/strand/internal/oracle"
	"github.com/strand/strand/palindrome"
	"github.com/strand/strand/period"
	"github.com/strand/strand/polyhash"
	"github.com/strand/strand/search"
	"github.com/strand/strand/search/classic"
)

func init() {
	suites["classic"] = func() {
		linearTable()
		rollingTable()
		searchersTable()
	}
}

func yielded[V any](seq iter.Seq[V]) (n int) {
	for range seq {
		n++
	}
	return n
}

func spansYielded(seq iter.Seq2[int, int]) (n int) {
	for range seq {
		n++
	}
	return n
}

// textbookSearchers starts with brute force, the only one that is not linear.
var textbookSearchers = []struct {
	name string
	make func(pattern string) classic.Searcher
}{
	{"brute force", classic.NewBruteForce[string]},
	{"KMP", func(p string) classic.Searcher { return classic.NewKMP(p) }},
	{"KMP automaton", func(p string) classic.Searcher { return classic.NewAutomaton(p) }},
	{"Z search", classic.NewZ[string]},
	{"Rabin-Karp", classic.NewRabinKarp[string]},
	{"Boyer-Moore", classic.NewBoyerMoore[string]},
}

// everyHundredth counts the offsets of s, a hundred apart, at which ask is true.
func everyHundredth(s []byte, ask func(i int) bool) (n int) {
	for i := 0; i < len(s); i += 100 {
		if ask(i) {
			n++
		}
	}
	return n
}

type linearJob struct {
	name string
	run  func(s []byte) int
}

var linearJobs = []linearJob{
	{"period.Z", func(s []byte) int { return period.Z(s)[1] }},
	{"period.Prefix", func(s []byte) int { return period.Prefix(s)[len(s)-1] }},
	{"period.Borders", func(s []byte) int { return yielded(period.Borders(s)) }},
	{"period.InnerBorder", period.InnerBorder[byte]},
	{"period.All", func(s []byte) int { return yielded(period.All(s)) }},
	{"period.Shortest", period.Shortest[byte]},
	{"period.ShortestDividing", period.ShortestDividing[byte]},
	{"period.MinRotation", period.MinRotation[byte]},
	{"period.IsRotation", func(s []byte) int {
		if period.IsRotation(slices.Concat(s, []byte("c")), slices.Concat(s[len(s)/2:], []byte("c"), s[:len(s)/2])) {
			return 1
		}
		return 0
	}},
	{"period.Lyndon", func(s []byte) int { return spansYielded(period.Lyndon(s)) }},
	{"period.Overlap", func(s []byte) int { return period.Overlap(s[1:], s) }},
	{"period.Merge", func(s []byte) int { return len(period.Merge(slices.Collect(slices.Chunk(s, len(s)/100)))) }},
	{"palindrome.Longest", func(s []byte) int { _, end := palindrome.Longest(s); return end }},
	{"palindrome.Count", func(s []byte) int { return int(palindrome.Count(s)) }},
	{"palindrome.Maximal", func(s []byte) int { return spansYielded(palindrome.Maximal(s, 10)) }},
	{"palindrome.Table", func(s []byte) int {
		t := palindrome.NewTable(s)
		return everyHundredth(s, func(i int) bool { return t.Is(i/2, i) })
	}},
	{"palindrome.Mutable", func(s []byte) int {
		m := palindrome.NewMutable(s)
		return everyHundredth(s, func(i int) bool { m.Set(i, s[i/2]); return m.Is(i/2, i) })
	}},
	{"polyhash.Table", func(s []byte) int {
		t := polyhash.NewTable(polyhash.New(), s)
		return everyHundredth(s, func(i int) bool { return t.Substring(0, len(s)).Compare(t.Substring(i, len(s))) < 0 })
	}},
	{"polyhash.Mutable", func(s []byte) int {
		m := polyhash.NewMutable(polyhash.New(), s)
		return everyHundredth(s, func(i int) bool { m.Set(i, s[i/2]); return m.Hash(0, i/2) == m.Hash(i/2, i) })
	}},
	{"polyhash.Distinct", func(s []byte) int { return polyhash.Distinct(s, 1000) }},
}

// linearTable shows that the time for each letter stays level as the text grows.
func linearTable() {
	t := newTable("classic-linear", "ns per letter", "equal, 10^6", "10^7", "Fibonacci, 10^6", "10^7", "Thue-Morse, 10^6", "10^7", "most growth")
	const long = 10_000_000
	texts := [][]byte{[]byte(strings.Repeat("a", long)), []byte(oracle.Fibonacci(long)), []byte(oracle.ThueMorse(long))}
	jobs := slices.Clone(linearJobs)
	for _, searcher := range textbookSearchers[1:] {
		jobs = append(jobs, linearJob{searcher.name, func(s []byte) int {
			return yielded(searcher.make(string(s[:len(s)/100])).Overlapping(s))
		}})
	}
	for _, job := range jobs {
		if !wanted(job.name) {
			continue
		}
		cells, growth := []string{job.name}, 0.0
		for _, text := range texts {
			_, small := race(job.name, contender{job.name, runtime.GC, func() int { return job.run(text[:long/10]) }})
			_, large := race(job.name, contender{job.name, runtime.GC, func() int { return job.run(text) }})
			cells = append(cells, nanos(small[0], long/10), nanos(large[0], long))
			growth = max(growth, speedup(10*small[0], large[0]))
		}
		t.row(append(cells, times(growth))...)
	}
}

// rollingTable rolls each hash over a text and reads it at every byte. The two
// hashes differ, so each answers with how many windows hash like one of them.
func rollingTable() {
	t := newTable("classic-rolling", "MB/s on english.txt", "rabinkarp64", "polyhash.Window", "to rabinkarp64")
	text := corpus("english.txt")
	for _, size := range []int{16, 64, 4096} {
		name := fmt.Sprintf("window of %s bytes", count(size))
		if !wanted(name) {
			continue
		}
		sought := text[len(text)/2:][:size]
		peer, peerSought := rabinkarp64.New(), rabinkarp64.New()
		must(peerSought.Write(sought))
		_, best := race(name,
			contender{"rabinkarp64", func() { peer.Reset(); must(peer.Write(text[:size])) }, func() (n int) {
				want := peerSought.Sum64()
				for _, in := range text[size:] {
					if peer.Roll(in); peer.Sum64() == want {
						n++
					}
				}
				return n
			}},
			contender{name: "polyhash.Window", run: func() (n int) {
				h := polyhash.New()
				window, want := polyhash.NewWindow(h, text[:size]), h.Hash(sought).Sum64()
				for i, in := range text[size:] {
					if window.Roll(text[i], in) == want {
						n++
					}
				}
				return n
			}})
		t.row(name, rate(len(text), best[0]), rate(len(text), best[1]), times(speedup(best[1], best[0])))
	}
}

func searchersTable() {
	columns := []string{"MB/s", "matches"}
	for _, searcher := range textbookSearchers {
		columns = append(columns, searcher.name)
	}
	t := newTable("classic-searchers", append(columns, "strings.Index", "search")...)
	english, dna, letters := string(corpus("english.txt")), string(corpus("dna.txt")), strings.Repeat("a", 1e6)
	for _, row := range []struct{ name, text, pattern string }{
		{"english, `Shakespeare`", english, "Shakespeare"},
		{"english, `the quality of being`", english, "the quality of being"},
		{"english, ` the `", english, " the "},
		{"dna, 64 bases", dna, dna[2_000_000:][:64]},
		{"`a`s, 999 and a `b`", letters, letters[:999] + "b"},
		{"`a`s, 1,000 of them", letters, letters[:1000]},
	} {
		if !wanted(row.name) {
			continue
		}
		var contenders []contender
		for _, searcher := range textbookSearchers {
			contenders = append(contenders, contender{name: searcher.name, run: func() int {
				return yielded(searcher.make(row.pattern).OverlappingString(row.text))
			}})
		}
		matches, best := race(row.name, append(contenders,
			contender{name: "strings.Index", run: func() (n int) {
				for rest := row.text; ; n++ {
					i := strings.Index(rest, row.pattern)
					if i < 0 {
						return n
					}
					rest = rest[i+1:]
				}
			}},
			contender{name: "search", run: func() int { return yielded(search.Overlapping(row.text, row.pattern)) }})...)
		cells := []string{row.name, count(matches)}
		for _, d := range best {
			cells = append(cells, rate(len(row.text), d))
		}
		t.row(cells...)
	}
}
