package cli

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// An outcome is what a run of a command left.
type outcome struct {
	stdout string
	status int
}

// inProcess runs strand without the cost of a process.
func inProcess(args ...string) (o outcome, stderr string) {
	var out, errs strings.Builder
	status := newApp(&out, &errs).run(args)
	return outcome{out.String(), status}, errs.String()
}

func writeFile[T string | []byte](t testing.TB, dir, name string, content T) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func gnuGrep(t *testing.T, args ...string) outcome {
	t.Helper()
	cmd := exec.Command("grep", args...)
	cmd.Env = []string{"LC_ALL=C.UTF-8"}
	out, err := cmd.Output()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Skip(err)
	}
	return outcome{string(out), cmd.ProcessState.ExitCode()}
}

func needGNUGrep(t *testing.T) {
	t.Helper()
	probe := writeFile(t, t.TempDir(), "probe", "É\n")
	if !strings.Contains(gnuGrep(t, "--version").stdout, "(GNU grep)") || gnuGrep(t, "-i", "é", probe).status != 0 {
		t.Skip("needs GNU grep and the C.UTF-8 locale")
	}
}

func sameAsGrep(t *testing.T, own []string, args ...string) {
	t.Helper()
	want := gnuGrep(t, append([]string{"-aF"}, args...)...)
	got, stderr := inProcess(slices.Concat([]string{"find", "--raw"}, own, args)...)
	if got != want {
		for _, arg := range args {
			if text, err := os.ReadFile(arg); err == nil {
				t.Logf("%s: %.300q", filepath.Base(arg), text)
			}
		}
		t.Fatalf("%q %q\n got %d %.600q %s\nwant %d %.600q", own, args, got.status, got.stdout, stderr, want.status, want.stdout)
	}
}

func randomText(rng *rand.Rand, pieces []string, n int) string {
	var b strings.Builder
	for range n {
		b.WriteString(pieces[rng.IntN(len(pieces))])
	}
	return b.String()
}

func TestFindEqualsGrep(t *testing.T) {
	needGNUGrep(t)
	letters := []string{"a", "a", "b", "A", "é", "É", " ", "-", "_", "\r", "\x00"}
	flags := strings.Fields("-i -w -x -v -c -o -o -n -n -b -l -L -q -m0 -m1 -m3 -H -h -Z -A0 -A1 -A3 -B1 -B3 -C2 --color=always " +
		"-2 -1n -10 -T -T -U -z -s --colour=always --silent --no-ignore-case --line-buffered --group-separator=== --group-separator= --no-group-separator")
	rng, dir := rand.New(rand.NewPCG(1, 2)), t.TempDir()
	rounds := 500
	if testing.Short() {
		rounds = 60
	}
	for range rounds {
		var args, own []string
		for range rng.IntN(7) {
			args = append(args, flags[rng.IntN(len(flags))])
		}
		var list string
		for range rng.IntN(4) + rng.IntN(2) {
			list += randomText(rng, letters[:9], min(rng.IntN(12), 1+rng.IntN(3))) + "\n"
		}
		if slices.Contains(args, "-w") && (slices.Contains(args, "-o") || strings.Contains(fmt.Sprint(args), "=always")) {
			// Going on after a match, grep forgets that it ended in a letter.
			list = strings.NewReplacer("\n ", "\na ", "\n-", "\na-").Replace("\n" + list)[1:]
		}
		args = append(args, "-f", writeFile(t, dir, "list", list))
		for i := range 1 + rng.IntN(2) {
			var text string
			for range rng.IntN(20) {
				text += randomText(rng, letters, rng.IntN(7)) + "\n"
			}
			args = append(args, writeFile(t, dir, fmt.Sprint("text", i), text+randomText(rng, letters, rng.IntN(2))))
		}
		if rng.IntN(2) == 0 && !slices.Contains(args, "-z") {
			own = []string{"--max-line", "16"} // which also makes blocks that small
		}
		sameAsGrep(t, append(own, fmt.Sprint("-j", 1+rng.IntN(3))), args...)
	}
}

