package main

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	re2 "github.com/wasilibs/go-re2"

	"github.com/strand/strand/internal/oracle"
	"github.com/strand/strand/regexset"
)

func init() {
	suites["regexset-matching"] = regexsetMatching
	suites["regexset-first"] = regexsetFirst
	suites["regexset-all"] = regexsetAll
	suites["regexset-new"] = regexsetNew
	suites["regexset-single"] = regexsetSingle
	suites["regexset-cores"] = regexsetCores
	suites["regexset-hard"] = regexsetHard
}

var byFile, allAtOnce = callSize{name: "32 KB", bytes: 32 << 10}, callSize{name: "4 MB", bytes: sampleBytes}

func (s ruleSet) rulesFor(size callSize) []string {
	if size == byLine {
		return inGoSyntax("", s.rules())
	}
	return inGoSyntax(s.inFiles, s.rules())
}

func newRegexSet(rules ...string) *regexset.Set { return must(regexset.New(rules, regexset.Options{})) }

func compileEach(rules []string) (res []*regexp.Regexp) {
	for _, rule := range rules {
		res = append(res, regexp.MustCompile(rule))
	}
	return res
}

// summing returns a run that adds up f of each text.
func summing(t texts, f func(text []byte) int) func() int {
	return func() (sum int) {
		for _, span := range t.spans {
			sum += f(t.bytes[span[0]:span[1]])
		}
		return sum
	}
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}

func sumOf(numbers []int) (sum int) {
	for i, n := range numbers {
		sum += (i + 1) * n
	}
	return sum
}

func regexsetMatching() {
	t := newTable("regexset-matching", "rules", "used", "left out", "text in a call", "Strand, MB/s", "Hyperscan, MB/s", "speed-up")
	for _, s := range ruleSets {
		for _, size := range []callSize{byLine, byFile, allAtOnce} {
			if row := s.name + ", " + size.name; wanted(row) {
				db, calls := hyperscanDatabase(s.rulesFor(size)), cutAtLines(s.text(), size.bytes)
				set := newRegexSet(db.Rules...)
				_, best := race(row,
					contender{name: "Strand", run: summing(calls, func(text []byte) (sum int) {
						for i := range set.Matching(text) {
							sum += i + 1
						}
						return sum
					})},
					contender{name: "Hyperscan", run: hyperscanMatching(db, calls)})
				t.row(s.name, count(len(db.Rules)), count(len(s.rules())-len(db.Rules)), size.name,
					rate(calls.size(), best[0]), rate(calls.size(), best[1]), times(speedup(best[0], best[1])))
			}
		}
	}
}

func regexsetCores() {
	t := newTable("regexset-cores", "rules, by line", "goroutines", "speed-up over one")
	for _, s := range ruleSets {
		if wanted(s.name) {
			once, cores := summing(cutAtLines(s.text(), 0), sumOfAll(newRegexSet(s.rulesFor(byLine)...))), runtime.GOMAXPROCS(0)
			_, best := race(s.name, contender{name: "one", run: once}, contender{name: "all", run: func() int {
				var group sync.WaitGroup
				sums := make([]int, cores)
				for i := range sums {
					group.Go(func() { sums[i] = once() })
				}
				group.Wait()
				return slices.Min(sums)
			}})
			t.row(s.name, count(cores), times(float64(cores)*speedup(best[1], best[0])))
		}
	}
}

// slowPeerBytes is the text that a loop over so many rules gets: a fraction of a second's worth.
func slowPeerBytes(rules int) int { return min(max(10_000_000/rules, 16<<10), sampleBytes) }

// besideSlowPeer compares answers on some of the texts, and times the peer on those.
// Strand is timed on all, so that it does not find the same few in its cache each time.
func besideSlowPeer(row string, all, some texts, ours, peer func(text []byte) int) []string {
	_, best := race(row, contender{name: "Strand", run: summing(some, ours)}, contender{name: "the peer", run: summing(some, peer)})
	_, whole := race(row, contender{name: "Strand", run: summing(all, ours)})
	return []string{
		rate(all.size(), whole[0]), rate(some.size(), best[1]),
		times(speedup(whole[0], best[1]) * float64(all.size()) / float64(some.size())),
	}
}

func regexsetFirst() {
	t := newTable("regexset-first", "rules", "Strand, MB/s", "a loop over regexp, MB/s", "speed-up")
	for _, s := range ruleSets {
		if !wanted(s.name) {
			continue
		}
		rules, lines := s.rulesFor(byLine), cutAtLines(s.text(), 0)
		set, res := newRegexSet(rules...), compileEach(rules)
		checkOnDrawnTexts(set, res)
		t.row(append([]string{s.name}, besideSlowPeer(s.name, lines, lines.thinned(slowPeerBytes(len(rules))),
			func(line []byte) int {
				i, groups, _ := set.First(line)
				return (i + 1) * sumOf(groups)
			},
			func(line []byte) int {
				for i, re := range res {
					if groups := re.FindSubmatchIndex(line); groups != nil {
						return (i + 1) * sumOf(groups)
					}
				}
				return 0
			})...)...)
	}
}

