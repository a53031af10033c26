package edit

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/oracle"
)

// checkList compares every method with a loop over distance, on every kernel.
func checkList(t *testing.T, choices, queries []string, distance func(a, b string) int) {
	t.Helper()
	list := NewList(choices)
	for _, query := range queries {
		// Each answer is appended to an element that must stay.
		distances, all := []int{-7}, []Neighbor{{Index: -7, Distance: -7}}
		for i, choice := range choices {
			d := distance(query, choice)
			distances, all = append(distances, d), append(all, Neighbor{Index: i, Distance: d})
		}
		sorted := slices.Clone(all)
		slices.SortStableFunc(sorted, func(a, b Neighbor) int { return a.Distance - b.Distance })
		median := sorted[len(sorted)/2].Distance

		for _, level := range cpu.Levels() {
			restore := cpu.Use(level)
			if got := list.AppendDistances(distances[:1:1], query); !slices.Equal(got, distances) {
				t.Errorf("%v: distances from %q are %v, want %v", level, query, got, distances)
			}
			for _, limit := range []int{-1, 0, 2, median, 127, 128, math.MaxInt} {
				want := slices.DeleteFunc(slices.Clone(all), func(n Neighbor) bool { return n.Distance > limit && n.Index >= 0 })
				if got := list.AppendWithin(all[:1:1], query, limit); !slices.Equal(got, want) {
					t.Errorf("%v: within %d of %q are %v, want %v", level, limit, query, got, want)
				}
			}
			for _, k := range []int{-1, 0, 1, 5, len(choices) / 2, math.MaxInt} {
				want := sorted[:1+max(min(k, len(choices)), 0)]
				if got := list.AppendNearest(all[:1:1], query, k); !slices.Equal(got, want) {
					t.Errorf("%v: the %d nearest to %q are %v, want %v", level, k, query, got, want)
				}
			}
			restore()
		}
		if t.Failed() {
			t.FailNow()
		}
	}
}

func naiveDistance(a, b string) int {
	return oracle.EditDistance(oracle.Characters(a), oracle.Characters(b))
}

func TestListAgainstOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for _, alphabet := range alphabets {
		for _, shape := range []struct{ count, length int }{{0, 5}, {1, 5}, {32, 1}, {33, 9}, {700, 20}, {40, 80}} {
			var choices, queries []string
			for range shape.count {
				choices = append(choices, strings.Join(randomText(r, alphabet, r.IntN(shape.length)), ""))
			}
			for _, length := range []int{0, 8, 9, r.IntN(2 * shape.length)} {
				queries = append(queries, strings.Join(randomText(r, alphabet, length), ""))
			}
			checkList(t, choices, append(queries, "x\x00😀"), naiveDistance)
		}
	}
}

func TestListAtTheLongestLane(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for _, alphabet := range [][]string{alphabets[2], alphabets[6]} {
		base := randomText(r, alphabet, 600)
		var texts []string
		for _, length := range []int{600, 0, 256, 1, 254, 255, 64, 65, 257, 511} {
			texts = append(texts, strings.Join(base[:length], ""), strings.Repeat("z", length))
		}
		checkList(t, texts, texts, Distance)
	}
}

// Codes take one, two or three bytes, none with a low byte of 0.
func TestListOfManyCharacters(t *testing.T) {
	for _, size := range []int{255, 256, 255 * 256, 255*256 + 1} {
		characters := make([]rune, size)
		for i := range characters {
			characters[i] = 0x10000 + rune(i)
		}
		var choices []string
		for chunk := range slices.Chunk(characters, 1+size/500) {
			choices = append(choices, string(chunk))
		}
		checkList(t, choices, []string{choices[0], choices[1] + choices[len(choices)-1]}, Distance)
	}
}

func TestListIsSafeForGoroutines(t *testing.T) {
	list := NewList([]string{"cat", "cart", "dog"})
	var group sync.WaitGroup
	for query, want := range map[string][]int{"cat": {0, 1, 3}, "dogs": {4, 4, 1}} {
		group.Go(func() {
			for range 500 {
				if got := list.AppendDistances(nil, query); !slices.Equal(got, want) {
					t.Errorf("distances from %q are %v, want %v", query, got, want)
					return
				}
			}
		})
	}
	group.Wait()
}

func FuzzList(f *testing.F) {
	f.Add("cat,,cart,é\xc3,😀", "car")
	f.Fuzz(func(t *testing.T, list, query string) {
		checkList(t, strings.Split(list[:min(len(list), 600)], ","), []string{query[:min(len(query), 300)]}, naiveDistance)
	})
}

func TestListReadsNoLongChoiceOfAFarLength(t *testing.T) {
	query := strings.Repeat("é", 300)
	l := NewList([]string{query + "éé", query + "ééé", query[6:]})
	// If the far ones were read, they would now match.
	l.long[1].text, l.long[2].text = query, query
	want := []Neighbor{{Index: 0, Distance: 2}}
	if got := l.AppendWithin(nil, query, 2); !slices.Equal(got, want) {
		t.Errorf("within 2: %v", got)
	}
	if got := l.AppendNearest(nil, query, 1); !slices.Equal(got, want) {
		t.Errorf("nearest: %v", got)
	}
}
