package search

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/guard"
	"github.com/strand/strand/internal/oracle"
	"github.com/strand/strand/internal/view"
)

func atEveryLevel(t *testing.T, test func(t *testing.T)) {
	for _, level := range cpu.Levels() {
		t.Run(level.String(), func(t *testing.T) {
			defer cpu.Use(level)()
			test(t)
		})
	}
}

// naive returns the occurrences that start at least step apart.
func naive(text, pattern string, step int) (found []int) {
	for at := 0; at+len(pattern) <= len(text); at++ {
		if text[at:at+len(pattern)] == pattern && (found == nil || at >= found[len(found)-1]+step) {
			found = append(found, at)
		}
	}
	return found
}

func collect(scan iter.Seq2[int, error]) (found []int, last error) {
	for at, err := range scan {
		if last = err; err == nil {
			found = append(found, at)
		}
	}
	return found, last
}

// check compares every call with the oracle. Streams are read in pieces of the given size.
func check(data []byte, pattern string, piece int) error {
	text, f := view.String(data), NewFinder(pattern)
	every, apart := naive(text, pattern, 1), naive(text, pattern, len(pattern))
	if pattern == "" {
		apart = nil
		for at := range text + "." {
			apart = append(apart, at)
		}
	}
	stream := func(scan func(io.Reader) iter.Seq2[int, error]) []int {
		found, err := collect(scan(iotest.DataErrReader(oracle.InPieces(text, piece))))
		if err != nil {
			return []int{-1}
		}
		return found
	}
	for _, c := range []struct {
		name      string
		got, want []int
	}{
		{"Index", []int{Index(text, pattern), f.Index(data), f.IndexString(text)}, slices.Repeat([]int{strings.Index(text, pattern)}, 3)},
		{"LastIndex", []int{LastIndex(data, []byte(pattern)), f.LastIndex(data)}, slices.Repeat([]int{strings.LastIndex(text, pattern)}, 2)},
		{"Count", []int{Count(text, pattern), f.Count(data), len(apart)}, slices.Repeat([]int{strings.Count(text, pattern)}, 3)},
		{"All", slices.Collect(All(text, pattern)), apart},
		{"Finder.All", slices.Collect(f.All(data)), apart},
		{"Overlapping", slices.Collect(Overlapping(text, pattern)), every},
		{"Finder.Overlapping", slices.Collect(f.Overlapping(data)), every},
		{"Scan", stream(f.Scan), apart},
		{"ScanOverlapping", stream(f.ScanOverlapping), every},
	} {
		if !slices.Equal(c.got, c.want) {
			return fmt.Errorf("%s of %.300q in %.300q (%d bytes) = %.300s, want %.300s", c.name, pattern, text, len(text), fmt.Sprint(c.got), fmt.Sprint(c.want))
		}
	}
	return nil
}

func TestKnownAnswers(t *testing.T) {
	for _, c := range []struct {
		pattern, text string
		want          []int
	}{
		{pattern: "ABC", text: "ABABCBABC", want: []int{2, 6}},
		{pattern: "ABC", text: "ABCABABCA", want: []int{0, 5}},
		{pattern: "ATT", text: "HATTIVATTI", want: []int{1, 6}},
		{pattern: "ABRA", text: "ABACADABRAC", want: []int{6}},
		{pattern: "ABRA", text: "ABACADABRBC", want: nil},
		{pattern: "ABABAC", text: "BCBAABACAABABACAA", want: []int{9}},
		{pattern: "#\x00$", text: "#\x00$#\x00$", want: []int{0, 3}},
		{pattern: "", text: "é\xff", want: []int{0, 1, 2, 3}},
		{pattern: "", text: "", want: []int{0}},
	} {
		if got := slices.Collect(Overlapping(c.text, c.pattern)); !slices.Equal(got, c.want) {
			t.Errorf("%q in %q: %v, want %v", c.pattern, c.text, got, c.want)
		}
		if err := check([]byte(c.text), c.pattern, 1); err != nil {
			t.Error(err)
		}
	}
}

func TestTwoWayOnEveryShortString(t *testing.T) {
	texts := slices.Collect(oracle.EveryString("ab", 9))
	texts = append(texts[len(texts)-512:], oracle.Fibonacci(100), strings.Join(slices.Collect(oracle.EveryString("abc", 5)), ""))
	patterns := slices.AppendSeq(slices.Collect(oracle.EveryString("ab", 7))[1:], oracle.EveryString("abc", 4))
	for _, pattern := range slices.DeleteFunc(patterns, func(p string) bool { return p == "" }) {
		for i, text := range texts {
			step, backward := []int{1, len(pattern), 1}[i%3], i%3 == 2
			s := newScanner(pattern, nil, 0, step)
			s.backward, s.twoWayUntil = backward, len(text)
			s.twoWay.start(pattern, backward)
			var got []int
			s.scan(text, func(at int) bool { got = append(got, at); return true })
			if backward {
				slices.Reverse(got)
			}
			if want := naive(text, pattern, step); !slices.Equal(got, want) {
				t.Fatalf("%q in %q, step %d, backward %v: %v, want %v", pattern, text, step, backward, got, want)
			}
		}
	}
}

