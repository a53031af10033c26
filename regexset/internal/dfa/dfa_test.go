package dfa

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/strand/strand/regexset/internal/expr"
	"github.com/strand/strand/regexset/internal/nfa"
)

// The answers are tested with those of package engine. This tests the memory.

func newDFA(t *testing.T, c *Cache, source string) *DFA {
	e, err := expr.NewParser(expr.Flags{}).Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	return c.New(NewProgram(nfa.Compile(e.Root, false)), false)
}

func randomLetters(n int) []byte {
	rng, text := rand.New(rand.NewPCG(1, 1)), make([]byte, n)
	for i := range text {
		text[i] = "ab"[rng.IntN(2)]
	}
	return text
}

func TestThrashingRestsAndResumes(t *testing.T) {
	c := &Cache{MaxBytes: 1 << 20, MaxBytesEach: 64 << 10}
	d, text := newDFA(t, c, `a[ab]{20}c`), randomLetters(1<<16)
	if end, _ := d.Forward(text, nfa.Query{Last: len(text)}); end != Declined {
		t.Fatalf("a DFA of a million states does not decline, but gives %d", end)
	}
	match := []byte("aaaaaaaaaaaaaaaaaaaaac")
	if end, _ := d.Forward(match, nfa.Query{}); end != Declined {
		t.Errorf("it does not rest, but gives %d", end)
	}
	d.Rested(1 << 20)
	if end, _ := d.Forward(match, nfa.Query{}); end != len(match) {
		t.Errorf("after its rest it gives %d", end)
	}
}

func TestMemoryIsCapped(t *testing.T) {
	c, text := &Cache{MaxBytes: 256 << 10, MaxBytesEach: 128 << 10}, randomLetters(1<<12)
	for n := range 30 {
		newDFA(t, c, fmt.Sprintf(`a[ab]{%d}c`, n)).Forward(text, nfa.Query{Last: len(text)})
		held := 0
		for _, d := range c.dfas {
			held += 4*(cap(d.table)+cap(d.threads)+cap(d.index)) + 12*cap(d.states)
			if d.bytes > c.MaxBytesEach {
				t.Fatalf("one DFA has %d bytes of states", d.bytes)
			}
		}
		if c.bytes > c.MaxBytes || held > 2*c.MaxBytes {
			t.Fatalf("%d DFAs have %d bytes of states, and hold %d", n+1, c.bytes, held)
		}
	}
}
