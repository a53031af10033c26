package multi

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/oracle"
	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/multi/internal/engine"
)

var (
	lowerCase = strings.Split("eeettaaooiinnsshrdlucmfwypvbgkq", "")
	hexDigits = strings.Split("0123456789abcdef", "")
)

// listEntries make the entries of lists that people search for. Each kind gets a plan of its own.
var listEntries = []func(*rand.Rand) string{
	func(r *rand.Rand) string { return randomString(r, lowerCase, 2+r.IntN(10)) },
	func(r *rand.Rand) string { return randomString(r, hexDigits, 32) },
	func(r *rand.Rand) string { return randomString(r, []string{"a", "c", "g", "t"}, 20+r.IntN(3)) },
	func(r *rand.Rand) string { return fmt.Sprint(r.IntN(1 << (10 + r.IntN(20)))) },
	func(r *rand.Rand) string { return fmt.Sprint("10.", r.IntN(4), ".", r.IntN(256), ".", r.IntN(256)) },
	func(r *rand.Rand) string { return fmt.Sprint("user", r.IntN(50_000), "@example.com") },
	func(r *rand.Rand) string {
		return "https://cdn.example.com/assets/" + randomString(r, hexDigits, 8) + "/index.html"
	},
	func(r *rand.Rand) string { // Host names, a few with no dot or a late one.
		name := randomString(r, lowerCase, 1+r.IntN(12))
		switch r.IntN(500) {
		case 0:
			return name + "_"
		case 1:
			name += randomString(r, lowerCase, r.IntN(300))
		}
		return name + []string{".com", ".io", ".co.uk", ".example.org"}[r.IntN(4)]
	},
	func(r *rand.Rand) string { // Chinese words.
		word := make([]rune, 1+r.IntN(4))
		for i := range word {
			word[i] = '一' + r.Int32N(1<<r.IntN(13))
		}
		return string(word)
	},
}

// lookUpEach is naive for many patterns. They are in lower case, and only ASCII has case in the text.
func lookUpEach(patterns []string, opts Options, text string) (matches []Match) {
	if opts.Fold != FoldNone {
		text = strings.ToLower(text)
	}
	listed := map[string][]int{}
	var lengths [256][]int // by first byte, ascending
	for i, p := range patterns {
		listed[p] = append(listed[p], i)
		if at, known := slices.BinarySearch(lengths[p[0]], len(p)); !known {
			lengths[p[0]] = slices.Insert(lengths[p[0]], at, len(p))
		}
	}
	var found []oracle.Occurrence
	for start := range len(text) {
		before, _ := utf8.DecodeLastRuneInString(text[:start])
		for _, length := range lengths[text[start]] {
			end := start + length
			if end > len(text) {
				break
			}
			for _, i := range listed[text[start:end]] {
				if after, _ := utf8.DecodeRuneInString(text[end:]); !opts.WholeWords || !symbol.IsWord(before) && !symbol.IsWord(after) {
					found = append(found, oracle.Occurrence{Pattern: i, Start: start, End: end})
				}
			}
		}
	}
	if opts.Kind != Overlapping {
		found = oracle.Leftmost(found, opts.Kind == LeftmostLongest)
	}
	for _, x := range found {
		matches = append(matches, Match(x))
	}
	return matches
}

// textWithEntries has stretches in which matches are rare and others in which they
// are dense, so that a matcher changes its route.
func textWithEntries(rng *rand.Rand, patterns []string, entry func(*rand.Rand) string, size int) string {
	var text strings.Builder
	for text.Len() < size {
		noise := 1 << rng.IntN(9)
		for end := text.Len() + rng.IntN(size/3); text.Len() < end; {
			p := patterns[rng.IntN(len(patterns))]
			text.WriteString([]string{p, strings.ToUpper(p), entry(rng), entry(rng)}[rng.IntN(4)])
			text.WriteString(randomString(rng, []string{" ", " ", "\n", ".", "X", "the", "0"}, rng.IntN(noise+1)))
		}
	}
	return text.String()
}

// Lists of a real size reach the tables and plans that the small cases of TestEnginesAgainstOracle do not.
func TestRealisticLists(t *testing.T) {
	options := everyOptions()
	for seed := range rounds(2 * len(listEntries)) {
		rng := rand.New(rand.NewPCG(uint64(seed), 11))
		entry, opts := listEntries[seed%len(listEntries)], options[rng.IntN(len(options))]
		patterns := make([]string, []int{10_000, 300}[seed/len(listEntries)%2])
		for i := range patterns {
			if patterns[i] = entry(rng); rng.IntN(100) == 0 {
				patterns[i] = patterns[rng.IntN(i+1)]
			}
		}
		for range rng.IntN(3) { // A few are of another kind.
			patterns[rng.IntN(len(patterns))] = listEntries[rng.IntN(len(listEntries))](rng)
		}
		v := variant{tune: engine.DefaultTuning()}
		v.tune.Level = cpu.Levels()[rng.IntN(len(cpu.Levels()))]
		m := v.build(patterns, opts)
		text := textWithEntries(rng, patterns, entry, 20_000)
		if err := checkCalls(m, []byte(text), lookUpEach(patterns, opts, text), rng); err != nil {
			t.Fatalf("seed %d, %v, %+v: %.300v", seed, v.tune.Level, opts, err)
		}
	}
}