// randomCase returns a text that is random, or repeats with flaws, and a pattern cut from it.
func randomCase(rng *rand.Rand) (text []byte, pattern string) {
	alphabet := []string{"ab", "ACGT", "\x00\x80\xff\x7f\x01", "etaoin shrdluQZ.é"}[rng.IntN(4)]
	period, flaws := 1+rng.IntN(1<<rng.IntN(6)), 1<<(3*rng.IntN(5))
	text = make([]byte, rng.IntN(4<<rng.IntN(14)))
	for i := range text {
		if text[i] = alphabet[rng.IntN(len(alphabet))]; i >= period && rng.IntN(flaws) != 0 {
			text[i] = text[i-period]
		}
	}
	cut := text[rng.IntN(len(text)+1):]
	cut = slices.Clone(cut[:min(len(cut), rng.IntN(3<<rng.IntN(9)))])
	if len(cut) > 0 && rng.IntN(2) == 0 {
		cut[rng.IntN(len(cut))] = alphabet[rng.IntN(len(alphabet))]
	}
	return text, string(cut)
}

func TestAgainstOracle(t *testing.T) {
	atEveryLevel(t, func(t *testing.T) {
		region, seeds := guard.New(t, 1<<16), uint64(2500)
		if testing.Short() {
			seeds = 400
		}
		for seed := range seeds {
			rng := rand.New(rand.NewPCG(seed, 1))
			text, pattern := randomCase(rng)
			place := []func([]byte) []byte{region.Head, region.Tail}[seed%2]
			if err := check(place(text), pattern, 1<<rng.IntN(14)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	})
}

// Short texts go the way of long ones here: straight to the scanner and its coarse pass.
func TestCoarsePass(t *testing.T) {
	defer func(vectors, size int) { coarseAfter, longSize = vectors, size }(coarseAfter, longSize)
	coarseAfter, longSize = 0, 0
	defer cpu.Use(min(cpu.Active(), cpu.AVX2))()
	region := guard.New(t, 1<<16)
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 2))
		text, pattern := randomCase(rng)
		for range rng.IntN(3) * len(text) / 300 { // rare bytes keep the pass going
			at := rng.IntN(len(text))
			text[at] = 'Z'
			pattern = string(text[max(at-rng.IntN(4), 0):min(at+1+rng.IntN(6), len(text))])
		}
		text = []func([]byte) []byte{region.Head, region.Tail}[seed%2](text)
		if err := check(text, pattern, 1<<(6+rng.IntN(8))); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if pattern == "" {
			continue
		}
		s, blocks := newScanner(pattern, &NewFinder(pattern).probes, 0, 1), (len(text)-len(pattern))/blockSize
		for s.coarse.probes = 1; s.coarse.probes <= maxCoarse && blocks > 0 && s.level == cpu.AVX2; s.coarse.probes++ {
			var got, want hits
			n, left, suspects := s.coarseKernel(view.String(text), 1, blocks, &got)
			wantN, wantLeft, wantSuspects := s.coarsePortable(view.String(text), 1, blocks, &want)
			if !slices.Equal(got[:n], want[:wantN]) || left != wantLeft || suspects != wantSuspects {
				t.Fatalf("seed %d, %d probes: %v, %d, %d; want %v, %d, %d", seed, s.coarse.probes, got[:n], left, suspects, want[:wantN], wantLeft, wantSuspects)
			}
		}
	}
}

func TestProbesAreApartAndWithinAVector(t *testing.T) {
	for seed := range uint64(1000) {
		rng := rand.New(rand.NewPCG(seed, 3))
		pattern := make([]byte, 1+rng.IntN(2<<rng.IntN(9)))
		for i := range pattern {
			pattern[i] = byte(rng.IntN(1 << (seed % 9)))
		}
		var p probes
		p.choose(string(pattern), 1+rng.IntN(maxProbes))
		p.choose(string(pattern), maxProbes)
		n := min(len(pattern), maxProbes)
		distinct := slices.Compact(slices.Sorted(slices.Values(p.offsets[:n])))
		if p != NewFinder(pattern).probes || len(distinct) != n || distinct[n-1]-distinct[0] > vectorSize || slices.Max(p.offsets[:]) >= len(pattern) {
			t.Fatalf("%q has probes %v", pattern, p)
		}
	}
}

