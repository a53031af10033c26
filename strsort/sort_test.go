package strsort

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/guard"
	"github.com/strand/strand/internal/oracle"
)

// lowered returns sort with thresholds that send small input down the paths of large.
func lowered[T Text](sort func([]T)) func([]T) {
	return func(s []T) {
		defer func(a, b, c int) { grain, cachedGroup, bucketSize = a, b, c }(grain, cachedGroup, bucketSize)
		grain, cachedGroup, bucketSize = 16, 40, 4
		sort(s)
	}
}

type algorithm[T Text] struct {
	name   string
	stable bool
	sort   func([]T)
}

func algorithms[T Text]() []algorithm[T] {
	stable := func(s []T) { SortStableFunc(s, func(t T) T { return t }) }
	all := []algorithm[T]{
		{name: "MSD", stable: true, sort: MSD[T]},
		{name: "Quick3", sort: Quick3[T]},
		{name: "SortParallel", sort: lowered(func(s []T) { SortParallel(s, 3) })},
		{name: "SortStableFunc", stable: true, sort: stable},
		{name: "SortStableFunc, lowered", stable: true, sort: lowered(stable)},
	}
	for _, level := range cpu.Levels() {
		sort := func(s []T) {
			defer cpu.Use(level)()
			Sort(s)
		}
		name := "Sort on " + level.String()
		all = append(all, algorithm[T]{name: name, sort: sort}, algorithm[T]{name: name + ", lowered", sort: lowered(sort)})
	}
	return all
}

func checkStrings(t *testing.T, input []string) {
	t.Helper()
	want := slices.Sorted(slices.Values(input))
	for _, a := range algorithms[string]() {
		got := slices.Clone(input)
		if a.sort(got); !slices.Equal(got, want) {
			t.Fatalf("%s is wrong on %d strings: %.20q", a.name, len(input), input[:min(len(input), 50)])
		}
	}
}

// checkSlices tells equal slices apart by a number kept in their spare capacity.
func checkSlices(t *testing.T, input []string) {
	t.Helper()
	tagged := make([][]byte, len(input))
	for i, s := range input {
		tagged[i] = slices.Clip(fmt.Appendf([]byte(s), "%07d", i))[:len(s)]
	}
	byTag := func(a, b []byte) int {
		return cmp.Or(bytes.Compare(a, b), bytes.Compare(a[:cap(a)], b[:cap(b)]))
	}
	want := slices.SortedFunc(slices.Values(tagged), byTag)
	for _, a := range algorithms[[]byte]() {
		got := slices.Clone(tagged)
		a.sort(got)
		if !a.stable && slices.IsSortedFunc(got, bytes.Compare) {
			slices.SortFunc(got, byTag)
		}
		if !slices.EqualFunc(got, want, func(a, b []byte) bool { return byTag(a, b) == 0 }) {
			t.Fatalf("%s is wrong on %d slices: %.20q", a.name, len(input), input[:min(len(input), 50)])
		}
	}
}

func shuffled(s []string) []string {
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(s), func(i, j int) { s[i], s[j] = s[j], s[i] })
	return s
}

// Each string extends a prefix of an earlier one, so ties of every length occur.
func TestRandomFamilies(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 400 {
		alphabet := []string{"\x00", "\x00\x01", "\xff", "\x00a\xff", "\xfe\xff", "abcdefghijklmnop"}[trial%6]
		input := []string{""}
		for range random.IntN(1 << (trial % 11)) {
			s := input[random.IntN(len(input))]
			s = s[:len(s)-random.IntN(len(s)+1)*random.IntN(2)]
			for range random.IntN(1 << (trial % 7)) {
				s += alphabet[random.IntN(len(alphabet)):][:1]
			}
			input = append(input, s)
		}
		checkStrings(t, input)
		checkSlices(t, input)
	}
}

func TestOrders(t *testing.T) {
	sorted := slices.Sorted(oracle.EveryString("\x00\xff", 10))
	sorted = slices.Sorted(slices.Values(append(sorted, sorted[:500]...)))
	reversed := slices.Clone(sorted)
	slices.Reverse(reversed)
	added := slices.Concat(sorted[5:], shuffled(slices.Clone(sorted))[:300], sorted[:5])
	for _, input := range [][]string{nil, sorted, reversed, added, slices.Concat(sorted, reversed), shuffled(slices.Clone(sorted))} {
		checkStrings(t, input)
		checkSlices(t, input)
	}
	checkStrings(t, shuffled(slices.Collect(oracle.EveryString("\x00a", 16))))
}

func TestLongKeysNeedLittleStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	for _, letter := range []string{"a", "\x00"} {
		long := strings.Repeat(letter, 1<<20) + "b"
		var shared, staircase []string
		for i := range 40 {
			shared = append(shared, long[:1<<20]+fmt.Sprint(i%30))
		}
		for i := range 1500 {
			staircase = append(staircase, long[:3*i], long[len(long)-3*i:])
		}
		checkStrings(t, shuffled(append(shared, "c")))
		checkStrings(t, shuffled(staircase))
		checkStrings(t, shuffled(append(slices.Repeat([]string{long}, 20_000), "", "c")))
	}
}

func TestReadsNothingOutsideKeys(t *testing.T) {
	region := guard.New(t, 4096)
	var input [][]byte
	for n := range 200 {
		input = append(input, region.Tail(make([]byte, n)), region.Head(make([]byte, n%20)))
	}
	for _, a := range algorithms[[]byte]() {
		got := slices.Clone(input)
		if a.sort(got); !slices.IsSortedFunc(got, bytes.Compare) {
			t.Errorf("%s is wrong", a.name)
		}
	}
}

// The kernel reads differently near the end of a page, whether or not the key ends there.
func TestDigits(t *testing.T) {
	text := make([]byte, 3*4096)
	for i := range text {
		text[i] = byte(1 + i%255)
	}
	var keys [][]byte
	for start := range 4096 {
		keys = append(keys, text[start:][:start%13], text[start:][:(start+5)%13], text[start:][:12], nil)
	}
	got := make([]uint64, len(keys))
	for _, level := range cpu.Levels() {
		restore := cpu.Use(level)
		for depth := range 14 {
			readDigitsAt(got, keys, 0, depth)
			for i, key := range keys {
				var want [8]byte
				rest := key[min(depth, len(key)):]
				copy(want[:], rest)
				if want[7] = byte(1 + min(len(rest), 8)); got[i] != binary.BigEndian.Uint64(want[:]) {
					t.Fatalf("%v: %x at %d has digit %x", level, key, depth, got[i])
				}
			}
		}
		restore()
	}
}

func TestMemory(t *testing.T) {
	input := shuffled(slices.Collect(oracle.EveryString("ab", 15)))
	allocated := func(sort func([]string)) int {
		s := slices.Clone(input)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		sort(s)
		runtime.ReadMemStats(&after)
		return int(after.TotalAlloc-before.TotalAlloc) / len(s)
	}
	if sort, quick3 := allocated(Sort), allocated(Quick3); sort > 24 || quick3 > 0 {
		t.Errorf("bytes for each string: Sort %d, Quick3 %d", sort, quick3)
	}
}

func TestLSD(t *testing.T) {
	all := shuffled(slices.Collect(oracle.EveryString("\x00a\xff", 5)))
	for width := range 6 {
		got := slices.DeleteFunc(slices.Concat(all, all), func(s string) bool { return len(s) != width })
		want := slices.Sorted(slices.Values(got))
		if err := LSD(got); err != nil || !slices.Equal(got, want) {
			t.Errorf("width %d: %q, %v", width, got, err)
		}
	}
	mixed := []string{"b", "a", "cc"}
	if err := LSD(mixed); err == nil || !strings.Contains(err.Error(), "string 2") || mixed[0] != "b" {
		t.Errorf("mixed widths: %q, %v", mixed, err)
	}
	if err := LSD[string](nil); err != nil {
		t.Error(err)
	}
}

func FuzzSort(f *testing.F) {
	f.Add("b,a,,a\x00,a\x00\x00,abcdefgh,abcdefg,abcdefg\x00,\xff", uint8(5))
	f.Add(strings.ReplaceAll(oracle.Fibonacci(300), "aabaa", ","), uint8(40))
	f.Fuzz(func(t *testing.T, list string, prefix uint8) {
		input := strings.Split(list, ",")
		for _, s := range input {
			input = append(input, list[:min(int(prefix), len(list))]+s, s)
		}
		checkStrings(t, input)
		checkSlices(t, input)
	})
}
