package grep

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/cmd/strand/internal/fasta"
	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/cmd/strand/internal/walk"
	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
)

// run returns what a search of the texts prints, with its failures in place.
// A text's file is named by its index, and is missing if the text is empty.
func run(t *testing.T, s Search, m Method, listed []string, texts ...string) string {
	t.Helper()
	dir := t.TempDir()
	var files []walk.File
	for i, text := range texts {
		files = append(files, walk.File{Path: filepath.Join(dir, fmt.Sprint(i)), InFolder: len(texts) > 1})
		if text == "" {
			continue
		}
		if err := os.WriteFile(files[i].Path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	s.MaxCount, s.Before, s.After = NoLimit, NoLimit, NoLimit
	s.Out, s.DisplayName, s.Fail = bufio.NewWriter(&out), filepath.Base, func(error) { out.WriteString("failed\n") }
	if err := s.Compile(listed, m); err != nil {
		t.Fatal(err)
	}
	if _, err := s.Run(slices.Values(files)); err != nil || s.Out.Flush() != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestOutputKeepsItsOrderWhenLittleMayBeHeld(t *testing.T) {
	defer func(old int) { mostHeld = old }(mostHeld)
	rng := rand.New(rand.NewPCG(1, 2))
	var texts []string
	var want strings.Builder
	for i := range 60 {
		var text strings.Builder
		lines := []int{0, 1, 3, 3000}[rng.IntN(4)]
		for n := range lines {
			if rng.IntN(3) > 0 {
				text.WriteString("hay\n")
				continue
			}
			text.WriteString("a needle\n")
			fmt.Fprintf(&want, "%d:%d:a needle\n", i, n+1)
		}
		if texts = append(texts, text.String()); lines == 0 {
			want.WriteString("failed\n")
		}
	}
	for _, mostHeld = range []int{0, 1000, 1 << 20} {
		for _, cores := range []int{1, 2, 7} {
			s := Search{Cores: cores, LineNumbers: true}
			s.Input.MaxLine = 500 // which also makes blocks that small
			if got := run(t, s, Method{}, []string{"needle"}, texts...); got != want.String() {
				t.Errorf("holding %d on %d cores: got %d bytes, want %d", mostHeld, cores, len(got), want.Len())
			}
		}
	}
}

func TestRecordsEqualANaiveSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	// The short pattern has more matches in the long record than a scan keeps.
	for _, pattern := range []string{"GAATTC", "ACCTGAC", "A"} {
		var file, hits strings.Builder
		matched := 0
		for i := range 2000 {
			sequence := make([]byte, rng.IntN(300)+i/1999*300_000)
			for j := range sequence {
				sequence[j] = "ACGT"[rng.IntN(4)]
			}
			fmt.Fprintf(&file, ">r%d\n", i)
			for line := range slices.Chunk(sequence, 60) {
				fmt.Fprintf(&file, "%s\n", line)
			}
			before, reversed := hits.Len(), string(fasta.AppendReverseComplement(nil, []byte(pattern)))
			for at := range sequence {
				if string(sequence[at:min(at+len(pattern), len(sequence))]) == pattern {
					fmt.Fprintf(&hits, "r%d:%d:+:%s\n", i, at+1, pattern)
				}
			}
			for at := range slices.Backward(sequence) {
				if string(sequence[at:min(at+len(pattern), len(sequence))]) == reversed {
					fmt.Fprintf(&hits, "r%d:%d:-:%s\n", i, at+1, pattern)
				}
			}
			if hits.Len() > before {
				matched++
			}
		}
		for report, want := range map[Report]string{
			Lines: hits.String(), Counts: fmt.Sprintln(matched), MatchCounts: fmt.Sprintln(strings.Count(hits.String(), "\n")),
		} {
			s := Search{Records: true, BothStrands: true, Report: report, Cores: 3}
			if got := run(t, s, Method{Options: matcher.Options{Options: keyword.Options{Kind: multi.Overlapping}}}, []string{pattern}, file.String()); got != want {
				t.Errorf("%s, report %d: got %.200q, want %.200q", pattern, report, got, want)
			}
		}
	}
}
