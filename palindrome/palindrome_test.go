package palindrome

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strand/strand/internal/oracle"
)

func isPalindrome[E comparable](s []E) bool {
	reversed := slices.Clone(s)
	slices.Reverse(reversed)
	return slices.Equal(s, reversed)
}

func checkAll(t *testing.T, s []byte) {
	table, mutable := NewTable(s), NewMutable(s)
	lengths := make([]int, max(2*len(s)-1, 0))
	var count int64
	var longest [2]int
	for start := range len(s) + 1 {
		for end := start; end <= len(s); end++ {
			want := isPalindrome(s[start:end])
			if table.Is(start, end) != want || mutable.Is(start, end) != want {
				t.Fatalf("%q: Is(%d, %d) is not %v", s, start, end, want)
			}
			if want && start < end {
				count++
				lengths[start+end-1] = max(lengths[start+end-1], end-start)
				if end-start > longest[1]-longest[0] {
					longest = [2]int{start, end}
				}
			}
		}
	}
	if got := Lengths(s); !slices.Equal(got, lengths) {
		t.Fatalf("Lengths(%q) = %v, want %v", s, got, lengths)
	}
	if got := Count(s); got != count {
		t.Fatalf("Count(%q) = %d, want %d", s, got, count)
	}
	if start, end := Longest(s); [2]int{start, end} != longest {
		t.Fatalf("Longest(%q) = %d, %d, want %v", s, start, end, longest)
	}
	for minLength := range 4 {
		got := make([]int, len(lengths))
		for start, end := range Maximal(s, minLength) {
			got[start+end-1] = end - start
		}
		for centre, n := range lengths {
			if n >= minLength && got[centre] != n || n < minLength && got[centre] != 0 {
				t.Fatalf("Maximal(%q, %d) has lengths %v of %v", s, minLength, got, lengths)
			}
		}
	}
}

func TestEveryShortString(t *testing.T) {
	for s := range oracle.EveryString("\x00#", 11) {
		checkAll(t, []byte(s))
	}
	for s := range oracle.EveryString("a$\xff", 7) {
		checkAll(t, []byte(s))
	}
}

func FuzzPalindromes(f *testing.F) {
	f.Add([]byte(oracle.Fibonacci(60)))
	f.Add([]byte(oracle.ThueMorse(64)))
	f.Fuzz(func(t *testing.T, s []byte) { checkAll(t, s[:min(len(s), 80)]) })
}

func TestEqualElements(t *testing.T) {
	const n = 1 << 20
	if got := Count(make([]byte, n)); got != n*(n+1)/2 {
		t.Errorf("Count = %d", got)
	}
}

// The fresh elements make the numbers outgrow one byte.
func TestMutableFollowsUpdates(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	s := make([]int, 13)
	m := NewMutable(s)
	for step := range 1500 {
		i, e := random.IntN(len(s)), random.IntN(2)
		if step%3 == 0 {
			e = step
		}
		s[i] = e
		m.Set(i, e)
		for start := range len(s) {
			for end := start; end <= len(s); end++ {
				if m.Is(start, end) != isPalindrome(s[start:end]) {
					t.Fatalf("%v: Is(%d, %d) is wrong", s, start, end)
				}
			}
		}
	}
	if m.width != 2 || m.Len() != len(s) {
		t.Errorf("width %d, length %d", m.width, m.Len())
	}
}

func TestOutOfRangePanics(t *testing.T) {
	s := []byte("aba")
	for _, is := range []func(int, int) bool{NewTable(s).Is, NewMutable(s).Is} {
		for _, span := range [][2]int{{-1, 2}, {2, 1}, {0, 4}, {4, 4}} {
			if !oracle.Panics(func() { is(span[0], span[1]) }) {
				t.Errorf("span %v was accepted", span)
			}
		}
	}
}
