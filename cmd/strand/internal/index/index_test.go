package index

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strand/strand/internal/input"
)

func quietBuild(t *testing.T, memory int) *Build {
	return &Build{
		Input: &input.Options{Warn: func(err error) { t.Error(err) }}, Memory: memory,
		Progress: func(int64) (func(int64), func()) { return func(int64) {}, func() {} },
	}
}

func write(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// answers returns all that count and locate print of an index that b builds.
func answers(t *testing.T, b *Build, paths, patterns []string) (printed string, size int64) {
	t.Helper()
	var index, out bytes.Buffer
	made, err := b.Write(&index, paths)
	if err != nil {
		t.Fatal(err)
	}
	path := write(t, "index", index.Bytes())
	q := &Query{Input: b.Input, BothStrands: b.Records, Out: bufio.NewWriter(&out)}
	for _, ask := range []func(string, []string) (bool, error){q.Count, q.Locate} {
		if found, err := ask(path, patterns); !found || err != nil {
			t.Fatalf("got %v, %v", found, err)
		}
	}
	if err := q.Out.Flush(); err != nil {
		t.Fatal(err)
	}
	return out.String(), made.Bytes
}

func TestTinyPartsPrintTheSame(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	words := func(count int, choices ...string) (text string) {
		var b strings.Builder
		for range count {
			b.WriteString(choices[r.IntN(len(choices))])
		}
		return b.String()
	}
	prose := words(9000, "caf\u00e9 ", "cafe\u0301 ", "é", "a\n", "a\r\n", "€€")
	line := words(9000, "a", "b", "€")
	gene := words(20_000, "A", "C", "G", "T")
	for _, c := range []struct {
		records         bool
		texts, patterns []string
	}{
		{false, []string{"\ufeff" + line, "", prose}, []string{"café", "a\ncafé", "€€€a", line[3:]}},
		{true, []string{">a\n" + gene + "\n>b\n" + gene[5000:], words(300, "@r\nACGTT\n+\nIIIII\n")}, []string{"ACG", "GAATTC", gene[6000:]}},
	} {
		var paths []string
		for i, text := range c.texts {
			paths = append(paths, write(t, fmt.Sprint(i), []byte(text)))
		}
		whole, parts := quietBuild(t, 0), quietBuild(t, 1)
		whole.Records, parts.Records = c.records, c.records
		want, least := answers(t, whole, paths, c.patterns)
		if got, size := answers(t, parts, paths, c.patterns); got != want || size <= least {
			t.Errorf("%d bytes in parts and %d whole; the same answers: %v", size, least, got == want)
		}
	}
}

func TestEverySpellingIsFound(t *testing.T) {
	path := write(t, "text", []byte("Vi\u00ea\u0323t c\u00f3\nVi\u1ec7t co\u0301\r\nVie\u0323\u0302t co\u0301\nViet co\n"))
	got, _ := answers(t, quietBuild(t, 0), []string{path}, []string{"Việt có", "có\nViệt", "ệệệệệ"})
	if !strings.HasPrefix(got, "3\n2\n0\n") || strings.Count(got, path) != 3+2 {
		t.Errorf("got %q", got)
	}
}

func TestThousandsOfPartsGiveAWarning(t *testing.T) {
	b, warnings := quietBuild(t, 512), ""
	b.Input.Warn = func(err error) { warnings += err.Error() }
	if _, err := b.Write(io.Discard, []string{write(t, "text", bytes.Repeat([]byte("a"), 9<<20))}); err != nil || !strings.Contains(warnings, "--memory") {
		t.Errorf("got %v and %q", err, warnings)
	}
}
