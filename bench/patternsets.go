package main

import (
	"bytes"
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/strand/strand/internal/view"
)

// A patternSet is some distinct patterns, and the text to search for them.
type patternSet struct {
	name     string
	text     func() []byte
	patterns func() []string
	anyCase  bool // ASCII case is ignored
}

// sample returns 4 MiB from the middle of the text. A shorter text is repeated.
func (s patternSet) sample() []byte {
	text := s.text()
	text = bytes.Repeat(text, whole.bytes/len(text)+1)
	return bytes.Clone(text[(len(text)-whole.bytes)/2:][:whole.bytes])
}

func fromFile(name string) func() []byte { return func() []byte { return corpus(name) } }

// listed returns the set whose patterns are those of patterns-LIST.txt.
func listed(name, list, text string) patternSet {
	return patternSet{name: name, text: fromFile(text), patterns: func() []string { return distinct(corpusLines("patterns-" + list + ".txt")) }}
}

func wordSet(n int) patternSet {
	return patternSet{name: count(n) + " words", text: fromFile("english.txt"), patterns: func() []string { return evenly(corpusLines("patterns-100000.txt"), n) }}
}

// wordsOf returns n words of six letters or more from a text, from common to rare.
func wordsOf(language, file string, n int) patternSet {
	return patternSet{name: count(n) + " " + language + " words", text: fromFile(file), patterns: func() []string { return evenly(byFrequency(file, 6, 99), n) }}
}

func inEnglish(name string, patterns func() []string) patternSet {
	return patternSet{name: name, text: fromFile("english.txt"), patterns: patterns}
}

func fragments(name, text string) patternSet {
	set := listed(name, "urls", text)
	set.anyCase = true
	return set
}

var (
	commonestWords     = inEnglish("500 commonest words", func() []string { return byFrequency("english.txt", 1, 99)[:500] })
	hostNames          = listed("host names", "hosts", "events.txt")
	digests            = listed("digests", "digests", "events.txt")
	chineseWords       = listed("5,000 Chinese words", "zh", "chinese.txt")
	russianWords       = wordsOf("Russian", "russian.txt", 1000)
	japaneseDictionary = listed("a Japanese dictionary", "ja-all", "japanese.txt")

	// workloads are measured at every call size.
	workloads = []patternSet{
		wordSet(20), wordSet(2000), wordSet(40_000), commonestWords, hostNames, digests,
		fragments("URL fragments, in HTML", "html.txt"), fragments("URL fragments, in a log", "events.txt"),
		listed("IP addresses", "ips", "events.txt"), listed("numbers of 6 or 7 digits", "ids", "events.txt"),
		chineseWords, japaneseDictionary,
	}

	otherSets = []patternSet{
		{name: "3 rare bytes", text: fromFile("code.txt"), patterns: func() []string { return []string{"@", "$", "~"} }},
		wordSet(100), wordSet(10_000),
		inEnglish("20 commonest short words", func() []string { return byFrequency("english.txt", 2, 4)[:20] }),
		inEnglish("2,000 of mixed lengths", mixedLengths),
		inEnglish("1,000 pieces of the text", func() []string { return pieces("english.txt", 1000) }),
		{name: "1,000 identifiers", text: fromFile("code.txt"), patterns: func() []string { return evenly(byFrequency("code.txt", 4, 99), 1000) }},
		russianWords,
		listed("1,000 DNA 16-mers", "dna", "dna.txt"),
	}
)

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
