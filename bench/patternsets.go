package main

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/strand/strand/internal/view"
)

// A patternSet is some distinct patterns, and the text to search for them.
type patternSet struct {
	name     string
	text     func() []byte
	patterns func() []string
}

func fromFile(name string) func() []byte { return func() []byte { return corpus(name) } }

func wordSet(n int) patternSet {
	return patternSet{count(n) + " words", fromFile("english.txt"), func() []string { return corpusLines(fmt.Sprintf("patterns-%d.txt", n)) }}
}

func russianSet(n int) patternSet {
	return patternSet{count(n) + " Russian words", fromFile("russian.txt"), func() []string { return evenly(byFrequency("russian.txt", 6, 99), n) }}
}

var patternSets = []patternSet{
	wordSet(10), wordSet(100), wordSet(1000), wordSet(10_000), wordSet(100_000),
	{"3 rare bytes", fromFile("code.txt"), func() []string { return []string{"@", "$", "~"} }},
	{"1,000 DNA 16-mers", fromFile("dna.txt"), func() []string { return corpusLines("patterns-dna.txt") }},
	{"20 commonest short words", fromFile("english.txt"), func() []string { return byFrequency("english.txt", 2, 4)[:20] }},
	{"1,000 commonest words", fromFile("english.txt"), func() []string { return byFrequency("english.txt", 3, 99)[:1000] }},
	{"2,000 of mixed lengths", fromFile("english.txt"), mixedLengths},
	{"1,000 pieces of the text", fromFile("english.txt"), func() []string { return pieces("english.txt", 1000) }},
	{"1,000 identifiers", fromFile("code.txt"), func() []string { return evenly(byFrequency("code.txt", 4, 99), 1000) }},
	{"20,000 hex digests", func() []byte { return proxyLog().text }, func() []string { return proxyLog().digests }},
	{"5,000 host names", func() []byte { return proxyLog().text }, func() []string { return evenly(proxyLog().hosts, 5000) }},
	{"5,000 URLs with one prefix", func() []byte { return proxyLog().text }, func() []string { return evenly(proxyLog().urls, 5000) }},
	russianSet(1000),
}

// byFrequency returns the distinct words in the start of a corpus that have a
// number of letters in a range, the commonest first.
func byFrequency(name string, least, most int) []string {
	text, counts := view.String(corpus(name)), map[string]int{}
	for word := range strings.FieldsFuncSeq(text[:min(len(text), 8<<20)], func(r rune) bool { return !unicode.IsLetter(r) }) {
		if n := utf8.RuneCountInString(word); least <= n && n <= most {
			counts[word]++
		}
	}
	return slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], strings.Compare(a, b)) })
}

// evenly returns n evenly spaced items.
func evenly(items []string, n int) []string {
	picked := make([]string, n)
	for i := range picked {
		picked[i] = items[(2*i+1)*len(items)/(2*n)]
	}
	return picked
}

func distinct(items []string) []string { return slices.Compact(slices.Sorted(slices.Values(items))) }

// mixedLengths returns words of two letters and more, and whole lines of the text.
func mixedLengths() []string {
	var lines []string
	for _, line := range corpusLines("english.txt") {
		if line = strings.TrimSpace(line); len(line) >= 12 {
			lines = append(lines, line)
		}
	}
	return distinct(append(evenly(byFrequency("english.txt", 2, 99), 1500), evenly(lines, 500)...))
}

// pieces returns stretches of 8 to 24 bytes from anywhere. Some are mostly
// indentation, and match at every third byte.
func pieces(name string, n int) []string {
	rng, text := rand.New(rand.NewPCG(1, 2)), view.String(corpus(name))
	picked := map[string]bool{}
	for len(picked) < n {
		if piece := text[rng.IntN(len(text)-24):][:8+rng.IntN(17)]; !strings.Contains(piece, "\n") {
			picked[piece] = true
		}
	}
	return slices.Sorted(maps.Keys(picked))
}

// A generatedLog is 40 MB of a web proxy's log, and what its lines draw from.
type generatedLog struct {
	text                 []byte
	hosts, urls, digests []string
}

var proxyLog = sync.OnceValue(func() (log generatedLog) {
	rng, words := rand.New(rand.NewPCG(1, 2)), corpusLines("patterns-100000.txt")
	word := func() string { return words[rng.IntN(len(words))] }
	oneOf := func(items ...string) string { return items[rng.IntN(len(items))] }
	digest := func() string {
		return fmt.Sprintf("%016x%016x%016x%016x", rng.Uint64(), rng.Uint64(), rng.Uint64(), rng.Uint64())
	}
	for range 100_000 {
		log.hosts = append(log.hosts, oneOf("", "www.", "www.", "api.", "cdn.", word()+".")+word()+oneOf(".com", ".com", ".net", ".org", ".io", ".co.uk"))
		log.urls = append(log.urls, fmt.Sprintf("https://store.example.com/api/v2/%s/%s?id=%d", oneOf("items", "users", "orders"), word(), rng.IntN(1e5)))
	}
	log.hosts, log.urls = distinct(log.hosts), distinct(log.urls)
	for range 20_000 {
		log.digests = append(log.digests, digest())
	}
	for second := 0; len(log.text) < 40e6; second++ {
		sum := digest()
		if rng.IntN(100) == 0 {
			sum = oneOf(log.digests...)
		}
		log.text = fmt.Appendf(log.text, "2026-03-%02dT%02d:%02d:%02dZ 10.%d.%d.%d GET host=%s %d %d referer=%s sha256=%s\n",
			1+second/86400, second/3600%24, second/60%60, second%60, rng.IntN(256), rng.IntN(256), rng.IntN(256),
			oneOf(log.hosts...), 200+100*rng.IntN(4), rng.IntN(1e5), oneOf(log.urls...), sum)
	}
	return log
})
