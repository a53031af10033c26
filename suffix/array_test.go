package suffix

import (
	"bytes"
	"fmt"
	"index/suffixarray"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/guard"
	"github.com/strand/strand/suffix/internal/sais"
)

func naiveArrays[E Token](text []E) (sa, lcp []int) {
	sa, lcp = make([]int, len(text)), make([]int, len(text))
	for i := range sa {
		sa[i] = i
	}
	slices.SortFunc(sa, func(p, q int) int { return slices.Compare(text[p:], text[q:]) })
	for i := 1; i < len(sa); i++ {
		lcp[i] = naivePrefix(text[sa[i-1]:], text[sa[i]:])
	}
	return sa, lcp
}

func naivePrefix[E Token](a, b []E) int {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

func sameNumbers[I int32 | int64](got []I, want []int) bool {
	return slices.EqualFunc(got, want, func(g I, w int) bool { return int(g) == w })
}

// checkArrays compares both widths, on every kernel, with the naive answer.
func checkArrays(t *testing.T, text []byte) {
	t.Helper()
	sa, lcp := naiveArrays(text)
	for _, level := range cpu.Levels() {
		restore := cpu.Use(level)
		narrow, wide := Array[int32](text), Array[int64](text)
		ok := sameNumbers(narrow, sa) && sameNumbers(wide, sa) &&
			sameNumbers(LCP(text, narrow), lcp) && sameNumbers(LCP(text, wide), lcp)
		restore()
		if !ok {
			t.Fatalf("%v: wrong arrays for %q", level, text)
		}
	}
}

// rounds returns n, or a share of it in a short run.
func rounds(n int) int {
	if testing.Short() {
		return n / 6
	}
	return n
}

// set changes a threshold until the test ends.
func set(t *testing.T, threshold *int, value int) {
	old := *threshold
	*threshold = value
	t.Cleanup(func() { *threshold = old })
}

// randomText returns about n bytes of noise, runs and copies over a random alphabet.
func randomText(r *rand.Rand, n int) []byte {
	letters := []int{1, 2, 2, 3, 4, 20, 256}[r.IntN(7)]
	base := byte([]int{0, 'a', 256 - letters}[r.IntN(3)])
	copies, runs := r.IntN(4), r.IntN(2)
	var text []byte
	for len(text) < n {
		c := base + byte(r.IntN(letters))
		switch roll := r.IntN(30); {
		case roll < copies && len(text) > 0:
			from := r.IntN(len(text))
			for i := range r.IntN(1 + n>>r.IntN(8)) {
				text = append(text, text[from+i])
			}
		case roll < copies+runs:
			text = append(text, bytes.Repeat([]byte{c}, r.IntN(80))...)
		default:
			text = append(text, c)
		}
	}
	return text[:n]
}

func TestBanana(t *testing.T) {
	text := []byte("banana")
	sa := Array[int32](text)
	if lcp := LCP(text, sa); !sameNumbers(sa, []int{5, 3, 1, 0, 4, 2}) || !sameNumbers(lcp, []int{0, 1, 3, 0, 0, 2}) {
		t.Errorf("got %v and %v", sa, lcp)
	}
}

func TestEveryShortText(t *testing.T) {
	for letters, longest := range map[int]int{2: 12, 3: 8} {
		for n := range longest + 1 {
			text := make([]byte, n)
			for code := range int(math.Pow(float64(letters), float64(n))) {
				for i := range text {
					text[i], code = byte(code%letters), code/letters
				}
				checkArrays(t, text)
			}
		}
	}
}

func TestRandomTexts(t *testing.T) {
	for _, small := range []int{2, 20, sais.MaxSmallGroup} {
		set(t, &sais.MaxSmallGroup, small)
		r := rand.New(rand.NewPCG(1, uint64(small)))
		region := guard.New(t, 4096)
		for range rounds(200) {
			text := randomText(r, r.IntN(4096>>r.IntN(6)))
			checkArrays(t, region.Head(text))
			checkArrays(t, region.Tail(text))
		}
	}
}

// hardTexts returns texts of n bytes on which a careless sort is quadratic or deep.
func hardTexts(n int) map[string][]byte {
	r := rand.New(rand.NewPCG(2, 0))
	fill := func(f func(i int) int) []byte {
		text := make([]byte, n)
		for i := range text {
			text[i] = byte(f(i))
		}
		return text
	}
	fibonacci, previous := "ab", "a"
	for len(fibonacci) < n {
		fibonacci, previous = fibonacci+previous, fibonacci
	}
	noise := fill(func(int) int { return r.IntN(256) })
	zigzag := fill(func(i int) int { return i%2*128 + r.IntN(128) })
	return map[string][]byte{
		"equal":        fill(func(int) int { return 0 }),
		"period 2":     fill(func(i int) int { return i % 2 }),
		"long runs":    fill(func(i int) int { return i / (n / 7) % 2 }),
		"fibonacci":    []byte(fibonacci[:n]),
		"ruler":        fill(func(i int) int { return int(math.Log2(float64((i + 1) & -(i + 1)))) }),
		"four letters": fill(func(int) int { return r.IntN(4) }),
		"noise":        noise,
		"noise twice":  fill(func(i int) int { return int(noise[i%(n/2)]) }),
		"noise, runs":  fill(func(i int) int { return int(noise[i]) * (1 - i/(n/7)%2) }),
		"zigzag twice": fill(func(i int) int { return int(zigzag[i%(n/4*2)]) }),
	}
}

func TestHardTexts(t *testing.T) {
	n := 200_000
	if testing.Short() {
		n = 20000
	}
	for name, text := range hardTexts(n) {
		// The standard library lists the matches of one byte in suffix order.
		var want []int
		std := suffixarray.New(text)
		for c := range 256 {
			want = append(want, std.Lookup([]byte{byte(c)}, -1)...)
		}
		for _, level := range cpu.Levels() {
			restore := cpu.Use(level)
			if !sameNumbers(Array[int32](text), want) || !sameNumbers(Array[int64](text), want) {
				t.Errorf("%s, %v: wrong array", name, level)
			}
			restore()
		}
	}
}

// kasai is the textbook's linear method.
func kasai(text []byte, sa []int32) []int {
	ranks, lcp := make([]int, len(sa)), make([]int, len(sa))
	for rank, p := range sa {
		ranks[p] = rank
	}
	h := 0
	for p, rank := range ranks {
		if h = max(h-1, 0); rank == 0 {
			h = 0
			continue
		}
		h += naivePrefix(text[p+h:], text[int(sa[rank-1])+h:])
		lcp[rank] = h
	}
	return lcp
}

// These have prefixes of every length, and spend the budget for direct comparisons at every stage.
func TestLCPOfLongTexts(t *testing.T) {
	texts := hardTexts(30_000)
	for r := rand.New(rand.NewPCG(9, 0)); len(texts) < 10+rounds(30); {
		texts[fmt.Sprint("random ", len(texts))] = randomText(r, r.IntN(30_000))
	}
	for name, text := range texts {
		narrow, wide, tokens := Array[int32](text), Array[int64](text), make([]uint32, len(text))
		for i, c := range text {
			tokens[i] = uint32(c) << 16
		}
		want := kasai(text, narrow)
		for _, level := range cpu.Levels() {
			restore := cpu.Use(level)
			if !sameNumbers(LCP(text, narrow), want) || !sameNumbers(LCP(text, wide), want) || !sameNumbers(TokenLCP(tokens, narrow), want) {
				t.Errorf("%s, %v: wrong LCP array", name, level)
			}
			restore()
		}
	}
}

func checkTokens[E Token](t *testing.T, values ...E) {
	t.Helper()
	r := rand.New(rand.NewPCG(3, 0))
	for range 60 {
		var text []E
		for _, c := range randomText(r, r.IntN(1000>>r.IntN(10))) {
			text = append(text, values[int(c)%len(values)])
		}
		sa, lcp := naiveArrays(text)
		narrow, wide := TokenArray[int32](text), TokenArray[int64](text)
		if !sameNumbers(narrow, sa) || !sameNumbers(wide, sa) || !sameNumbers(TokenLCP(text, narrow), lcp) {
			t.Fatalf("wrong arrays for %v", text)
		}
	}
}

func TestTokens(t *testing.T) {
	checkTokens[int8](t, -128, 127, 0, -1)
	checkTokens[uint16](t, 256, 257, 1, 65535)
	checkTokens(t, 'a', 'я', '😀', 'b', 0)
	checkTokens(t, 5, 6, 7, 9)
	checkTokens[int64](t, math.MinInt64, math.MaxInt64, 0, -1, 1<<40)
	checkTokens[uint64](t, math.MaxUint64, 0, 1<<63, 1)
}

func wantPanic(t *testing.T, part string, f func()) {
	t.Helper()
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, part) {
			t.Errorf("panic is %q, want one about %q", got, part)
		}
	}()
	f()
}

func TestMisuse(t *testing.T) {
	wantPanic(t, "differ in length", func() { LCP([]byte("ab"), []int32{0}) })
	if tooLong := int64(math.MaxInt32) + 1; int64(int(tooLong)) == tooLong {
		text := guard.New(t, int(tooLong)) // never touched, so it takes no memory
		wantPanic(t, "too long for int32", func() { Array[int32](text) })
		wantPanic(t, "too long for int32", func() { TokenArray[int32](text) })
	}
}

func FuzzArray(f *testing.F) {
	f.Add([]byte("mississippi"), uint8(0))
	for _, text := range hardTexts(200) {
		f.Add(text, uint8(9))
	}
	f.Fuzz(func(t *testing.T, text []byte, small uint8) {
		set(t, &sais.MaxSmallGroup, 2+int(small))
		checkArrays(t, text[:min(len(text), 2000)])
	})
}
