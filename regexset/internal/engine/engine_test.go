package engine

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/oracle"
	"github.com/strand/strand/regexset/internal/expr"
)

var randomSets = flag.Int("sets", 2000, "random sets to compare with package regexp")

// tunings send small inputs down every path.
var tunings = map[string]func(*tuning){
	"default":        func(*tuning) {},
	"tiny blocks":    func(t *tuning) { t.firstBlock, t.lastBlock, t.fewAnchored, t.nearReach = 2, 9, 0, 2 },
	"long texts":     func(t *tuning) { t.firstBlock, t.lastBlock, t.longText = 3, 20, 0 },
	"few candidates": func(t *tuning) { t.mostCandidates = 2 },
	"tight budget":   func(t *tuning) { t.rate, t.burst = 8, 30 },
	"DFA":            func(t *tuning) { t.rate, t.burst, t.firstBlock, t.lastBlock = 0, 0, 7, 30 },
	"thrashing DFA":  func(t *tuning) { t.rate, t.burst, t.dfaBytes, t.dfaBytesEach = 0, 0, 2000, 800 },
	"NFA":            func(t *tuning) { t.rate, t.burst, t.dfaBytes, t.firstBlock = 0, 0, 0, 5 },
}

func build(tb testing.TB, sources []string, longest bool, adjust func(*tuning)) *Set {
	tb.Helper()
	parser := expr.NewParser(expr.Flags{})
	var exprs []expr.Expr
	for _, source := range sources {
		e, err := parser.Parse(source)
		if err != nil {
			tb.Fatal(err)
		}
		exprs = append(exprs, e)
	}
	tune := defaultTuning
	adjust(&tune)
	s, err := newTuned(exprs, longest, tune)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func collect[T int | Match](search func([]byte, func(T) bool), text []byte) []T {
	return slices.Collect(func(yield func(T) bool) { search(text, yield) })
}

// answers is what package regexp says of one text.
type answers struct {
	text     []byte
	all      []Match
	groups   [][]int // of all
	matching []int
	first    []int
	leftmost []Match
}

func ask(res []*regexp.Regexp, joined *regexp.Regexp, text []byte) answers {
	a := answers{text: text}
	for _, m := range oracle.AllRegexps(res, text) {
		a.all, a.groups = append(a.all, Match{Pattern: m.Pattern, Start: m.Groups[0], End: m.Groups[1]}), append(a.groups, m.Groups)
	}
	for id, re := range res {
		if re.Match(text) {
			if a.matching = append(a.matching, id); a.first == nil {
				a.first = re.FindSubmatchIndex(text)
			}
		}
	}
	for _, groups := range joined.FindAllSubmatchIndex(text, -1) {
		id := 0
		for group := 1; groups[2*group] < 0; id++ {
			group += 1 + res[id].NumSubexp()
		}
		a.leftmost = append(a.leftmost, Match{Pattern: id, Start: groups[0], End: groups[1]})
	}
	return a
}

func (a answers) check(s *Set) error {
	if got := collect(s.All, a.text); !slices.Equal(got, a.all) {
		return fmt.Errorf("All = %v, want %v", got, a.all)
	}
	for i, m := range a.all {
		if got := s.Groups(a.text, m); !slices.Equal(got, a.groups[i]) {
			return fmt.Errorf("Groups of %v = %v, want %v", m, got, a.groups[i])
		}
	}
	if got := collect(s.Matching, a.text); !slices.Equal(got, a.matching) {
		return fmt.Errorf("Matching = %v, want %v", got, a.matching)
	}
	if got := s.Contains(a.text); got != (a.first != nil) {
		return fmt.Errorf("Contains = %v", got)
	}
	if id, got := s.First(a.text); !slices.Equal(got, a.first) || got != nil && id != a.matching[0] {
		return fmt.Errorf("First = %d, %v, want the first of %v, %v", id, got, a.matching, a.first)
	}
	if got := collect(s.Leftmost, a.text); !slices.Equal(got, a.leftmost) {
		return fmt.Errorf("Leftmost = %v, want %v", got, a.leftmost)
	}
	return nil
}

// compare checks every call under every tuning. It passes over what package regexp refuses.
func compare(t *testing.T, sources []string, longest bool, texts ...[]byte) {
	t.Helper()
	var res []*regexp.Regexp
	for _, source := range append(slices.Clip(sources), "("+strings.Join(sources, ")|(")+")") {
		re, err := regexp.Compile(source)
		if err != nil {
			return
		}
		if res = append(res, re); longest {
			re.Longest()
		}
	}
	var wants []answers
	for _, text := range texts {
		wants = append(wants, ask(res[:len(sources)], res[len(sources)], text))
	}
	for name, adjust := range tunings {
		s := build(t, sources, longest, adjust)
		for _, want := range wants {
			if err := want.check(s); err != nil {
				t.Fatalf("%s, longest %v: %q in %q: %v", name, longest, sources, want.text, err)
			}
		}
	}
}

// samples returns texts of noise, matches of the sources, and matches with a byte changed.
func samples(rng *rand.Rand, sources []string, count int) (texts [][]byte) {
	for range count {
		var text []byte
		for range rng.IntN(5) {
			text = append(text, oracle.RandomRegexpText(rng, rng.IntN(3)*rng.IntN(5))...)
			if re, err := syntax.Parse(sources[rng.IntN(len(sources))], syntax.Perl); err == nil {
				text = oracle.AppendSample(text, rng, re)
			}
			if text = text[:min(len(text), 400)]; len(text) > 0 && rng.IntN(4) == 0 {
				text[rng.IntN(len(text))] = oracle.RandomRegexpText(rng, 1)[0]
			}
		}
		texts = append(texts, text)
	}
	return texts
}

func TestRandomSets(t *testing.T) {
	sets := *randomSets
	if testing.Short() {
		sets /= 25
	}
	for seed := range sets {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		sources := make([]string, 1+rng.IntN(2)*rng.IntN(5))
		for i := range sources {
			sources[i] = oracle.RandomRegexp(rng, 1+rng.IntN(3))
		}
		restore := cpu.Use(cpu.Levels()[seed%len(cpu.Levels())])
		compare(t, sources, rng.IntN(4) == 0, samples(rng, sources, 4)...)
		restore()
	}
}

// rulesOfTheTrade have the shapes of secret scanners', crawlers' and log filters' rules.
var rulesOfTheTrade = []string{
	`(?i)[\w.-]{0,30}?(?:token|key|(?-i:API))[ \w]{0,10}(?:=|:=?)["'\s]{0,3}([a-z0-9]{8,20})(?:["'\s;]|$)`,
	`\b(tok_[0-9a-f]{12}|[0-9a-f]{24})\b`,
	`\b(?:\d[ -]?){13,16}\b`,
	`\b(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)\.){3}(?:25[0-5]|2[0-4]\d|1?\d?\d)\b`,
	`([\w.+-]+)@([\w-]+(?:\.[\w-]+)+)`,
	`[[:xdigit:]]{8}(?:-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}`,
	`(?i)<link[^>]+href="[^"]*skin(?:\.min)?\.css`,
	`(?:/([\d.]+))?/ui(?:\.min)?\.js`,
	`(?s)BEGIN.{4,}?END`,
	`^(\w{3} [ :0-9]{11}) [\w.-]+ login\[\d+\]: session (opened|closed) for (\S+)$`,
	`(?m)^(\w{3} [ :0-9]{11}) [\w.-]+ kernel:( \[ *\d+\.\d+\])? .* is down$`,
	`(?i)привет,? (\pL+)`,
	`\p{Han}{3}\d`,
}

func TestRulesOfTheTrade(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	count := 60
	if testing.Short() {
		count = 4
	}
	for _, longest := range []bool{false, true} {
		texts := samples(rng, rulesOfTheTrade, count)
		compare(t, rulesOfTheTrade, longest, append(texts, slices.Concat(texts...))...)
	}
	for _, rule := range rulesOfTheTrade {
		compare(t, []string{rule}, false, samples(rng, []string{rule}, count/2)...)
	}
}

func FuzzAgainstRegexp(f *testing.F) {
	f.Add(`(?i)k+\b`, `(|a)*`, "K\u212A aa\xff", false)
	f.Add(`a*?b|a`, `(?m)^.$`, "aab\n世\n", true)
	f.Add(rulesOfTheTrade[0], rulesOfTheTrade[2], "my_key = 'abcd1234efgh' 4111 1111 1111 1111", false)
	f.Fuzz(func(t *testing.T, first, second, text string, longest bool) {
		if len(first)+len(second) > 300 || len(text) > 300 || strings.Contains(first+second, `\Q`) {
			t.Skip("package regexp would take long, or the expressions cannot be joined")
		}
		compare(t, []string{first, second}, longest, []byte(text))
	})
}
