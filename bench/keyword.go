package main

import (
	"bytes"
	"io"
	"time"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/runes"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
)

func init() {
	suites["keyword"] = func() {
		keywordFolding()
		keywordOptions()
	}
}

// keywordText bounds the texts, since the chain of transforms is slow.
const keywordText = 2 << 20

func frenchSet(n int) patternSet { return wordsOf("French", "french.txt", n) }

func chineseSet(n int) patternSet {
	return patternSet{name: count(n) + " Chinese words", text: fromFile("chinese.txt"), patterns: func() []string { return evenly(corpusLines("patterns-zh.txt"), n) }}
}

func decomposed(set patternSet) patternSet {
	return patternSet{name: set.name + ", text decomposed", text: func() []byte { return norm.NFD.Bytes(set.text()) }, patterns: set.patterns}
}

func keywordHead(text []byte) []byte {
	return text[:bytes.LastIndexByte(text[:min(len(text), keywordText)], '\n')+1]
}

// newChain returns what users write today to ignore width, accents and case.
func newChain() transform.Transformer {
	accents := &unicode.RangeTable{R16: []unicode.Range16{{Lo: 0x300, Hi: 0x36f, Stride: 1}}}
	return transform.Chain(width.Fold, norm.NFD, runes.Remove(runes.In(accents)), norm.NFC, cases.Fold())
}

func keywordFolding() {
	t := newTable("keyword", "keywords", "matches", "`keyword`, MB/s", "to `multi`, `FoldUnicode`", "to `x/text`, then `multi`")
	japanese := patternSet{name: "5,000 Japanese words", text: fromFile("japanese.txt"), patterns: func() []string { return evenly(corpusLines("patterns-ja-all.txt"), 5000) }}
	for _, set := range []patternSet{
		wordSet(10), wordSet(1000), wordSet(100_000),
		frenchSet(10), frenchSet(1000), decomposed(frenchSet(1000)),
		chineseSet(20), chineseSet(5000), japanese, russianWords,
	} {
		if !wanted(set.name) {
			continue
		}
		text, patterns, chain := keywordHead(set.text()), set.patterns(), newChain()
		var keys []string
		for _, p := range patterns {
			key, _, err := transform.String(chain, p)
			check(err)
			keys = append(keys, key)
		}
		ours := must(keyword.New(patterns, keyword.Options{IgnoreCase: true, IgnoreAccents: true, IgnoreWidth: true}))
		folding, exact := must(multi.New(patterns, multi.Options{Fold: multi.FoldUnicode})), must(multi.New(keys, multi.Options{}))
		var copied []byte
		matches, best := race(set.name,
			contender{name: "keyword", run: func() int { return ours.Count(text) }},
			contender{name: "x/text", run: func() int {
				var err error
				copied, _, err = transform.Append(chain, copied[:0], text)
				check(err)
				return exact.Count(copied)
			}})
		beside := raceApart(set.name, func() int { return ours.Count(text) }, func() int { return folding.Count(text) })
		t.row(set.name, count(matches), rate(len(text), beside[0]), times(speedup(beside[0], beside[1])), times(speedup(best[0], best[1])))
	}
}

// raceApart races searches whose answers differ by design, and returns their best times.
func raceApart(row string, searches ...func() int) []time.Duration {
	var contenders []contender
	for _, search := range searches {
		contenders = append(contenders, contender{name: "Strand", run: func() int { search(); return 0 }})
	}
	_, best := race(row, contenders...)
	return best
}

// keywordOptions has what each option costs, beside multi with no option at all.
func keywordOptions() {
	t := newTable("keyword-options", "keywords", "`multi`, MB/s", "no option", "that, by line", "whole words", "skip `.-_*`", "skip spaces too, with every option", "`Writer`, by line")
	for _, set := range []patternSet{wordSet(1000), frenchSet(1000), chineseSet(5000), russianWords} {
		if !wanted("options: " + set.name) {
			continue
		}
		text, patterns := keywordHead(set.text()), set.patterns()
		whole := func(count func([]byte) int) func() int { return func() int { return count(text) } }
		byLine := func(count func([]byte) int) func() int {
			lines := bytes.SplitAfter(text, []byte("\n"))
			return func() (n int) {
				for _, line := range lines {
					n += count(line)
				}
				return n
			}
		}
		under := func(opts keyword.Options) func([]byte) int { return must(keyword.New(patterns, opts)).Count }
		exact, plain := must(multi.New(patterns, multi.Options{})), must(keyword.New(patterns, keyword.Options{}))
		writer := plain.NewWriter(io.Discard, patterns)
		best := raceApart(set.name, whole(exact.Count), whole(plain.Count), byLine(exact.Count), byLine(plain.Count),
			whole(under(keyword.Options{WholeWords: true})), whole(under(keyword.Options{Skip: ".-_*"})),
			whole(under(keyword.Options{IgnoreCase: true, IgnoreAccents: true, IgnoreWidth: true, WholeWords: true, Skip: ".-_* "})),
			byLine(func(line []byte) int { return must(writer.Write(line)) }))
		to := func(ours, peer int) string { return times(speedup(best[ours], best[peer])) }
		t.row(set.name, rate(len(text), best[0]), to(1, 0), to(3, 2), to(4, 0), to(5, 0), to(6, 0), to(7, 2))
	}
}
