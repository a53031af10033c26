package suffix

import (
	"bytes"
	"cmp"
	"iter"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"

	"github.com/strand/strand/suffix/internal/enhanced"
)

// documentSets yields seeded sets of documents of up to size bytes, by turns
// with entries of either width. A third of the alphabets hold the zero byte.
func documentSets(t *testing.T, count, size int) iter.Seq2[*rand.Rand, [][]byte] {
	narrow := enhanced.MaxNarrow
	set(t, &enhanced.MaxNarrow, narrow)
	return func(yield func(*rand.Rand, [][]byte) bool) {
		r := rand.New(rand.NewPCG(4, uint64(size)))
		for i := range count {
			enhanced.MaxNarrow = []int{narrow, -1}[i%2]
			text := randomText(r, r.IntN(size))
			var texts [][]byte
			for range r.IntN(6) {
				start := r.IntN(len(text) + 1)
				texts = append(texts, text[start:start+r.IntN(len(text)-start+1)])
			}
			if !yield(r, texts) {
				return
			}
		}
	}
}

// somePattern returns a piece of the texts, which may span two or end wrongly.
func somePattern(r *rand.Rand, texts [][]byte) []byte {
	all := append(bytes.Join(texts, make([]byte, r.IntN(2))), 0)
	pattern := all[r.IntN(len(all)):]
	pattern = bytes.Clone(pattern[:r.IntN(len(pattern)>>r.IntN(8)+1)])
	if r.IntN(4) == 0 {
		pattern = append(pattern, all[r.IntN(len(all))])
	}
	return pattern
}

func naivePositions(texts [][]byte, pattern []byte) (found []Position) {
	for d, text := range texts {
		for i := range len(text) + 1 {
			if bytes.HasPrefix(text[i:], pattern) {
				found = append(found, Position{d, i})
			}
		}
	}
	return found
}

func inOrder(positions iter.Seq[Position]) []Position {
	return slices.SortedFunc(positions, func(a, b Position) int { return cmp.Or(a.Document-b.Document, a.Offset-b.Offset) })
}

func checkQueries(t *testing.T, x *Index, texts [][]byte, pattern []byte) {
	t.Helper()
	want := naivePositions(texts, pattern)
	if got := inOrder(x.Locate(pattern)); !slices.Equal(got, want) || x.Count(pattern) != len(want) {
		t.Fatalf("%q in %q: %d at %v, want %v", pattern, texts, x.Count(pattern), got, want)
	}
	span := x.LongestPrefix(pattern)
	k := span.End - span.Start
	if k > 0 && !bytes.Equal(texts[span.Document][span.Start:span.End], pattern[:k]) ||
		k < len(pattern) && naivePositions(texts, pattern[:k+1]) != nil {
		t.Fatalf("longest prefix of %q in %q: %v", pattern, texts, span)
	}
}

func TestQueries(t *testing.T) {
	for r, texts := range documentSets(t, 400, 400) {
		x := New(texts...)
		for range 20 {
			checkQueries(t, x, texts, somePattern(r, texts))
		}
	}
}

func TestCommonPrefixLen(t *testing.T) {
	for r, texts := range documentSets(t, 200, 3000) {
		x := New(texts...)
		for range 100 * min(len(texts), 1) {
			a, b := Position{Document: r.IntN(len(texts))}, Position{Document: r.IntN(len(texts))}
			a.Offset, b.Offset = r.IntN(len(texts[a.Document])+1), r.IntN(len(texts[b.Document])+1)
			if got, want := x.CommonPrefixLen(a, b), naivePrefix(texts[a.Document][a.Offset:], texts[b.Document][b.Offset:]); got != want {
				t.Fatalf("%v and %v in %q: got %d, want %d", a, b, texts, got, want)
			}
		}
	}
	wantPanic(t, "out of range", func() { New("ab", "c").CommonPrefixLen(Position{0, 3}, Position{}) })
}

func TestPiecesAreFewest(t *testing.T) {
	for r, texts := range documentSets(t, 300, 40) {
		target := slices.Concat(somePattern(r, texts), somePattern(r, texts), somePattern(r, texts))
		impossible := len(target) + 1
		fewest := []int{0}
		for end := 1; end <= len(target); end++ {
			best := impossible
			for start := range end {
				if naivePositions(texts, target[start:end]) != nil {
					best = min(best, fewest[start]+1)
				}
			}
			fewest = append(fewest, best)
		}
		pieces, ok := New(texts...).Pieces(target)
		var made []byte
		for _, p := range pieces {
			made = append(made, texts[p.Document][p.Start:p.End]...)
		}
		if want := fewest[len(target)]; ok != (want < impossible) || ok && (len(pieces) != want || !bytes.Equal(made, target)) {
			t.Fatalf("%q from %q: %v, %v; want %d", target, texts, pieces, ok, want)
		}
	}
}

// substrings returns the occurrences of every non-empty substring.
func substrings(texts [][]byte) map[string][]Position {
	all := map[string][]Position{}
	for d, text := range texts {
		for start := range text {
			for end := start + 1; end <= len(text); end++ {
				all[string(text[start:end])] = append(all[string(text[start:end])], Position{d, start})
			}
		}
	}
	return all
}

func naiveRepeats(all map[string][]Position, opts RepeatOptions) map[string][]Position {
	repeats := maps.Clone(all)
	for s, at := range all {
		first, last := 1, 1
		if opts.WholeRunes {
			if !utf8.ValidString(s) {
				delete(repeats, s)
				continue
			}
			_, first = utf8.DecodeRuneInString(s)
			_, last = utf8.DecodeLastRuneInString(s)
		}
		if len(at) < 2 || len(s) < opts.MinLength || opts.Shared && at[0].Document == at[len(at)-1].Document {
			delete(repeats, s)
		}
		for _, part := range []string{s[first:], s[:len(s)-last]} {
			if len(all[part]) == len(at) {
				delete(repeats, part)
			}
		}
	}
	return repeats
}

