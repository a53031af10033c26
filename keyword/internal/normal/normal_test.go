package normal

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/guard"
)

var widest = Rules{Case: CaseFull, Accents: true, Width: true}

// TestAssumptions checks what this package takes for granted about Unicode, against each new version.
func TestAssumptions(t *testing.T) {
	table, full := For(widest), For(Rules{Case: CaseFull})
	var lookalikes []string
	for r := rune(utf8.RuneSelf); r <= unicode.MaxRune && (r < 0x3100 || !testing.Short()); r++ {
		if !unicode.IsGraphic(r) {
			continue
		}
		char := string(r)
		if composed := norm.NFC.String(char); composed[0] < utf8.RuneSelf {
			lookalikes = append(lookalikes, composed+char)
		}
		switch {
		case r < firstMark && !norm.NFC.PropertiesString(char).BoundaryBefore():
			t.Errorf("%U joins", r)
		case width.Fold.String(char) != string(table.FoldWidth(r)):
			t.Errorf("%U has another width", r)
		case len(full.value(r)) > maxValue:
			t.Errorf("%U has the value %+q", r, full.value(r))
		}
	}
	for _, l := range Lookalikes {
		lookalikes = slices.DeleteFunc(lookalikes, func(pair string) bool { return pair == string(l.ASCII)+l.Other })
	}
	if len(lookalikes) > 0 {
		t.Errorf("these also compose to ASCII: %+q", lookalikes)
	}
}

func TestFiltersPassNothingThatChanges(t *testing.T) {
	for _, rules := range []Rules{{}, widest, {Case: CaseSimple, Skip: ".я中한"}} {
		table := newTable(rules)
		coarse := table.filter.Load()
		table.refine()
		for r := range rune(1 << 16) {
			text := string(r) + "\x00"
			for _, f := range []*filter{coarse, table.filter.Load()} {
				if f.first[text[0]]&f.second[text[1]%64] == 0 && table.lookup(r) != 0 {
					t.Errorf("%+v: %U is no suspect", rules, r)
				}
			}
		}
	}
	table := newTable(Rules{})
	table.refine()
	if text := []byte("déjà vu, привет, 中文, 한자"); table.filter.Load().suspects(new(suspectList), text, len(text), true) > 0 {
		t.Error("plain text has suspects")
	}
}

// TestKernels compares them with their twins, and runs them up to a guard page.
func TestKernels(t *testing.T) {
	r, region := rand.New(rand.NewPCG(1, 2)), guard.New(t, 2*chunkSize)
	alphabets := []*Alphabet{Everything, NewAlphabet(func(b byte) bool { return b == 'a' })}
	pieces := []string{"a", ".", "~", "é", "я", "й", "，", "中", "\u0301", "\xff", "\x80", "\xd0", "\xe0\x83\xa9", "\xef\xbc", "e\u0301", "a\u20d7", "\u0e48", "\u0e38", "\u0958", "😀", strings.Repeat("plain ", 30)}
	for _, rules := range []Rules{widest, {Accents: true, Skip: ".~\x00"}} {
		table := newTable(rules)
		table.refine()
		f, x := table.filter.Load(), table.NewText()
		for round := range 600 {
			var text []byte
			for size := round + round%100/99*chunkSize; len(text) <= size; {
				text = append(text, pieces[r.IntN(len(pieces))]...)
			}
			text = region.Tail(text)
			n := min(len(text)-r.IntN(2)*r.IntN(len(text)), chunkSize)
			var got, want suspectList
			if got, want := got[:f.suspects(&got, text, n, round%2 == 0)], want[:f.suspectsPortable(&want, text, n, round%2 == 0)]; !slices.Equal(got, want) {
				t.Fatalf("%q to %d: got %v, want %v", text, n, got, want)
			}
			var forms [2]string
			for i, level := range []cpu.Level{cpu.Portable, cpu.Active()} {
				restore := cpu.Use(level)
				x.Reset(text, 0, alphabets[round%2])
				x.Extend(len(text))
				forms[i] = fmt.Sprintf("%q %v", x.Bytes(), x.edits)
				restore()
			}
			if forms[0] != forms[1] {
				t.Fatalf("%q becomes %s, and by the kernel %s", text, forms[0], forms[1])
			}
		}
	}
}
