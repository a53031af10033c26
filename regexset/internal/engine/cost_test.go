package engine

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/regexset/internal/backtrack"
)

func TestBacktrackingIsLinear(t *testing.T) {
	for rule, unit := range map[string]string{
		`(a|aa)+\pL+\d`:      "a",
		`aaaa\w*!`:           "a",
		`(?s)<.*x.*y.*end\d`: "<x end1 ",
		`key.*\d$`:           "key ",
	} {
		s, text := build(t, []string{rule}, false, func(*tuning) {}), []byte(strings.Repeat(unit, 1<<18/len(unit)))
		r := s.begin(text, everyMatch)
		r.scan(0, func(m Match) bool {
			t.Errorf("%#q matches at %d", rule, m.Start)
			return false
		})
		// What a rule has spent includes its penalties, so it is more than its work.
		if work := (r.states[0].spent - r.base*int64(s.tuning.rate)) / int64(len(text)); work > 2*penalty*int64(s.tuning.rate) {
			t.Errorf("%#q spends %d on each byte", rule, work)
		}
	}
}

func TestAllYieldsAsItGoes(t *testing.T) {
	s := build(t, []string{`\w+@\w+`, `<[^>]*tag`, `.*end`, `\d`, `^start`, `(?s).{0,9}stop`}, false, func(*tuning) {})
	text := []byte(strings.Repeat("a@b <a tag> 1 end\n", 1<<15))
	r, count, most := s.begin(text, everyMatch), 0, 0
	r.scan(0, func(Match) bool {
		if count++; count == 1 && r.queue.released > s.tuning.firstBlock {
			t.Errorf("the first match comes after %d bytes", r.queue.released)
		}
		most = max(most, len(r.queue.matches))
		return true
	})
	if count != 4<<15 || most > count/8 {
		t.Errorf("of %d matches, %d were held at once", count, most)
	}
}

func TestAListOfWordsIsATrie(t *testing.T) {
	rng, words := rand.New(rand.NewPCG(5, 5)), make([]string, 3000)
	for i := range words {
		for range 8 {
			words[i] += string('a' + rng.Int32N(8))
		}
	}
	s := build(t, []string{strings.Join(words, "|")}, false, func(*tuning) {})
	program := s.compiled(&s.rules[0].backtracker)
	for _, word := range words {
		if end := backtrack.Attempt(program, []byte(word), 0, 500, nil); end != len(word) {
			t.Fatalf("%s takes more work than a hundred words in turn would: %d", word, end)
		}
	}
}

func longTextAfter(head string) []byte { return []byte(head + strings.Repeat("some text ", 1<<17)) }

func TestAnEarlyRuleSettlesALongText(t *testing.T) {
	for _, rules := range [][]string{
		{`HEAD\d`, `(?s)^.*\d{9}$`},
		{`HEAD\d`, `(?s)<html.*`},
		{`[A-Z]+\d`, `(?s).*`},
		{`^%PDF`, `HEAD\d`, `text\d`},
		{`^%PDF`, `HEAD\d`, `(?s)<html.*[xy]{30}`},
	} {
		want := slices.IndexFunc(rules, func(rule string) bool { return strings.HasSuffix(rule, `\d`) })
		for _, g := range []goal{anyRule, lowestRule} {
			r := build(t, rules, false, func(*tuning) {}).begin(longTextAfter("<html HEAD1 "), g)
			if r.scan(0, nil); r.limit != want {
				t.Errorf("%q: rule %d matches, want %d", rules, r.limit, want)
			}
			for id := want + 1; id < len(rules); id++ {
				if r.states[id] != (ruleState{}) {
					t.Errorf("%q: rule %d was tried", rules, id)
				}
			}
		}
	}
}

func TestTheFilterRestsOnceFewRulesAreOpen(t *testing.T) {
	rules := []string{`^%PDF`, `absent\d`, `missing\d`, `HEAD\d`, `\d{3}-\d{4}`}
	r := build(t, rules, false, func(*tuning) {}).begin(longTextAfter("HEAD1 "), lowestRule)
	if _, ok := r.scanFew(0, 0); ok {
		t.Error("a rule with no literal was left out")
	}
	r.scan(0, nil)
	if open, ok := r.scanFew(0, 0); r.limit != 3 || open != 1 || !ok {
		t.Errorf("rule %d matches, and scanFew = %d, %v", r.limit, open, ok)
	}
}

func TestFirstSortsFewCandidates(t *testing.T) {
	s := build(t, slices.Repeat([]string{`key\w+`}, 100), false, func(*tuning) {})
	r := s.begin([]byte(strings.Repeat("key", 160)), lowestRule)
	if r.scan(0, nil); r.limit != 0 || len(r.candidates) > s.tuning.mostCandidates {
		t.Errorf("rule %d matches, after %d candidates", r.limit, len(r.candidates))
	}
}

func TestLeftmostDoesNotSearchForLosers(t *testing.T) {
	for _, rules := range [][]string{{`ab `, `[ab ]+`}, {`ab`, `b[ab ]*`}} {
		r := build(t, rules, false, func(*tuning) {}).begin([]byte(strings.Repeat("ab ", 100)), everyStart)
		r.contest.reset()
		wins := 0
		check := func(m Match) bool {
			for _, e := range r.contest.entrants {
				if e.Pattern == 1 && e.End >= 0 && e.Start > 1 {
					t.Fatalf("%q: found %v, though %v wins", rules, e.Match, m)
				}
			}
			wins++
			return true
		}
		r.scan(0, func(m Match) bool { return r.enter(m, check) })
		if r.decide(len(r.text)+1, check); wins != 100 {
			t.Errorf("%q: %d matches", rules, wins)
		}
	}
}
