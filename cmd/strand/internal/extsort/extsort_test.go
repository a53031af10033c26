package extsort

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/input"
)

func newSorter(t *testing.T, memory int) *Sorter {
	return &Sorter{
		Input: input.Options{Raw: true}, Memory: memory, TempDir: t.TempDir(), Workers: 3,
	}
}

func save(t *testing.T, texts ...string) (paths []string) {
	t.Helper()
	dir := t.TempDir()
	for i, text := range texts {
		paths = append(paths, filepath.Join(dir, fmt.Sprint(i)))
		if err := os.WriteFile(paths[i], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return paths
}

// naive returns what s should write for texts.
func naive(s Sorter, texts ...string) string {
	end := string(s.Input.LineEnd())
	var lines []string
	for _, text := range texts {
		if text != "" {
			if !s.Input.Raw && !s.Input.NULEnds {
				text = strings.ReplaceAll(text, "\r\n", "\n")
			}
			lines = append(lines, strings.Split(strings.TrimSuffix(text, end), end)...)
		}
	}
	counts := map[string]int64{}
	for _, line := range lines {
		counts[line]++
	}
	if slices.Sort(lines); s.Reverse {
		slices.Reverse(lines)
	}
	if s.Unique {
		lines = slices.Compact(lines)
	}
	var out []byte
	for _, line := range lines {
		if s.Format != nil {
			out = s.Format(out, line, counts[line])
		} else {
			out = append(append(out, line...), end...)
		}
	}
	return string(out)
}

// setMode takes one option from each of the low five bits of mode.
func setMode(s *Sorter, mode int) {
	s.Reverse, s.Unique, s.Input.NULEnds, s.Input.Raw = mode&1 != 0, mode&2 != 0, mode&4 != 0, mode&8 != 0
	if s.Unique && mode&16 != 0 {
		s.Format = func(dst []byte, line string, count int64) []byte { return fmt.Appendf(dst, "%d %s;", count, line) }
	}
}

func checkSortAndMerge(t *testing.T, s *Sorter, texts ...string) {
	t.Helper()
	var got bytes.Buffer
	if err := s.Sort(&got, save(t, texts...)); err != nil || got.String() != naive(*s, texts...) {
		t.Fatalf("Sort with %+v is wrong: %v", *s, err)
	}
	presort := Sorter{Input: s.Input, Reverse: s.Reverse}
	var sorted []string
	for _, text := range texts {
		if text = naive(presort, text); !s.Input.Raw && !s.Input.NULEnds {
			text = strings.ReplaceAll(text, "\n", "\r\n")
		}
		sorted = append(sorted, text)
	}
	want := got.String()
	got.Reset()
	if err := s.Merge(&got, save(t, sorted...)); err != nil || got.String() != want {
		t.Fatalf("Merge with %+v is wrong: %v", *s, err)
	}
	if left, err := os.ReadDir(s.TempDir); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

// The least budget makes a run of each block, so 40 files take several passes.
func TestAgainstNaive(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 96 {
		s := newSorter(t, []int{1, 50_000, 1 << 30}[trial%3])
		setMode(s, trial)
		texts := make([]string, 1+random.IntN(40))
		for i := range texts {
			text := make([]byte, random.IntN(1<<random.IntN(14)))
			for j := range text {
				text[j] = "ab\n\x00\r\xf0"[random.IntN(6)]
			}
			texts[i] = string(text)
		}
		checkSortAndMerge(t, s, texts...)
	}
}

// Plain files of over a megabyte are read in pieces, and all is written in pieces.
func TestPieces(t *testing.T) {
	defer func(memory, size int) { piecesMemory, pieceSize = memory, size }(piecesMemory, pieceSize)
	piecesMemory, pieceSize = 0, 3000
	random := rand.New(rand.NewPCG(3, 4))
	lines := make([]string, 3000)
	for i := range lines {
		lines[i] = fmt.Sprint(random.IntN(1<<random.IntN(20)), strings.Repeat("x", random.IntN(3)*400), "\n")
	}
	lines[7] = strings.Repeat("5", 3*input.BlockSize) + "\n"
	shuffled := strings.Join(lines, "")
	slices.Sort(lines)
	sorted := strings.Join(lines, "")
	distinct := strings.Join(slices.Compact(lines), "")
	for i, texts := range [][]string{
		{shuffled}, {sorted}, {distinct}, {sorted, "0\n"}, {sorted[:len(sorted)-1], "a\n"}, {sorted + "a\r\n"}, {"\n", "\n", distinct},
	} {
		paths := save(t, texts...)
		for _, mode := range []int{0, 1, 2, 18} {
			s := newSorter(t, []int{1 << 30, 600_000}[(i+mode/2)%2])
			setMode(s, mode)
			var got bytes.Buffer
			if err := s.Sort(&got, paths); err != nil || got.String() != naive(*s, texts...) {
				t.Errorf("case %d in mode %d is wrong: %v", i, mode, err)
			}
		}
	}
	if err := newSorter(t, 1<<30).Sort(fullDisk{}, save(t, shuffled)); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("a failed write gives %v", err)
	}
	s := newSorter(t, 1<<30)
	s.Input.MaxLine = input.BlockSize
	if err := s.Sort(io.Discard, save(t, shuffled)); err == nil || !strings.Contains(err.Error(), "line length") {
		t.Errorf("a long line gives %v", err)
	}
}

func TestLongLinesAreHeldOnce(t *testing.T) {
	const length = 48 << 20
	paths := save(t, strings.Repeat("b", length)+"\n"+strings.Repeat("a", length)+"\n")
	s := newSorter(t, 1<<28)
	s.Unique, s.Workers = true, 1
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := s.Sort(io.Discard, paths)
	runtime.ReadMemStats(&after)
	// A chunk that stays untouched counts here too.
	if took := after.TotalAlloc - before.TotalAlloc; took > 2*length+maxChunk+24<<20 || err != nil {
		t.Errorf("took %d MiB, %v", took>>20, err)
	}
}

func TestLinesLongerThanTheBudget(t *testing.T) {
	long := strings.Repeat("x", input.BlockSize+1)
	for mode := range 4 {
		s := newSorter(t, 10_000)
		setMode(s, mode)
		checkSortAndMerge(t, s, long+"b\nshort\n"+long+"\n"+long+"a", "y\n"+long+"a\n", long[:5000]+"\n\n")
	}
}

func FuzzSort(f *testing.F) {
	f.Add("b\r\na\r\r\n\x00\nb", uint8(18), uint8(200))
	f.Fuzz(func(t *testing.T, text string, mode, copies uint8) {
		s := newSorter(t, 1)
		setMode(s, int(mode))
		// The first line keeps the text from being taken for a mark or for gzip.
		text = "\x00\n" + text[:min(len(text), 500)]
		checkSortAndMerge(t, s, strings.Repeat(text, int(copies)), text)
	})
}

func TestCheck(t *testing.T) {
	for _, c := range []struct {
		text string
		mode int
		want Disorder
	}{
		{"", 0, Disorder{}},
		{"\na\na\nb", 0, Disorder{}},
		{"\na\na\nb", 2, Disorder{3, "a"}},
		{"a\nc\nb\na", 0, Disorder{3, "b"}},
		{"b\na\n\n", 3, Disorder{}},
		{"b\na\nc\n", 1, Disorder{3, "c"}},
		{"b\na\x00a\nb\x00", 4, Disorder{2, "a\nb"}},
	} {
		s := newSorter(t, 1)
		setMode(s, c.mode)
		got, err := s.Check(save(t, c.text)[0])
		if err != nil || (got == nil) != (c.want.Number == 0) || got != nil && *got != c.want {
			t.Errorf("%q in mode %d: %v, %v; want %v", c.text, c.mode, got, err, c.want)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, fs.ErrClosed }

func TestErrors(t *testing.T) {
	paths := save(t, strings.Repeat("line\n", 100_000))
	for _, memory := range []int{100_000, 1 << 30} {
		if err := newSorter(t, memory).Sort(fullDisk{}, paths); !errors.Is(err, fs.ErrClosed) {
			t.Errorf("a failed write gives %v", err)
		}
	}
	s := newSorter(t, 100_000)
	s.TempDir = filepath.Join(s.TempDir, "missing")
	var out bytes.Buffer
	if err := s.Sort(&out, paths); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), s.TempDir) || out.Len() > 0 {
		t.Errorf("a missing folder gives %v and %d bytes", err, out.Len())
	}
}
