package align

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strand/strand/edit/internal/ops"
	"github.com/strand/strand/edit/internal/wavefront"
	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/guard"
)

var metrics = []ops.Metric{ops.Levenshtein, ops.Swaps, ops.Indels}

// tunings reach each method alone, with and without history, and the two mixed.
var tunings = []tuning{{}, {bandCost: 1e6}, {bandCost: 1e6, history: 40}, {bandCost: 1e-6}, {bandCost: 0.3, history: 200}}

func naiveDistance(metric ops.Metric, a, b []byte) int {
	var rows [3][]int // this one and the two above
	for i := range len(a) + 1 {
		rows = [3][]int{make([]int, len(b)+1), rows[0], rows[1]}
		for j := range rows[0] {
			d := i + j
			if i > 0 && j > 0 {
				d = 1 + min(rows[1][j], rows[0][j-1])
				if a[i-1] == b[j-1] {
					d = min(d, rows[1][j-1])
				} else if metric != ops.Indels {
					d = min(d, rows[1][j-1]+1)
				}
				if metric == ops.Swaps && i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d = min(d, rows[2][j-2]+1)
				}
			}
			rows[0][j] = d
		}
	}
	return rows[0][len(b)]
}

func randomBytes(r *rand.Rand, letters, n int) []byte {
	text := make([]byte, n)
	for i := range text {
		text[i] = byte(r.IntN(letters))
	}
	return text
}

// edited returns text after some swaps, and replacements of up to run bytes.
func edited(r *rand.Rand, text []byte, letters, edits, run int) []byte {
	text = slices.Clone(text)
	for range edits {
		if i := r.IntN(len(text) + 1); r.IntN(3) == 0 && i+1 < len(text) {
			text[i], text[i+1] = text[i+1], text[i]
		} else {
			text = slices.Replace(text, i, min(i+r.IntN(run+1), len(text)), randomBytes(r, letters, r.IntN(run+1))...)
		}
	}
	return text
}

// scriptCost returns that of a script from a to b, or -1 if it is none.
func scriptCost[E comparable](metric ops.Metric, script ops.Script, a, b []E) (cost int) {
	for _, run := range script {
		var x, y []E
		if run.Op != ops.Insert {
			x, a = a[:run.Count], a[run.Count:]
		}
		if run.Op != ops.Delete {
			y, b = b[:run.Count], b[run.Count:]
		}
		switch {
		case run.Count == 0 || run.Op == ops.Keep && !slices.Equal(x, y):
			return -1
		case run.Op != ops.Keep:
			cost += metric.Most(len(x), len(y))
		}
	}
	if len(a)+len(b) > 0 {
		return -1
	}
	return cost
}

func check[E comparable](t *testing.T, metric ops.Metric, tune tuning, a, b []E, want int) {
	t.Helper()
	al := New(metric)
	defer al.Release()
	al.tuning = tune
	var first ops.Script
	for i, level := range cpu.Levels() {
		restore := cpu.Use(level)
		for _, limit := range []int{want - 1, want, math.MaxInt} {
			if got := Distance(al, a, b, limit); got != want && min(got, want) <= limit {
				t.Errorf("the distance within %d is %d, want %d", limit, got, want)
			}
		}
		if metric != ops.Swaps {
			script := Script(al, a, b)
			if i == 0 {
				first = slices.Clone(script)
			}
			if cost := scriptCost(metric, script, a, b); cost != want || !slices.Equal(script, first) {
				t.Errorf("script %v costs %d, want %d and the portable %v", script, cost, want, first)
			}
		}
		restore()
		if t.Failed() {
			t.Fatalf("with %v, metric %d, %+v and %T\n%v\n%v", level, metric, tune, a, a, b)
		}
	}
}

func converted[E int32 | int](text []byte) (elements []E) {
	for _, c := range text {
		elements = append(elements, E(c)<<23) // They differ only in their high bytes.
	}
	return elements
}