// checkOnDrawnTexts compares each rule's groups with regexp's in texts drawn from
// that rule, since most rules match nothing in a corpus.
func checkOnDrawnTexts(set *regexset.Set, res []*regexp.Regexp) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i, re := range res {
		tree := must(syntax.Parse(re.String(), syntax.Perl))
		for noise := range 3 {
			text := oracle.AppendSample(oracle.RandomRegexpText(rng, noise), rng, tree)
			text = append(text, oracle.RandomRegexpText(rng, noise)...)
			var got [][]int
			for m := range set.All(text) {
				if m.Pattern == i {
					got = append(got, set.Groups(text, m))
				}
			}
			if want := re.FindAllSubmatchIndex(text, -1); !slices.EqualFunc(got, want, slices.Equal) {
				check(fmt.Errorf("%#q in %q: Strand finds %v, regexp %v", re, text, got, want))
			}
		}
	}
}

// The copy of a closure that inlining makes has no calls inlined, so its iterator would allocate.
//
//go:noinline
func sumOfAll(set *regexset.Set) func(text []byte) int {
	return func(text []byte) (sum int) {
		for m := range set.All(text) {
			sum += (m.Pattern + 1) * (m.Start + 2*m.End)
		}
		return sum
	}
}

// A peerRegexp is an expression of package regexp or of go-re2.
type peerRegexp interface {
	FindAllIndex(text []byte, n int) [][]int
}

func sumOfLoop[R peerRegexp](res []R) func(text []byte) int {
	return func(text []byte) (sum int) {
		for i, re := range res {
			for _, span := range re.FindAllIndex(text, -1) {
				sum += (i + 1) * sumOf(span)
			}
		}
		return sum
	}
}

func regexsetAll() {
	t := newTable("regexset-all", "rules", "text in a call", "Strand, MB/s", "a loop over go-re2, MB/s", "speed-up")
	for _, s := range ruleSets {
		for _, size := range []callSize{byLine, byFile} {
			if row := s.name + ", " + size.name; wanted(row) {
				rules, calls := s.rulesFor(size), cutAtLines(s.text(), size.bytes)
				var res []*re2.Regexp
				for _, rule := range rules {
					res = append(res, re2.MustCompile(rule))
				}
				some := calls.thinned(slowPeerBytes(len(rules)))
				t.row(append([]string{s.name, size.name}, besideSlowPeer(row, calls, some, sumOfAll(newRegexSet(rules...)), sumOfLoop(res))...)...)
			}
		}
	}
}

func regexsetNew() {
	t := newTable("regexset-new", "rules", "used", "Strand, ms", "and its first 4 MB, ms", "Hyperscan, ms", "speed-up")
	millis := func(d time.Duration) string { return figure(d.Seconds() * 1000) }
	for _, s := range ruleSets {
		if wanted(s.name) {
			db, lines := hyperscanDatabase(s.rulesFor(byLine)), cutAtLines(s.text(), 0)
			_, built := race(s.name, contender{name: "Strand", run: func() int { return newRegexSet(db.Rules...).Len() }})
			_, used := race(s.name, contender{name: "Strand", run: func() int { return summing(lines, sumOfAll(newRegexSet(db.Rules...)))() }})
			t.row(s.name, count(len(db.Rules)), millis(built[0]), millis(used[0]), millis(db.Took), times(speedup(built[0], db.Took)))
		}
	}
}

// singleRules are everyday expressions, by corpus. Several are the best cases of package regexp.
var singleRules = [][2]string{
	{"english.txt", `e`},
	{"english.txt", `Shakespeare`},
	{"english.txt", `(?i)shakespeare`},
	{"english.txt", `Milton|Dryden|Chaucer|Spenser`},
	{"english.txt", `\b[a-z]+ing\b`},
	{"english.txt", `[A-Z][a-z]+ [A-Z][a-z]+`},
	{"english.txt", `\w+`},
	{"english.txt", `\b\w{14,}\b`},
	{"english.txt", `^[A-Z]`},
	{"english.txt", `.*`},
	{"code.txt", `func \(\w+ \*?(\w+)\) (\w+)\(`},
	{"code.txt", `"(?:[^"\\\n]|\\.)*"`},
	{"code.txt", `(?m)^\s*//.*TODO`},
	{"html.txt", `https?://[^\s"<>]+`},
	{"html.txt", `[а-я]+ость`},
	{"events.txt", `[\w.+-]+@[\w-]+\.[\w.-]+`},
	{"events.txt", `\b(?:\d{1,3}\.){3}\d{1,3}\b`},
}

