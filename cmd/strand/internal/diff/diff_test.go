package diff

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/strand/strand/internal/input"
)

var roomy = input.Limit{Name: "diff hunk", Max: 1 << 20}

// diffOf returns the diff of pieces, each of which is kept, or is "old>new".
func diffOf(path string, style Style, limit input.Limit, pieces ...string) (diff, before, after string, err error) {
	var out strings.Builder
	buffered := bufio.NewWriter(&out)
	w := NewWriter(buffered, path, style, limit)
	for _, piece := range pieces {
		old, with, edited := strings.Cut(piece, ">")
		if edited {
			err = errors.Join(err, w.Splice([]byte(old), []byte(with)))
		} else {
			_, writeErr := w.Write([]byte(piece))
			with, err = old, errors.Join(err, writeErr)
		}
		before, after = before+old, after+with
	}
	err = errors.Join(err, w.Close(), buffered.Flush())
	return out.String(), before, after, err
}

func TestHunks(t *testing.T) {
	const header = "--- a/f\n+++ b/f\n"
	for want, pieces := range map[string][]string{
		"": {"a\n", "same>same", "\n"},
		header + "@@ -2,8 +2,8 @@\n 2\n 3\n 4\n-a x\n-x\n+a y\n+y\n 7\n 8\n 9\n": {"1\n2\n3\n4\na ", "x>y", "\n", "x>y", "\n7\n8\n9\n10\n"},
		header + "@@ -1,8 +1,8 @@\n-x\n+y\n 2\n 3\n 4\n 5\n 6\n 7\n-x\n+y\n":     {"x>y", "\n2\n3\n4\n5\n6\n7\n", "x>y", "\n"},
		header + "@@ -1,4 +1,5 @@\n-x\n+y\n+z\n 2\n 3\n 4\n@@ -6,4 +7,3 @@\n 6\n 7\n 8\n-x\n": {
			"x>y\nz", "\n2\n3\n4\n5\n6\n7\n8\n", "x\n>",
		},
		header + "@@ -1 +0,0 @@\n-x\n\\ No newline at end of file\n": {"x>"},
	} {
		if got, _, _, err := diffOf("f", Style{}, roomy, pieces...); got != want || err != nil {
			t.Errorf("%q: got %v\n%swant\n%s", pieces, err, got, want)
		}
	}
}

func TestATerminalGetsColourAndNoControls(t *testing.T) {
	got, _, _, _ := diffOf("f\x1b", Style{Color: true, Printable: true}, roomy, "\t\x1b[2J", "x>y", "\r\n")
	for _, want := range []string{`"a/f\033"`, "\x1b[31m\x1b[K-\t\\x1b[2Jx\x1b[m", "\x1b[32m\x1b[K+\t\\x1b[2Jy\x1b[m"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}

func TestANameKeepsItsSpaces(t *testing.T) {
	for path, want := range map[string]string{"a/f": "a/f", "a/f g": "a/f g\t", "a/f ": `"a/f "`} {
		if got := headerName(path); got != want {
			t.Errorf("%q: got %q, want %q", path, got, want)
		}
	}
}

func TestOnlyAHunkIsHeld(t *testing.T) {
	limit := input.Limit{Name: "diff hunk", Max: 100}
	apart := strings.Split(strings.Repeat("x>y|\n1\n2\n3\n4\n5\n6\n7\n|", 100), "|")
	if _, _, _, err := diffOf("f", Style{}, limit, apart...); err != nil {
		t.Error(err)
	}
	together := strings.Split(strings.Repeat("x>y|\n|", 100), "|")
	if _, _, _, err := diffOf("f", Style{}, limit, together...); err == nil || !strings.Contains(err.Error(), "over the diff hunk limit") {
		t.Errorf("got %v", err)
	}
}

func TestGitAppliesRandomEdits(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil || runtime.GOOS == "windows" {
		t.Skip("this needs git, and any byte in a name")
	}
	random, dir := rand.New(rand.NewPCG(1, 2)), t.TempDir()
	text := func(most int) (s string) {
		for range random.IntN(most + 1) {
			s += []string{"a", "b", "\n", "\n", "\r\n", "-- ", "\\", "\x00"}[random.IntN(8)]
		}
		return s
	}
	var all strings.Builder
	want := map[string]string{}
	for i := range 400 {
		var pieces []string
		for range random.IntN(8) {
			pieces = append(pieces, text(20), text(2), text(1)+[]string{"x", "\n"}[random.IntN(2)]+">"+text(3))
		}
		name := fmt.Sprint(i, []string{"", " a b", "\t\"\\\n\xff", "é"}[i%4])
		if runtime.GOOS != "linux" {
			name = strings.ToValidUTF8(name, "")
		}
		diff, before, after, err := diffOf(name, Style{}, roomy, append(pieces, text(random.IntN(3)*9))...)
		if err := errors.Join(err, os.WriteFile(filepath.Join(dir, name), []byte(before), 0o666)); err != nil {
			t.Fatal(err)
		}
		all.WriteString(diff)
		want[name] = after
	}
	git := exec.Command("git", "-c", "core.autocrlf=false", "apply", "--whitespace=nowarn")
	git.Dir, git.Stdin = dir, strings.NewReader(all.String())
	if out, err := git.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for name, after := range want {
		if got, err := os.ReadFile(filepath.Join(dir, name)); string(got) != after || err != nil {
			t.Errorf("%q: got %q, %v; want %q", name, got, err, after)
		}
	}
}
