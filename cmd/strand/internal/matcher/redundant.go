package matcher

// A text that holds a pattern holds every pattern inside that one. So to tell only
// whether a line matches, a pattern with a shorter one in it is redundant. In a
// dictionary most are, and leaving them out saves most of the time to build its matcher.

import (
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/keyword"
)

// mayDropRedundant reports whether a match of a pattern implies one of each pattern inside it.
// Whole words are the plain exception; another is the ss that matches ß, where s does not.
func (o Options) mayDropRedundant() bool {
	return o.AnyMatch && o.Options == keyword.Options{Kind: o.Kind, Fold: o.Fold}
}

// dropRedundant returns the patterns without those that hold one of the shortest,
// and the index in the list of each. Nil indexes stand for 0, 1, 2 and so on.
func (o Options) dropRedundant(patterns []string, indexes []int) ([]string, []int) {
	// The shortest are first a very few, and then as many as add little to the work if they drop nothing.
	for _, share := range []int{1024, 16} {
		short, longest := shortest(patterns, len(patterns)/share)
		if len(short) == 0 {
			continue
		}
		engine, err := o.newEngine(short)
		if err != nil {
			break // as will the matcher of them all
		}
		isRedundant := func(pattern string) bool {
			if len(pattern) <= longest {
				return false
			}
			_, found := engine.Find(view.Bytes(pattern))
			return found
		}
		if !holdsOften(patterns, isRedundant) {
			continue
		}
		var kept []string
		var keptIndexes []int
		for i, pattern := range patterns {
			if isRedundant(pattern) {
				continue
			}
			if indexes != nil {
				i = indexes[i]
			}
			kept, keptIndexes = append(kept, pattern), append(keptIndexes, i)
		}
		patterns, indexes = kept, keptIndexes
	}
	return patterns, indexes
}

// shortest returns the patterns up to some length, and that length, which is as
// great as leaves them no more than most.
func shortest(patterns []string, most int) (short []string, length int) {
	var counts [32]int // a longer pattern is rarely inside many others
	for _, pattern := range patterns {
		if len(pattern) < len(counts) {
			counts[len(pattern)]++
		}
	}
	count := 0
	for length+1 < len(counts) && count+counts[length+1] <= most {
		length++
		count += counts[length]
	}
	for i := 0; len(short) < count; i++ {
		if len(patterns[i]) <= length {
			short = append(short, patterns[i])
		}
	}
	return short, length
}

// holdsOften reports whether test holds for a third of a sample of the patterns.
// For fewer, testing them all costs more than it saves.
func holdsOften(patterns []string, test func(string) bool) bool {
	const samples = 128
	tried, held := 0, 0
	for i := 0; i < len(patterns); i += len(patterns)/samples + 1 {
		if tried++; test(patterns[i]) {
			held++
		}
	}
	return 3*held >= tried
}