func TestFindEqualsGrepOnLargeFiles(t *testing.T) {
	needGNUGrep(t)
	rng, dir := rand.New(rand.NewPCG(3, 4)), t.TempDir()
	words := strings.Fields("the quick brown fox jumps over a lazy dog")
	for i := range words {
		words = append(words, words[i]+" ", words[i]+" ", words[i]+"\n")
	}
	// The long line is more than a block, and has more matches than a scan keeps.
	text := randomText(rng, append(words, "\x00", "\xff"), 150_000) + strings.Repeat("dog ", 70_000) + "\n" + randomText(rng, words, 50_000)
	path := writeFile(t, dir, "text", text)
	for _, flags := range []string{"-c", "-vc", "-nb", "-ob", "-xn -C3", "-x -B1000 -m900", "--color=always", "-zn", "-zcv", "-v", "-c -m900"} {
		sameAsGrep(t, nil, append(strings.Fields(flags), "-e", "dog", "-e", "lazy fox", path, path)...)
	}
}

func TestFindKeepsFilesInOrder(t *testing.T) {
	dir := t.TempDir()
	var want strings.Builder
	for i := range 600 {
		filler := bytes.Repeat([]byte("filler\n"), i%100/99*100_000)
		path := writeFile(t, dir, fmt.Sprintf("%03d", i), append(filler, "needle\n"...))
		fmt.Fprintf(&want, "%s:%d:needle\n", path, len(filler)/7+1)
	}
	if got, stderr := inProcess("find", "-rn", "needle", dir); got != (outcome{stdout: want.String()}) {
		t.Errorf("got %d, %.500q, %s", got.status, got.stdout, stderr)
	}
}

func sortedLines(text string) string { return strings.Join(slices.Sorted(strings.Lines(text)), "") }

// grep takes a folder's files in no fixed order, so the lines are compared sorted.
func TestFindChoosesFilesAsGrepDoes(t *testing.T) {
	needGNUGrep(t)
	t.Chdir(t.TempDir())
	for _, folder := range []string{"a/b", "c"} {
		if err := os.MkdirAll(folder, 0o777); err != nil {
			t.Fatal(err)
		}
		writeFile(t, folder, "one.go", "needle\nhay\n")
		writeFile(t, folder, "two.txt", "hay\n")
		writeFile(t, folder, "three.bin", "needle\n\x00\n")
	}
	writeFile(t, ".", "globs", "*.txt\nthree.*\n")
	for link, target := range map[string]string{"a/c": "../c", "a/b/up": "..", "a/null": os.DevNull, "c/link.go": "one.go", "c/gone": "nowhere"} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip(err)
		}
	}
	flags := strings.Fields("-r -r -R -drecurse -dskip -dread -Dskip -Dread -I -a --binary-files=binary --binary-files=without-match " +
		"--binary-files=text -s -c -l -L -q -h --include=*.go --exclude=o* --exclude=a/* --exclude-from=globs --exclude-dir=b --exclude-dir=c")
	paths := strings.Fields(". a a/ c a/c a/null a/b/one.go c/three.bin c/link.go")
	rng := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		args := []string{"-F", "needle", "globs"}
		for range rng.IntN(6) {
			args = append(args, flags[rng.IntN(len(flags))])
		}
		for range 1 + rng.IntN(2) {
			args = append(args, paths[rng.IntN(len(paths))])
		}
		want := gnuGrep(t, args...)
		got, stderr := inProcess(append([]string{"find"}, args...)...)
		// grep counts no lines in a folder that it could not read, where find prints no count.
		if strings.Contains(stderr, "is a directory") || slices.Contains(args, "-s") && want.status == exitError {
			got.stdout, want.stdout = "", ""
		}
		if got.status != want.status || sortedLines(got.stdout) != sortedLines(want.stdout) {
			t.Fatalf("%q\n got %d %q %s\nwant %d %q", args, got.status, got.stdout, stderr, want.status, want.stdout)
		}
	}
}

func TestFindKnowsEveryFlagOfGrep(t *testing.T) {
	needGNUGrep(t)
	for _, flag := range regexp.MustCompile(`[ ,]--?[a-zA-Z][a-z-]*`).FindAllString(gnuGrep(t, "--help").stdout, -1) {
		if flag = flag[1:]; flag == "-N" { // of -NUM
			continue
		}
		if _, stderr := inProcess("find", flag); strings.Contains(stderr, "unknown") {
			t.Errorf("%s: %s", flag, stderr)
		}
	}
}
