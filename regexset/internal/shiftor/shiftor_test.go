package shiftor

import (
	"math/rand/v2"
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/oracle"
)

// places holds what was found for each sequence. It does not want every third.
type places [][]int

func (p places) Wants(id int) bool { return id%3 != 0 }

func (p places) Visit(at, id int) bool {
	p[id] = append(p[id], at)
	return true
}

func naivePlaces(s Sequence, text []byte, from, to int) (found []int) {
	symbols, starts := []byte{'\n'}, []int{-1}
	for i := 0; i < len(text); {
		_, size := utf8.DecodeRune(text[i:])
		symbols, starts, i = append(symbols, text[i]), append(starts, i), i+size
	}
	symbols, starts = append(symbols, '\n'), append(starts, len(text), len(text)+1)
	for i := 0; i+len(s.Sets) <= len(symbols); i++ {
		matches := true
		for k := 0; k < len(s.Sets) && matches; k++ {
			matches = s.Sets[k].Has(symbols[i+k])
		}
		if at := starts[i+s.Behind]; matches && from <= at && at < to {
			found = append(found, at)
		}
	}
	return found
}

func randomSequence(rng *rand.Rand) Sequence {
	length := 1 + rng.IntN(1+rng.IntN(MaxLen))
	s := Sequence{Behind: rng.IntN(length + 1)}
	for range length {
		set := vector{}
		for w := range set {
			// The longer the sequence, the fuller its sets, so that it is found.
			for range 1 + length/8 {
				set[w] |= rng.Uint64()
			}
		}
		s.Sets = append(s.Sets, set)
	}
	return s
}

func TestEveryLevelAgainstNaive(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var scratch Symbols
	total := 0
	for round := range 150 {
		sequences := make([]Sequence, 1+rng.IntN(30))
		for i := range sequences {
			sequences[i] = randomSequence(rng)
		}
		text := oracle.RandomRegexpText(rng, rng.IntN(1+rng.IntN(1500)))
		from, to := 0, len(text)+1
		if round%2 == 0 {
			from = rng.IntN(to)
			to -= rng.IntN(to - from)
		}
		for _, level := range cpu.Levels() {
			restore := cpu.Use(level)
			got := make(places, len(sequences))
			New(sequences).Scan(&scratch, text, from, to, got)
			restore()
			for id, s := range sequences {
				var want []int
				if to-from < longScan || got.Wants(id) {
					want = naivePlaces(s, text, from, to)
				}
				if total += len(want); !slices.Equal(got[id], want) {
					t.Fatalf("round %d, %v, sequence %d: found %v, want %v", round, level, id, got[id], want)
				}
			}
		}
	}
	if total < 10000 {
		t.Errorf("only %d places were compared", total)
	}
}
