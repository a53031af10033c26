package tree

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/strand/strand/internal/oracle"
	"github.com/strand/strand/suffix"
)

func grow(t *testing.T, tree *Tree, text string) *Tree {
	t.Helper()
	if err := tree.AppendString(text); err != nil {
		t.Fatal(err)
	}
	return tree
}

// check compares the tree's shape and answers with those of the suffix array.
func check(t *testing.T, tree *Tree, patterns ...string) {
	t.Helper()
	text, x := string(tree.Text()), suffix.New(tree.Text())
	var distinct int64
	var leaves, unique []int32
	for node := range tree.Root().Walk() {
		start, end := node.Path()
		from, to := node.Edge()
		distinct += int64(to - from)
		if node.Leaf() {
			leaves = append(leaves, int32(start))
		}
		children := 0
		for child := range node.Children() {
			children++
			childStart, _ := child.Path()
			if edge, _ := child.Edge(); text[childStart:edge] != text[start:end] {
				t.Fatalf("%q: %q is not below %q", text, text[childStart:edge], text[start:end])
			}
		}
		if node.Leaf() != (children == 0) && text != "" || children == 1 && node != tree.Root() {
			t.Fatalf("%q: %q has %d children", text, text[start:end], children)
		}
	}
	for _, p := range suffix.Array[int32](tree.Text()) {
		if x.CountString(text[p:]) == 1 {
			unique = append(unique, p)
		}
	}
	if distinct != x.Distinct() || !slices.Equal(leaves, unique) || tree.Len() != len(text) {
		t.Fatalf("%q: %d bytes on edges, leaves %v; want %d, %v", text, distinct, leaves, x.Distinct(), unique)
	}
	want, _ := x.LongestRepeat(suffix.RepeatOptions{})
	if start, end := tree.LongestRepeat(); end-start != len(want.Text) || end > 0 && strings.Index(text, text[start:end]) >= start {
		t.Fatalf("%q: the longest repeat is %q, want one like %q", text, text[start:end], want.Text)
	}
	for _, pattern := range patterns {
		var want []int
		for at := range x.LocateString(pattern) {
			want = append(want, at.Offset)
		}
		slices.Sort(want)
		got := slices.Sorted(tree.LocateString(pattern))
		if !slices.Equal(got, want) || tree.CountString(pattern) != len(want) || tree.ContainsString(pattern) != (want != nil) {
			t.Fatalf("%q in %q: %d at %v, want %v", pattern, text, tree.CountString(pattern), got, want)
		}
	}
}

func TestEveryShortText(t *testing.T) {
	for alphabet, longest := range map[string]int{"a\x00": 10, "#$\xff": 6} {
		patterns := slices.Collect(oracle.EveryString(alphabet, 3))
		for text := range oracle.EveryString(alphabet, longest) {
			check(t, grow(t, &Tree{}, text), append(patterns, text, text+"a")...)
		}
	}
	check(t, &Tree{}, "", "a")
}

func TestBetweenAppends(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range 60 {
		letters := []int{2, 4, 30, 256}[r.IntN(4)]
		var tree Tree
		piece := func() string {
			rest := tree.Text()[r.IntN(tree.Len()+1):]
			return string(rest[:r.IntN(len(rest)>>r.IntN(8)+1)])
		}
		for range 8 {
			noise := make([]byte, r.IntN(400>>r.IntN(8)))
			for i := range noise {
				noise[i] = byte(r.IntN(letters))
			}
			grow(t, &tree, string(noise))
			check(t, grow(t, &tree, piece()), piece(), piece(), piece(), piece()+"\x01")
		}
	}
}

// These trees are as deep as their texts, or would take quadratic time without links.
func TestLongRepetitiveTexts(t *testing.T) {
	const n = 200_000
	for _, text := range []string{strings.Repeat("a", n), strings.Repeat("a", n) + "b", oracle.Fibonacci(n), oracle.ThueMorse(n)} {
		if got, want := grow(t, &Tree{}, text).CountString("aa"), suffix.New(text).CountString("aa"); got != want {
			t.Errorf("%.10s…: got %d, want %d", text, got, want)
		}
	}
}

func TestTooLarge(t *testing.T) {
	defer func(limit int) { maxLen = limit }(maxLen)
	maxLen = 8
	tree := grow(t, &Tree{}, "banana")
	if err := tree.AppendString("nas"); !errors.Is(err, ErrTooLarge) || tree.Len() != 6 {
		t.Errorf("got %v and %q", err, tree.Text())
	}
	check(t, grow(t, tree, "na"), "ana")
}

func FuzzTree(f *testing.F) {
	f.Add("missis", "sippi", "issi")
	f.Fuzz(func(t *testing.T, first, second, pattern string) {
		tree := grow(t, &Tree{}, first[:min(len(first), 500)])
		check(t, tree, pattern)
		check(t, grow(t, tree, second[:min(len(second), 500)]), pattern)
	})
}

// Two letters give a fork for nearly every byte, and the arrays are largest just after they double.
func TestDocumentedMemory(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 0))
	for _, letters := range []int{2, 3, 5, 256} {
		var tree Tree
		for n := 1; n <= 40_000; n++ {
			if err := tree.Append([]byte{byte(r.IntN(letters))}); err != nil {
				t.Fatal(err)
			}
			held := cap(tree.text) + cap(tree.forks)*int(unsafe.Sizeof(fork{})) + cap(tree.edges.labels) + 4*cap(tree.edges.targets)
			for _, free := range tree.edges.free {
				held += 4 * cap(free)
			}
			if n > 1000 && held > 63*n {
				t.Fatalf("%d bytes of %d letters take %d", n, letters, held)
			}
		}
	}
}
