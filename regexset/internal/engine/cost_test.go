package engine

import (
	"math/rand/v2"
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