func regexsetSingle() {
	t := newTable("regexset-single", "expression", "text", "`Contains`, by line", "`First`, by line", "`All`, 256 KB")
	columns := make([][]float64, 3)
	for _, single := range singleRules {
		name, rule := single[0], single[1]
		if !wanted(rule) {
			continue
		}
		text := corpus(name)
		text = text[len(text)*3/4:][:256<<10]
		set, re, lines := newRegexSet(rule), regexp.MustCompile(rule), cutAtLines(text, 0)
		cells := []string{"`" + strings.ReplaceAll(rule, "|", `\|`) + "`", strings.TrimSuffix(name, ".txt")}
		for i, runs := range [][2]func() int{
			{
				summing(lines, func(line []byte) int { return oneIf(set.Contains(line)) }),
				summing(lines, func(line []byte) int { return oneIf(re.Match(line)) }),
			},
			{
				summing(lines, func(line []byte) int { _, groups, _ := set.First(line); return sumOf(groups) }),
				summing(lines, func(line []byte) int { return sumOf(re.FindSubmatchIndex(line)) }),
			},
			{summing(cutAtLines(text, len(text)), sumOfAll(set)), summing(cutAtLines(text, len(text)), sumOfLoop([]*regexp.Regexp{re}))},
		} {
			ratio := briefRace(rule, runs[0], runs[1])
			columns[i], cells = append(columns[i], ratio), append(cells, times(ratio))
		}
		t.row(cells...)
	}
	t.row("geometric mean", "", times(geometricMean(columns[0])), times(geometricMean(columns[1])), times(geometricMean(columns[2])))
}

// briefRace returns the speed-up of ours over peer, for tables with too many cells to give each a second.
func briefRace(row string, ours, peer func() int) float64 {
	best := [2]time.Duration{time.Hour, time.Hour}
	repeats := 1
	for round, began := 0, time.Now(); round < 2 || time.Since(began) < quickRace/10; round++ {
		if best[1]*time.Duration(repeats) < 10*time.Microsecond {
			repeats = 1000 // or the clock itself would be most of the time
		}
		var answers [2]int
		for i, run := range []func() int{ours, peer} {
			start := time.Now()
			for range repeats {
				answers[i] = run()
			}
			best[i] = min(best[i], time.Since(start)/time.Duration(repeats))
		}
		if answers[0] != answers[1] {
			check(fmt.Errorf("%s: Strand answers %d, but the peer answers %d", row, answers[0], answers[1]))
		}
	}
	return speedup(best[0], best[1])
}

// regexsetHard runs inputs that are made to defeat each stage in turn.
func regexsetHard() {
	const size = 256 << 10
	rng := rand.New(rand.NewPCG(3, 3))
	random := func(letters string) string {
		text := make([]byte, size)
		for i := range text {
			text[i] = letters[rng.IntN(len(letters))]
		}
		return string(text)
	}
	numbered := func(format string) (rules []string) {
		for i := range 40 {
			rules = append(rules, fmt.Sprintf(format, i+2))
		}
		return rules
	}
	t := newTable("regexset-hard", "input", "speed-up over a loop of regexp")
	for _, c := range []struct {
		name  string
		rules []string
		text  string
	}{
		{"exponential backtracking: `(a|aa)+\\pL+\\d` in `aaa…`", []string{`(a|aa)+\pL+\d`}, strings.Repeat("a", size)},
		{"a trigger at every byte: `aaaa\\w*!` in `aaa…`", []string{`aaaa\w*!`}, strings.Repeat("a", size)},
		{"a DFA of a million states: `[ab]*a[ab]{20}\\b` in random letters", []string{`[ab]*a[ab]{20}\b`}, random("ab") + "c"},
		{"forty such rules", numbered(`[ab]*a[ab]{%d}\b`), random("ab")[:size/16] + "c"},
		{"forty rules with one literal, which is all the text", numbered(`error\w{%d}\s`), strings.Repeat("error", size/40)},
		{"long reaches: `(?s)<.*x.*y.*end\\d` with `end` everywhere", []string{`(?s)<.*x.*y.*end\d`}, strings.Repeat("<x end1 ", size/8)},
		{"a loop that can match nothing: `(a*|b)*c`", []string{`(a*|b)*c`}, random("abc")},
		{"an empty match at every byte", []string{`x*`}, random("ab")},
		{"quadratic for both: `a*b|a` in 2 KB of `a`", []string{`a*b|a`}, strings.Repeat("a", 2<<10)},
	} {
		if wanted(c.name) {
			text := cutAtLines([]byte(c.text), size)
			ratio := briefRace(c.name, summing(text, sumOfAll(newRegexSet(c.rules...))), summing(text, sumOfLoop(compileEach(c.rules))))
			t.row(strings.ReplaceAll(c.name, "|", `\|`), times(ratio))
		}
	}
}
