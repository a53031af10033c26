//go:build unix

package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestSlowPipeFlows(t *testing.T) {
	for want, args := range map[string][]string{"a key\n": {"find", "key"}, "a ***\n": {"replace", "-e", "key", "--mask"}} {
		cmd := exec.CommandContext(t.Context(), "strand", args...)
		in, inErr := cmd.StdinPipe()
		out, outErr := cmd.StdoutPipe()
		if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
			t.Fatal(err)
		}
		lines := bufio.NewReader(out)
		for range 3 { // output that is held back would block this for ever
			_, writeErr := io.WriteString(in, "a key\n")
			if got, err := lines.ReadString('\n'); got != want || writeErr != nil {
				t.Fatalf("%q: got %q, %v, %v", args, got, writeErr, err)
			}
		}
		if err := errors.Join(in.Close(), cmd.Wait()); err != nil {
			t.Error(err)
		}
	}
}

func TestNamesReachATerminalEscaped(t *testing.T) {
	dir := t.TempDir()
	path := writeFile(t, dir, "a\x1b[2J\n", "key\n")
	var out strings.Builder
	a := newApp(&out, &out)
	a.terminal = true
	a.run([]string{"find", "--color=never", "-r", "key", dir, path + "missing"})
	if got := out.String(); strings.Contains(got, "\x1b") || strings.Count(got, `a\x1b[2J\n`) != 2 {
		t.Errorf("got %q", got)
	}
}

func TestInPlaceKeepsModesLinksAndUnmatchedFiles(t *testing.T) {
	dir := t.TempDir()
	target, other, link := writeFile(t, dir, "target", "old\n"), writeFile(t, dir, "other", "same\n"), filepath.Join(dir, "link")
	before, err := os.Stat(other)
	if err := errors.Join(err, os.Chmod(target, 0o751), os.Symlink("target", link)); err != nil {
		t.Fatal(err)
	}
	if got, stderr := inProcess("replace", "-e", "old\tnew", "-e", "new\told", "--in-place", link, target, other); got != (outcome{}) {
		t.Fatal(got, stderr)
	}
	if info, err := os.Stat(target); err != nil || info.Mode() != 0o751 || readFile(t, target) != "new\n" {
		t.Errorf("target: %q, %v, %v", readFile(t, target), info, err)
	}
	if to, err := os.Readlink(link); to != "target" {
		t.Errorf("link leads to %q, %v", to, err)
	}
	if after, err := os.Stat(other); err != nil || !os.SameFile(before, after) || !after.ModTime().Equal(before.ModTime()) {
		t.Errorf("a file with no match was written: %v", err)
	}
}

var oldText, newText = strings.Repeat("old text\n", 20_000), strings.Repeat("newer text\n", 20_000)

func oldFiles(t *testing.T) (dir string, paths []string) {
	dir = t.TempDir()
	for i := range 12 {
		paths = append(paths, writeFile(t, dir, fmt.Sprint(i), oldText))
	}
	return dir, paths
}

func TestInPlaceKilledLeavesWholeFiles(t *testing.T) {
	for round := range 12 {
		signal := []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM}[round%2]
		dir, paths := oldFiles(t)
		cmd := exec.Command("strand", append([]string{"replace", "-e", "old\tnewer", "--in-place", "--json"}, paths...)...)
		out, err := cmd.StdoutPipe()
		if err := errors.Join(err, cmd.Start()); err != nil {
			t.Fatal(err)
		}
		// The first report shows that it is at work; the pause varies the moment.
		if _, err := bufio.NewReader(out).ReadString('\n'); err != nil {
			t.Fatal(err)
		}
		time.Sleep(time.Duration(round) * 300 * time.Microsecond)
		_, _ = cmd.Process.Signal(signal), cmd.Wait() // it may have finished first
		for _, path := range paths {
			if text := readFile(t, path); text != oldText && text != newText {
				t.Fatalf("%v left %d bytes in a file", signal, len(text))
			}
		}
		if left, err := os.ReadDir(dir); signal != syscall.SIGKILL && len(left) != len(paths) {
			t.Fatalf("%v left %v, %v", signal, left, err)
		}
	}
}

func TestInPlaceOnAFullDiskLeavesOldFiles(t *testing.T) {
	dir, paths := oldFiles(t)
	// A limit on file size fails a write part way, as a full disk does.
	const script = `trap "" XFSZ; ulimit -f 64; exec strand replace -e old --with newer --in-place "$@"`
	cmd := exec.Command("sh", append([]string{"-c", script, "sh"}, paths...)...)
	out, _ := cmd.CombinedOutput() // the status is checked below
	if cmd.ProcessState.ExitCode() != exitError || strings.Count(string(out), "file too large") != len(paths) {
		t.Errorf("%v: %s", cmd.ProcessState, out)
	}
	for _, path := range paths {
		if readFile(t, path) != oldText {
			t.Errorf("%s changed", path)
		}
	}
	if left, err := os.ReadDir(dir); len(left) != len(paths) {
		t.Errorf("left %v, %v", left, err)
	}
}
