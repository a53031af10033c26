package fasta

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/strand/strand/internal/input"
)

// readAll returns "name=sequence " for each record, and then any error.
func readAll(t *testing.T, src io.Reader, limit int) string {
	t.Helper()
	file, err := input.NewReader(src, "f", input.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	for r := NewReader(file, limit); ; {
		name, text, err := r.Next([]byte("="))
		if err != nil {
			if string(text) != "=" {
				t.Errorf("%q came with the error", text)
			}
			if !errors.Is(err, io.EOF) {
				out.WriteString(err.Error())
			}
			return out.String()
		}
		fmt.Fprintf(&out, "%s%s ", name, text)
	}
}

func TestRecords(t *testing.T) {
	for text, want := range map[string]string{
		"":                                "",
		">s\nAAAACCG\nGTTTTT":             "s=AAAACCGGTTTTT ",
		"\ufeff>a b\r\nAC\r\n\r\nGT\r\n":  "a=ACGT ",
		"\n;old\n> a\nAC GT \n;note\nA\n": "a=ACGTA ",
		">a\n>\nC\n>b":                    "a= =C b= ",
		"@a\nACGT\n+\n@>+I\n@b\n\n+\n\n":  "a=ACGT b= ",
		"@a\nAC\nGT\n+a\n@I\n>I\n>b\nA\n": "a=ACGT b=A ",

		"ACGT\n":                             "read f: line 1: not FASTA or FASTQ: a record starts with > or @",
		">a\rACGT\r":                         "read f: line 1: lines end in CR alone; convert them to LF",
		"@a\nACGT\n":                         `read f: line 2: record "a" has no + line`,
		"@a\nACGT\n@b\nA\n+\nI\n":            `read f: line 3: record "a" has no + line`,
		"@a\nA\n+\nI\n@b\nACG\n+\nII":        `a=A read f: line 8: record "b" has 3 letters but 2 quality scores`,
		"@a\nA\n+\nII\n":                     `read f: line 4: record "a" has 1 letters but 2 quality scores`,
		">a\n" + strings.Repeat("ACGT\n", 6): `read f: line 7: record "a" is over the sequence length limit of 20 bytes`,
	} {
		if got := readAll(t, strings.NewReader(text), 20); got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestAFailedReadGivesNoShortRecord(t *testing.T) {
	for _, text := range []string{">a\nACGT\n", "@a\nACGT\n", "@a\nACGT\n+\nII\n"} {
		src := io.MultiReader(strings.NewReader(text), iotest.ErrReader(errors.New("broken")))
		if got := readAll(t, src, 0); got != "read f: broken" {
			t.Errorf("%q: %s", text, got)
		}
	}
}

func TestWrappingDoesNotMatter(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var file, want strings.Builder
	for i := range 300 {
		sequence, quality := make([]byte, rng.IntN(200)), ""
		for j := range sequence {
			sequence[j], quality = "ACGTn"[rng.IntN(5)], quality+string("@>+I;"[rng.IntN(5)])
		}
		wrap := func(text string) {
			for width := 1 + rng.IntN(80); text != ""; text = text[min(width, len(text)):] {
				file.WriteString(text[:min(width, len(text))] + []string{"\n", "\r\n"}[i%2])
			}
		}
		mark := ">@"[rng.IntN(2)]
		fmt.Fprintf(&file, "%c%d about\n", mark, i)
		if wrap(string(sequence)); mark == '@' {
			file.WriteString("+\n")
			wrap(quality)
		}
		fmt.Fprintf(&want, "%d=%s ", i, sequence)
	}
	for _, src := range []io.Reader{strings.NewReader(file.String()), iotest.OneByteReader(strings.NewReader(file.String()))} {
		if got := readAll(t, src, 0); got != want.String() {
			t.Errorf("got %.300s\nwant %.300s", got, want.String())
		}
	}
}

func TestLongLinesAreNotHeld(t *testing.T) {
	long := strings.Repeat("ACGT", input.BlockSize)
	file, err := input.NewReader(strings.NewReader("@a "+long+"\r\n"+long+"\r\n+"+long+"\r\n"+long+"\r\n>"+long), "f", input.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r := NewReader(file, 0)
	if name, err := r.Begin(); string(name) != "a" || err != nil {
		t.Fatalf("got %.20q, %v", name, err)
	}
	if text, err := io.ReadAll(iotest.OneByteReader(r)); string(text) != long || err != nil || cap(r.header)+cap(r.buf) > len(long)/2 {
		t.Fatalf("got %d bytes, %v, and holds %d", len(text), err, cap(r.header)+cap(r.buf))
	}
	if _, err := r.Begin(); !strings.Contains(fmt.Sprint(err), "line 5: a record's name is over") {
		t.Errorf("got %v", err)
	}
}

func TestReverseComplement(t *testing.T) {
	for sequence, want := range map[string]string{
		"": "", "AACGt": "aCGTT", "AACGu": "aCGUU", "RYKMBVDHSWN-": "-NWSDHBVKMRY", "AAC": "GTT",
	} {
		if got := string(AppendReverseComplement([]byte("x"), []byte(sequence))); got != "x"+want {
			t.Errorf("%s: got %s, want x%s", sequence, got, want)
		}
	}
}

func TestWrappedLetters(t *testing.T) {
	for head, want := range map[string]int{
		">s\nAAAACCG\nGTTTTT\n": 12, ">s\r\nacgt\r\nnn\r\n": 12, ">p\nMKVLE\nQWF*\n": 26,
		">a\nACGT\n>b\nACGT\n": 0, "ACGT\nACGT\n": 0, "> quoted\nyes\nplease\n": 0, "": 0,
	} {
		if got := WrappedLetters([]byte(head)); len(got) != want {
			t.Errorf("%q: %q", head, got)
		}
	}
}
