package period

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/oracle"
)

func expect[V comparable](t *testing.T, name, input string, got, want V) {
	if got != want {
		t.Fatalf("%s(%q) = %v, want %v", name, input, got, want)
	}
}

func expectAll(t *testing.T, name, input string, got, want []int) {
	if !slices.Equal(got, want) {
		t.Fatalf("%s(%q) = %v, want %v", name, input, got, want)
	}
}

func naiveOverlap(a, b string) int {
	n := min(len(a), len(b))
	for !strings.HasSuffix(a, b[:n]) {
		n--
	}
	return n
}

func naiveMinRotation(s string) int {
	best := 0
	for i := range len(s) {
		if s[i:]+s[:i] < s[best:]+s[:best] {
			best = i
		}
	}
	return best
}

// naiveLyndon returns the starts of the factors, from the right: the last factor
// is the least suffix.
func naiveLyndon(s string) (starts []int) {
	for s != "" {
		least := 0
		for i := range len(s) {
			if s[i:] < s[least:] {
				least = i
			}
		}
		starts, s = append(starts, least), s[:least]
	}
	slices.Reverse(starts)
	return starts
}

func checkOne(t *testing.T, s string) {
	z, prefix := make([]int, len(s)), make([]int, len(s))
	var borders, periods []int
	inner, shortest, dividing := 0, 0, 0
	for i := range len(s) {
		for i+z[i] < len(s) && s[z[i]] == s[i+z[i]] {
			z[i]++
		}
		prefix[i] = naiveOverlap(s[1:i+1], s)
		if i > 0 && strings.HasSuffix(s, s[:i]) {
			borders = append(borders, i)
			if strings.Contains(s[1:len(s)-1], s[:i]) {
				inner = i
			}
		}
		if strings.HasPrefix(s, s[i+1:]) {
			periods = append(periods, i+1)
		}
	}
	for _, p := range slices.Backward(periods) {
		if shortest = p; len(s)%p == 0 {
			dividing = p
		}
	}
	b := []byte(s)
	expectAll(t, "Z", s, Z(b), z)
	expectAll(t, "Prefix", s, Prefix(b), prefix)
	expectAll(t, "Borders", s, slices.Collect(Borders(b)), borders)
	expectAll(t, "All", s, slices.Collect(All(b)), periods)
	expect(t, "InnerBorder", s, InnerBorder(b), inner)
	expect(t, "Shortest", s, Shortest(b), shortest)
	expect(t, "ShortestDividing", s, ShortestDividing(b), dividing)
	expect(t, "MinRotation", s, MinRotation(b), naiveMinRotation(s))
	bounds := []int{0}
	for start, end := range Lyndon(b) {
		expect(t, "Lyndon start", s, start, bounds[len(bounds)-1])
		bounds = append(bounds, end)
	}
	expectAll(t, "Lyndon", s, bounds, append(naiveLyndon(s), len(s)))
}

func checkPair(t *testing.T, a, b string) {
	both := a + " " + b
	expect(t, "Overlap", both, Overlap([]byte(a), []byte(b)), naiveOverlap(a, b))
	expect(t, "IsRotation", both, IsRotation([]byte(a), []byte(b)), len(a) == len(b) && strings.Contains(a+a, b))
	merged := a + b[naiveOverlap(a, b):]
	merged += a[naiveOverlap(merged, a):]
	expect(t, "Merge", both, string(Merge([][]byte{[]byte(a), []byte(b), nil, []byte(a)})), merged)
}

func TestEveryShortString(t *testing.T) {
	for s := range oracle.EveryString("\x00#", 13) {
		checkOne(t, s)
	}
	for s := range oracle.EveryString("a$\xff", 8) {
		checkOne(t, s)
	}
	for a := range oracle.EveryString("\x00#", 6) {
		for b := range oracle.EveryString("\x00#", 6) {
			checkPair(t, a, b)
		}
	}
}

func FuzzPeriod(f *testing.F) {
	f.Add(oracle.Fibonacci(89), oracle.ThueMorse(64))
	f.Fuzz(func(t *testing.T, a, b string) {
		a, b = a[:min(len(a), 200)], b[:min(len(b), 200)]
		checkOne(t, a+b+a)
		checkPair(t, a+b, b+a)
	})
}

// A quadratic algorithm would not finish.
func TestEqualElements(t *testing.T) {
	const n = 1 << 20
	s := make([]byte, n)
	got := []int{Z(s)[1], Shortest(s), InnerBorder(s), MinRotation(s), Overlap(s, s), len(Merge(slices.Collect(slices.Chunk(s, 4))))}
	expectAll(t, "Z, Shortest, InnerBorder, MinRotation, Overlap, Merge", "zeros", got, []int{n - 1, 1, n - 2, 0, n, 4})
}

func TestMinRotationPutsNaNFirst(t *testing.T) {
	expect(t, "MinRotation", "1 NaN 0", MinRotation([]float64{1, math.NaN(), 0}), 1)
}