func checkRepeats(t *testing.T, texts [][]byte, opts RepeatOptions) {
	t.Helper()
	x, all := New(texts...), substrings(texts)
	if got := x.Distinct(); got != int64(len(all)) {
		t.Fatalf("%q: %d distinct substrings, want %d", texts, got, len(all))
	}
	got, want := map[string][]Position{}, naiveRepeats(all, opts)
	previous := ""
	for r := range x.Repeats(opts) {
		s := string(r.Text)
		if got[s] != nil || r.Count() != len(all[s]) || s < previous && !strings.HasPrefix(previous, s) {
			t.Fatalf("%q, %+v: %q, %d times, after %q", texts, opts, s, r.Count(), previous)
		}
		got[s], previous = inOrder(r.Positions()), s
	}
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%q, %+v:\ngot  %#v\nwant %#v", texts, opts, got, want)
	}
	longest := ""
	for _, s := range slices.Sorted(maps.Keys(want)) {
		if len(s) > len(longest) {
			longest = s
		}
	}
	if r, ok := x.LongestRepeat(opts); string(r.Text) != longest || ok != (longest != "") {
		t.Fatalf("%q, %+v: the longest is %q, want %q", texts, opts, r.Text, longest)
	}
}

func TestRepeats(t *testing.T) {
	for r, texts := range documentSets(t, 500, 60) {
		opts := RepeatOptions{MinLength: r.IntN(6) - 1, Shared: r.IntN(2) == 0}
		checkRepeats(t, texts, opts)

		// These letters share first bytes and last bytes.
		letters := []rune("аб\x00Ѱ€₭😀😁x")
		for i, text := range texts {
			texts[i] = nil
			for _, c := range text[:len(text)/2] {
				texts[i] = utf8.AppendRune(texts[i], letters[int(c)%len(letters)])
			}
		}
		opts.WholeRunes = true
		checkRepeats(t, texts, opts)
	}
}

func TestLongestCommon(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want [3]int
	}{
		{"", "", [3]int{}},
		{"aaaa", "b", [3]int{}},
		{"xа", "xб", [3]int{0, 0, 2}},
		{"a#b$\x00b$\x00", "#a$b$\x00", [3]int{2, 3, 3}},
	} {
		if a, b, n := LongestCommon(c.a, c.b); [3]int{a, b, n} != c.want {
			t.Errorf("%q and %q: got %d, %d, %d, want %v", c.a, c.b, a, b, n, c.want)
		}
	}
}

func TestLongestCommonIsTheLongestSharedRepeat(t *testing.T) {
	for _, texts := range documentSets(t, 600, 1500) {
		if len(texts) < 2 {
			continue
		}
		a, b := texts[0], texts[1]
		want, _ := New(a, b).LongestRepeat(RepeatOptions{Shared: true})
		if i, j, n := LongestCommon(a, b); n != len(want.Text) || i != bytes.Index(a, want.Text) || j != bytes.Index(b, want.Text) {
			t.Fatalf("%q and %q: got %d, %d, %d, want %q", a, b, i, j, n, want.Text)
		}
	}
}

// One letter nests the repeats as deep as the text, and would make a careless walk quadratic.
func TestRepeatsOfOneLetter(t *testing.T) {
	const n = 200_000
	for _, letter := range []string{"a", "\x00", "é"} {
		count := 0
		for range New(strings.Repeat(letter, n), letter).Repeats(RepeatOptions{WholeRunes: true}) {
			count++
		}
		if count != n-1 {
			t.Errorf("%q: %d repeats", letter, count)
		}
	}
}

func TestProgressRisesToOne(t *testing.T) {
	for name, text := range hardTexts(50_000) {
		var shares []float64
		Build([]Document{{name, text}}, func(done float64) { shares = append(shares, done) })
		if len(shares) < 3 || shares[0] < 0 || shares[len(shares)-1] != 1 || !slices.IsSorted(shares) {
			t.Errorf("%s: %v", name, shares)
		}
	}
}

func TestTablesBuiltOnDemandAreShared(t *testing.T) {
	x := New("banana")
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			if x.CommonPrefixLen(Position{0, 1}, Position{0, 3}) != 3 || x.Distinct() != 15 {
				t.Error("wrong answer")
			}
		})
	}
	wg.Wait()
}

func TestCountDoesNotAllocate(t *testing.T) {
	x := New("banana", "bandana")
	if allocations := testing.AllocsPerRun(10, func() { x.CountString("an") }); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func FuzzIndex(f *testing.F) {
	f.Add([]byte("banana|an\x00a||nab"), []byte("a\x00"), uint8(2))
	f.Add([]byte("\xdd\xdd\xdd0|a\xe2\x82\xddb|a\xe2\x82\xddc|a\xe2\x82|"+strings.Repeat("\xdd", 30)), []byte{}, uint8(0))
	f.Fuzz(func(t *testing.T, text, pattern []byte, flags uint8) {
		texts := bytes.Split(text[:min(len(text), 60)], []byte("|"))
		checkQueries(t, New(texts...), texts, pattern)
		valid := utf8.Valid(text[:min(len(text), 60)])
		checkRepeats(t, texts, RepeatOptions{int(flags >> 5), flags&1 != 0, flags&2 != 0 && valid})
		for r := range New(texts...).Repeats(RepeatOptions{WholeRunes: true}) {
			if !slices.Equal(inOrder(r.Positions()), naivePositions(texts, r.Text)) {
				t.Fatalf("%q has the wrong positions", r.Text)
			}
		}
	})
}