func TestEveryMethodAgainstOracle(t *testing.T) {
	r, rounds := rand.New(rand.NewPCG(1, 2)), 400
	if testing.Short() {
		rounds = 40
	}
	regions := [...]guard.Region{guard.New(t, 4096), guard.New(t, 4096)}
	for round := range rounds {
		letters, size := []int{2, 4, 200}[r.IntN(3)], []int{20, 150, 150, 700}[r.IntN(4)]
		a := randomBytes(r, letters, r.IntN(size))
		if r.IntN(5) == 0 {
			a = edited(r, slices.Repeat(a[:min(len(a), 3)], size/3), letters, 3, 1)
		}
		b := [][]byte{
			randomBytes(r, letters, r.IntN(size)),
			edited(r, a, letters, r.IntN(size/8), 1),
			edited(r, a, letters, r.IntN(size/2), 1),
			edited(r, edited(r, a, letters, 1, size), letters, 5, 1),
		}[round%4]
		// A kernel that reads past either end of an input faults.
		if r.IntN(2) == 0 {
			a, b = regions[0].Head(a), regions[1].Tail(b)
		} else {
			a, b = regions[0].Tail(a), regions[1].Head(b)
		}
		for _, metric := range metrics {
			want := naiveDistance(metric, a, b)
			for _, tune := range tunings {
				check(t, metric, tune, a, b, want)
			}
			tune := tunings[r.IntN(len(tunings))]
			check(t, metric, tune, converted[int32](a), converted[int32](b), want)
			check(t, metric, tune, converted[int](a), converted[int](b), want)
		}
	}
}

// With no edit to spare, a best path runs along the band's edge, where a swap may
// jump the row between two strips.
func TestSwapsAcrossStrips(t *testing.T) {
	text := make([]int, 400)
	for i := range text {
		text[i] = i
	}
	for i := range len(text) - 1 {
		swapped := slices.Clone(text)
		swapped[i], swapped[i+1] = text[i+1], text[i]
		check(t, ops.Swaps, tuning{bandCost: 1e-6}, slices.Concat([]int{-1}, text, []int{-1}), swapped, 3)
		check(t, ops.Swaps, tuning{bandCost: 1e-6}, slices.Concat([]int{-1}, text), append(swapped, -2), 3)
	}
}

func TestStringsOfManyCharacters(t *testing.T) {
	for _, wide := range []rune{127, 128, 129} {
		a := "\x7f"
		for c := range wide {
			a += string(0x400 + c)
		}
		// The last character is numbered highest, and must not pass for any other.
		al := New(ops.Levenshtein)
		if d := al.StringDistance(a+"\x00", a[:len(a)-2]+"\x00\x00", math.MaxInt); d != 1 {
			t.Errorf("%d characters: distance %d, want 1", wide, d)
		}
		al.Release()
	}
}

func TestWorkFollowsTheDistance(t *testing.T) {
	const size = 200_000
	r := rand.New(rand.NewPCG(5, 6))
	text, periodic := randomBytes(r, 4, size), make([]byte, size)
	noise := func() []byte { return randomBytes(r, 4, 100) }
	for _, c := range []struct {
		name string
		a, b []byte
		met  bool
		work int64 // at most
	}{
		{"25 edits", text, edited(r, text, 4, 25, 1), true, size / 8},
		{"unlike ends", slices.Concat(noise(), text, noise()), slices.Concat(noise(), text, noise()), true, size},
		{"a passage added", text, edited(r, slices.Concat(text[:size/2], randomBytes(r, 4, 10_000), text[size/2:]), 4, 4, 1), true, 10 * size},
		{"periodic", edited(r, periodic, 4, 400, 1), edited(r, periodic, 4, 400, 1), false, 200 * size},
		{"unrelated", text[:5000], text[5000:10_000], false, 5000 * 5000 / 64},
	} {
		for _, metric := range metrics {
			al := New(metric)
			status, _ := tryWaves(al, c.a, c.b, newCosts(al, c.a, c.b, sweepsForDistance, cpu.AVX2), math.MaxInt, -1)
			if c.met && status != wavefront.Met || al.waves.Work() > c.work {
				t.Errorf("%s, metric %d: status %d after %d work, want at most %d", c.name, metric, status, al.waves.Work(), c.work)
			}
			al.Release()
		}
	}
}

func TestUnlikeEndsDoNotWidenTheBand(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	const unlike = 3000
	middle := randomBytes(r, 4, 100_000)
	withEnds := func() []byte { return slices.Concat(randomBytes(r, 4, unlike), middle, randomBytes(r, 4, unlike)) }
	a, b, al := withEnds(), withEnds(), New(ops.Levenshtein)
	defer al.Release()
	if _, guess := tryWaves(al, a, b, newCosts(al, a, b, sweepsForDistance, cpu.AVX2), math.MaxInt, -1); guess > 8*unlike {
		t.Errorf("guess %d for a distance of about %d", guess, unlike)
	}
}