func TestEveryLengthAndAlignment(t *testing.T) {
	atEveryLevel(t, func(t *testing.T) {
		region := guard.New(t, 8192)
		for _, pattern := range []string{"x", "xy", "needle", strings.Repeat("needle", 12)} {
			for size := range 330 {
				// What lies around the text must not count, though it is read.
				around := region.Head([]byte(strings.Repeat(pattern, 400/len(pattern)+1)))
				for _, text := range [][]byte{around[:size], region.Tail(around[:size])} {
					copy(text, strings.Repeat(".", size))
					for at := -1; at+len(pattern) <= size; at += 1 + size/100*2 {
						copy(text[max(at, 0):], pattern[:len(pattern)*min(at+1, 1)])
						got := []int{Index(text, []byte(pattern)), LastIndex(text, []byte(pattern)), NewFinder(pattern).Index(text)}
						if !slices.Equal(got, []int{at, at, at}) {
							t.Fatalf("%q at %d of %d: %v", pattern, at, size, got)
						}
						copy(text, strings.Repeat(".", size))
					}
				}
			}
		}
	})
}

// Each of these takes 10^11 steps or so if the search is not linear.
func TestHardInputs(t *testing.T) {
	n := 1 << 21
	if testing.Short() {
		n /= 8
	}
	equal, pairs := strings.Repeat("a", n), strings.Repeat("ab", n/2)
	flawed := pairs[:n/4] + "ba" + pairs[:n/4]
	atEveryLevel(t, func(t *testing.T) {
		if got := []int{Index(pairs, flawed), LastIndex(pairs, flawed), Count(pairs, flawed)}; !slices.Equal(got, []int{-1, -1, 0}) {
			t.Errorf("a flawed pattern is found: %v", got)
		}
		if at := Index(pairs+flawed, flawed); at != n || LastIndex(flawed+pairs, flawed) != 0 {
			t.Errorf("Index = %d, want %d; or LastIndex is wrong", at, n)
		}
		if got := len(slices.Collect(Overlapping(equal, equal[:n/2]))); got != n/2+1 {
			t.Errorf("%d overlapping occurrences, want %d", got, n/2+1)
		}
		if got, err := collect(NewFinder(equal[:n/2]).ScanOverlapping(oracle.InPieces(equal, 1))); len(got) != n/2+1 || err != nil {
			t.Errorf("%d occurrences in a stream, want %d; %v", len(got), n/2+1, err)
		}
	})
}

func TestStreamErrorsAndStopping(t *testing.T) {
	broken := errors.New("broken")
	for pattern, want := range map[string][]int{"ab": {0, 2}, "": {0, 1, 2, 3, 4}} {
		f := NewFinder(pattern)
		open := func() io.Reader { return io.MultiReader(strings.NewReader("abab"), iotest.ErrReader(broken)) }
		if got, err := collect(f.Scan(open())); !slices.Equal(got, want) || !errors.Is(err, broken) {
			t.Errorf("%q: %v, %v", pattern, got, err)
		}
		if _, err := collect(f.Scan(oracle.InPieces("never", 0))); !errors.Is(err, io.ErrNoProgress) {
			t.Errorf("%q: a stuck reader gives %v", pattern, err)
		}
		stops := 0
		f.Scan(open())(func(int, error) bool { stops++; return false })
		f.AllString(strings.Repeat("ab", shortSize))(func(at int) bool { stops += at / 100; return at < 100 })
		if stops != 2 {
			t.Errorf("%q: an iterator goes on after it is told to stop", pattern)
		}
	}
}

func TestManyGoroutines(t *testing.T) {
	text := []byte(oracle.Fibonacci(50_000))
	f, want := NewFinder(text[:200]), naive(string(text), string(text[:200]), 1)
	var wg sync.WaitGroup
	for range 8 {
		wg.Go(func() {
			if got := slices.Collect(f.Overlapping(text)); !slices.Equal(got, want) {
				t.Errorf("%d occurrences, want %d", len(got), len(want))
			}
		})
	}
	wg.Wait()
}

func TestNoAllocation(t *testing.T) {
	text, total := oracle.Fibonacci(50_000), 0
	allocs := testing.AllocsPerRun(3, func() {
		total += Index(text, "abb") + LastIndex(text, "abb") + Count(text, "aba")
		for at := range Overlapping(text, text[:300]) {
			total += at
		}
	})
	if allocs != 0 || total == 0 {
		t.Errorf("%v allocations", allocs)
	}
}

func FuzzSearch(f *testing.F) {
	f.Add("abaab", "aab", uint8(1), uint8(0))
	f.Add("ab", "abababababababababbaabab", uint8(255), uint8(2))
	f.Fuzz(func(t *testing.T, unit, pattern string, repeats, level uint8) {
		defer cpu.Use(cpu.Levels()[int(level)%len(cpu.Levels())])()
		text := strings.Repeat(unit[:min(len(unit), 200)], int(repeats))
		if err := check([]byte(text+pattern[len(pattern)*int(level&1):]+unit), pattern, 1+int(level)); err != nil {
			t.Fatal(err)
		}
	})
}
