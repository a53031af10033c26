package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/strand/strand/edit"
)

// edlibInfix is nil without the cpeers tag. It returns the least distance of
// pattern to a stretch of text, or -1 if that is above limit.
var edlibInfix func(pattern, text string, limit int) int

// benchInfix looks for a read near the end of the genome. Once edlib has found it,
// it lowers its limit, so this way both do the same work.
func benchInfix() {
	t := newTable("edit-infix", "bases", "limit", "Strand, MB/s", "edlib, MB/s", "speedup")
	dna := string(corpus("dna.txt"))
	for _, row := range []struct{ length, limit int }{{20, 3}, {100, 2}, {100, 15}, {100, 25}, {1000, 50}, {1000, 200}} {
		name := fmt.Sprintf("edit-infix %d within %d", row.length, row.limit)
		if !wanted(name) {
			continue
		}
		read := stretchPairs(dna[len(dna)-20_000:], 1, row.length, float64(row.limit)/float64(row.length)/3)[0][1]
		ours := func() int {
			least := -1
			for m := range must(edit.NewSearcher([]string{read}, edit.Options{Limit: row.limit})).AllString(dna) {
				if least < 0 || m.Distance < least {
					least = m.Distance
				}
			}
			return least
		}
		edlib := contender{name: "edlib"}
		if edlibInfix != nil {
			edlib.run = func() int { return edlibInfix(read, dna, row.limit) }
		}
		_, best := race(name, contender{name: "Strand", run: ours}, edlib)
		t.row(count(row.length), count(row.limit), rate(len(dna), best[0]), rate(len(dna), best[1]), times(speedup(best[0], best[1])))
	}
}

// A searchWork is a Searcher's patterns and its text.
type searchWork struct {
	patterns []string
	text     string
}

// counting returns a run that counts the matches, and the time taken to build its searcher.
func (w searchWork) counting(limit int) (run func() int, build time.Duration) {
	start := time.Now()
	s := must(edit.NewSearcher(w.patterns, edit.Options{Limit: limit}))
	return func() (n int) {
		for range s.AllString(w.text) {
			n++
		}
		return n
	}, time.Since(start)
}

// benchManyPatterns sets a hard list beside an easy one of the same kind.
func benchManyPatterns() {
	t := newTable("edit-patterns", "patterns", "limit", "build, ms", "MB/s", "beside", "its MB/s", "ratio")
	r := rand.New(rand.NewPCG(5, 6))
	random := func(n, length int, alphabet, ending string) (list []string) {
		for range n {
			s := make([]byte, length)
			for i := range s {
				s[i] = alphabet[r.IntN(len(alphabet))]
			}
			list = append(list, string(s)+ending)
		}
		return list
	}
	addresses := func(length int, ending string) searchWork {
		const letters = "abcdefghijklmnopqrstuvwxyz"
		return searchWork{patterns: random(1000, length, letters, ending), text: strings.Join(random(30_000, length, letters, ending), "\n")}
	}
	dna, english := string(corpus("dna.txt")), string(corpus("english.txt")[:4<<20])
	reads, guides, words := random(10_000, 100, "ACGT", ""), random(10_000, 23, "ACGT", ""), corpusLines("patterns-10000.txt")
	var present []string
	for _, pair := range stretchPairs(dna, 10_000, 100, 0.005) {
		present = append(present, pair[1])
	}
	for _, row := range []struct {
		name, beside string
		limit        int
		hard, easy   searchWork
	}{
		{"10,000 of 100 bases", "10 of them", 2, searchWork{patterns: reads, text: dna}, searchWork{patterns: reads[:10], text: dna}},
		{"10,000 of 100 bases", "one of them", 2, searchWork{patterns: reads, text: dna}, searchWork{patterns: reads[:1], text: dna}},
		{"10,000 of 100 bases, read from the genome", "10 of them", 2, searchWork{patterns: present, text: dna}, searchWork{patterns: present[:10], text: dna}},
		{"10,000 of 100 bases", "10 of them", 5, searchWork{patterns: reads, text: dna}, searchWork{patterns: reads[:10], text: dna}},
		{"10,000 of 23 bases", "10 of them", 2, searchWork{patterns: guides, text: dna[:1<<20]}, searchWork{patterns: guides[:10], text: dna[:1<<20]}},
		{"10,000 words, in English", "10 of them", 1, searchWork{patterns: words, text: english}, searchWork{patterns: evenly(words, 10), text: english}},
		{"1,000 of 24 letters and @example.com", "36 letters", 1, addresses(24, "@example.com"), addresses(36, "")},
		{"1,000 of 8 letters and @example.com", "20 letters", 1, addresses(8, "@example.com"), addresses(20, "")},
	} {
		if !wanted("edit-patterns " + row.name) {
			continue
		}
		hard, build := row.hard.counting(row.limit)
		easy, _ := row.easy.counting(row.limit)
		hardTime, easyTime := fastest(row.name, hard), fastest(row.name, easy)
		ratio := speedup(hardTime, easyTime) * float64(len(row.hard.text)) / float64(len(row.easy.text))
		t.row(row.name, count(row.limit), nanos(build, 1e6), rate(len(row.hard.text), hardTime), row.beside, rate(len(row.easy.text), easyTime), figure(ratio))
	}
}
