package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/strand/strand/edit"
)

// newWFA is nil without the cpeers tag. It returns the distance by one aligner of
// WFA2, exact and reused from call to call, and a function that frees that.
var newWFA func(withPath, bidirectional bool) (distance func(a, b string) int, free func())

// benchSimilar races Distance or Script beside WFA2, in the quicker of its two
// fast memory modes.
func benchSimilar(id string, ours func(a, b string) int, withPath bool) {
	t := newTable(id, "bases", "edited", "Strand, µs", "WFA2, µs", "its memory mode", "speedup")
	dna := string(corpus("dna.txt"))
	for _, row := range []struct{ length, percent int }{
		{1000, 1}, {10_000, 1}, {100_000, 1}, {1_000_000, 1},
		{1000, 5}, {10_000, 5}, {100_000, 5}, {1_000_000, 5},
		{1000, 20}, {10_000, 20},
	} {
		name := fmt.Sprintf("%s %d at %d%%", id, row.length, row.percent)
		if !wanted(name) {
			continue
		}
		pairs := stretchPairs(dna, max(200_000/row.length, 1), row.length, float64(row.percent)/100)
		contenders := []contender{{name: "Strand", run: pairs.summed(ours)}, {name: "high"}, {name: "ultralow"}}
		var frees []func()
		for i, bidirectional := range []bool{false, true} {
			// For a path, the high mode keeps d² cells. Past 20,000 edits it has
			// twice the cells of the other to compute, and nothing to gain by that.
			edits := row.length / 100 * row.percent
			if newWFA != nil && (bidirectional || edits <= 20_000) {
				distance, free := newWFA(withPath, bidirectional)
				contenders[1+i].run, frees = pairs.summed(distance), append(frees, free)
			}
		}
		_, best := race(name, contenders...)
		for _, free := range frees {
			free()
		}
		peer, mode := best[2], contenders[2].name
		if best[1] != 0 && best[1] < peer {
			peer, mode = best[1], contenders[1].name
		} else if peer == 0 {
			mode = absent
		}
		t.row(count(row.length), fmt.Sprint(row.percent, "%"), nanos(best[0], 1000*len(pairs)), nanos(peer, 1000*len(pairs)), mode, times(speedup(best[0], peer)))
	}
}

// fastest returns the best time of a run that has no peer to agree with.
func fastest(row string, run func() int) time.Duration {
	_, best := race(row, contender{name: "Strand", run: run})
	return best[0]
}

// substituted returns text with that many bytes replaced, evenly spread.
func substituted(text string, edits int) string {
	r, edited := rand.New(rand.NewPCG(uint64(edits), 1)), []byte(text)
	for i, stride := 0, len(text)/edits; i < edits; i++ {
		edited[i*stride+r.IntN(stride)] = '\x01'
	}
	return string(edited)
}

// benchFewEdits shows that the cost of every form follows the distance.
func benchFewEdits() {
	t := newTable("edit-few", "1 MB of English, ms", "25 edits", "1,000 edits", "100 kB added")
	english := asciiEnglish()
	text := english[:1e6]
	others := []string{substituted(text, 25), substituted(text, 1000), substituted(text[:4e5]+english[2e6:2.1e6]+text[4e5:], 10)}
	for _, row := range []struct {
		name    string
		prepare func(a, b string) func() int
	}{
		{"Distance", func(a, b string) func() int { return func() int { return edit.Distance(a, b) } }},
		{"Distance, with accents", func(a, b string) func() int {
			a, b = strings.ReplaceAll(a, "ee", "ée"), strings.ReplaceAll(b, "ee", "ée")
			return func() int { return edit.Distance(a, b) }
		}},
		{"Script", func(a, b string) func() int { return func() int { return scriptCost(a, b) } }},
		{"SwapDistance", func(a, b string) func() int { return func() int { return edit.SwapDistance(a, b) } }},
		{"CommonSubsequence", func(a, b string) func() int {
			return func() int { return len(edit.CommonSubsequence(a, b)) }
		}},
		{"SliceDistance of words", func(a, b string) func() int {
			x, y := strings.Fields(a), strings.Fields(b)
			return func() int { return edit.SliceDistance(x, y) }
		}},
		{"SliceScript of words", func(a, b string) func() int {
			x, y := strings.Fields(a), strings.Fields(b)
			return func() int { return len(edit.SliceScript(x, y)) }
		}},
	} {
		if !wanted("edit-few " + row.name) {
			continue
		}
		cells := []string{row.name}
		for _, other := range others {
			cells = append(cells, nanos(fastest(row.name, row.prepare(text, other)), 1e6))
		}
		t.row(cells...)
	}
}
