package main

import (
	"math"
	"slices"
	"strings"

	"github.com/strand/strand/edit"
)

// benchList races a List beside the loops over Distance and Within that it replaces.
func benchList() {
	t := newTable("edit-list", "choices", "AppendDistances, ns", "loop, ns", "speedup",
		"AppendWithin 2, ns", "speedup", "AppendNearest 10, ns", "speedup")
	words := shuffledCopies(corpusLines("words.txt"), 1)
	accents := strings.NewReplacer("e", "é", "u", "ü", "n", "ñ")
	var accented, names []string
	for i, word := range words[:100_000] {
		accented, names = append(accented, accents.Replace(word)), append(names, strings.Join(words[3*i:3*i+3], " "))
	}
	for _, row := range []struct {
		name    string
		choices []string
	}{
		{"100 words", words[:100]},
		{"100,000 words", words[:100_000]},
		{"100,000 words with accents", accented},
		{"100,000 Chinese words", shuffledCopies(corpusLines("patterns-zh-all.txt"), 1)[:100_000]},
		{"30,000 names of three words", names[:30_000]},
	} {
		if !wanted("edit-list " + row.name) {
			continue
		}
		list, queries := edit.NewList(row.choices), row.choices[:min(max(500_000/len(row.choices), 8), 100)]
		cells := []string{row.name}
		for i, pair := range listContenders(list, row.choices) {
			each := func(answer func(query string) int) func() int {
				return func() (sum int) {
					for _, query := range queries {
						sum += answer(query)
					}
					return sum
				}
			}
			_, best := race(row.name, contender{name: "List", run: each(pair.list)}, contender{name: "loop", run: each(pair.loop)})
			n := len(queries) * len(row.choices)
			if cells = append(cells, nanos(best[0], n)); i == 0 {
				cells = append(cells, nanos(best[1], n))
			}
			cells = append(cells, times(speedup(best[0], best[1])))
		}
		t.row(cells...)
	}
}

// A listContender is a method of List and the loop that does the same. Each
// returns a digest of its answer.
type listContender struct{ list, loop func(query string) int }

func listContenders(list *edit.List, choices []string) []listContender {
	const limit, k = 2, 10
	var distances []int
	var found []edit.Neighbor
	digestDistances := func() (sum int) {
		for i, d := range distances {
			sum += i ^ d
		}
		return sum
	}
	digestFound := func() (sum int) {
		for _, n := range found {
			sum = 31*sum + n.Index + n.Distance
		}
		return sum
	}
	return []listContender{{
		list: func(query string) int {
			distances = list.AppendDistances(distances[:0], query)
			return digestDistances()
		},
		loop: func(query string) int {
			distances = distances[:0]
			for _, choice := range choices {
				distances = append(distances, edit.Distance(query, choice))
			}
			return digestDistances()
		},
	}, {
		list: func(query string) int {
			found = list.AppendWithin(found[:0], query, limit)
			return digestFound()
		},
		loop: func(query string) int {
			found = found[:0]
			for i, choice := range choices {
				if d, ok := edit.Within(query, choice, limit); ok {
					found = append(found, edit.Neighbor{Index: i, Distance: d})
				}
			}
			return digestFound()
		},
	}, {
		list: func(query string) int {
			found = list.AppendNearest(found[:0], query, k)
			return digestFound()
		},
		loop: func(query string) int {
			found = found[:0]
			bound := math.MaxInt
			for i, choice := range choices {
				if d, ok := edit.Within(query, choice, bound); ok {
					at, _ := slices.BinarySearchFunc(found, d+1, func(n edit.Neighbor, d int) int { return n.Distance - d })
					if found = slices.Insert(found, at, edit.Neighbor{Index: i, Distance: d}); len(found) >= k {
						found, bound = found[:k], found[k-1].Distance-1
					}
				}
			}
			return digestFound()
		},
	}}
}
