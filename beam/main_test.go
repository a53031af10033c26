package strandbeam

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/ptest"

	"github.com/strand/strand/multi"
)

// commands is the folder of the commands that the tests build.
var commands string

func TestMain(m *testing.M) {
	if dir := os.Getenv(bootVariable); dir != "" {
		fmt.Fprintln(os.Stderr, boot(dir))
		os.Exit(1)
	}
	var err error
	if commands, err = os.MkdirTemp("", "strand-beam"); err != nil {
		panic(err)
	}
	status := ptest.MainRet(m)
	_ = os.RemoveAll(commands) // it is temporary anyway
	os.Exit(status)
}

// needLoopbackOnly skips a test where others could reach Prism's job server, or a
// cloud's client could reach the cloud.
func needLoopbackOnly(t *testing.T) {
	t.Helper()
	interfaces, err := net.Interfaces()
	if err != nil || slices.ContainsFunc(interfaces, func(i net.Interface) bool { return i.Flags&(net.FlagUp|net.FlagLoopback) == net.FlagUp }) {
		t.Skip("this needs a network with only loopback, which scripts/test-beam.sh makes")
	}
}

// builder returns a function that builds a command once, static and without the
// symbols by which Beam would find a function that was not registered.
func builder(module, pkg string) func(*testing.T) string {
	build := sync.OnceValues(func() (string, error) {
		path := filepath.Join(commands, filepath.Base(pkg))
		cmd := exec.Command("go", "build", "-C", module, "-ldflags=-s", "-o", path, pkg)
		cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
		if out, err := cmd.CombinedOutput(); err != nil {
			return "", fmt.Errorf("%w\n%s", err, out)
		}
		return path, nil
	})
	return func(t *testing.T) string {
		t.Helper()
		path, err := build()
		check(t, err)
		return path
	}
}

var (
	strandCommand = builder("..", "./cmd/strand")
	beamCommand   = builder(".", "./cmd/strand-beam")
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func try(t *testing.T, command string, args ...string) (stdout []byte, stderr string, err error) {
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	var log bytes.Buffer
	cmd := exec.CommandContext(ctx, command, args...)
	cmd.Stderr = &log
	stdout, err = cmd.Output()
	return stdout, log.String(), err
}

func run(t *testing.T, command string, args ...string) []byte {
	t.Helper()
	stdout, stderr, err := try(t, command, args...)
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", command, args, err, stderr)
	}
	return stdout
}

func writeFile[T string | []byte](t *testing.T, name string, content T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func saveMatcher(t *testing.T, opts multi.Options, patterns ...string) string {
	t.Helper()
	m, err := multi.New(patterns, opts)
	check(t, err)
	saved, err := m.MarshalBinary()
	check(t, err)
	return writeFile(t, "matcher.strand", saved)
}

// tasksOf runs the steps of Find that come before the search.
func tasksOf(t *testing.T, opts Options, glob string) (tasks []task, err error) {
	list, plan := &listFn{Options: opts}, &planFn{Options: opts}
	defer list.Teardown()
	defer plan.Teardown()
	var planErr error
	err = list.ProcessElement(t.Context(), glob, func(listed task) {
		planErr = errors.Join(planErr, plan.ProcessElement(t.Context(), listed, func(planned task) { tasks = append(tasks, planned) }))
	})
	return tasks, errors.Join(err, planErr)
}

// findNeedles runs the steps of Find without a runner, for the pattern "needle".
func findNeedles(t *testing.T, opts Options, glob string) (matches []Match, err error) {
	tasks, err := tasksOf(t, opts, glob)
	if err != nil {
		return nil, err
	}
	fn := &findFn{Matcher: saveMatcher(t, multi.Options{}, needle), Options: opts}
	check(t, fn.Setup(t.Context()))
	defer fn.Teardown()
	for _, task := range tasks {
		for _, r := range fn.SplitRestriction(task, fn.CreateInitialRestriction(task)) {
			if err := fn.ProcessElement(t.Context(), fn.CreateTracker(r), task, func(m Match) { matches = append(matches, m) }); err != nil {
				return nil, err
			}
		}
	}
	return matches, nil
}

const needle = "needle"

// needlesIn is the naive answer for a file.
func needlesIn(path, text string) (matches []Match) {
	for i := range len(text) {
		if strings.HasPrefix(text[i:], needle) {
			matches = append(matches, Match{File: path, Start: int64(i), End: int64(i + len(needle)), Pattern: needle, Text: needle})
		}
	}
	return matches
}

func wantNeedles(t *testing.T, opts Options, glob string, want []Match) {
	t.Helper()
	got, err := findNeedles(t, opts, glob)
	check(t, err)
	wantMatches(t, got, want)
}

func wantFailure(t *testing.T, opts Options, glob, want string) {
	t.Helper()
	if _, err := findNeedles(t, opts, glob); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%s: got %v, want %q", glob, err, want)
	}
}

// wantMatches compares matches in any order.
func wantMatches(t *testing.T, got, want []Match) {
	t.Helper()
	byPlace := func(a, b Match) int { return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Start, b.Start)) }
	got, want = slices.SortedFunc(slices.Values(got), byPlace), slices.SortedFunc(slices.Values(want), byPlace)
	same := 0
	for same < min(len(got), len(want)) && got[same] == want[same] {
		same++
	}
	if got, want = got[same:], want[same:]; len(got)+len(want) > 0 {
		t.Errorf("after %d equal matches, got %d more: %v; want %d more: %v", same, len(got), got[:min(3, len(got))], len(want), want[:min(3, len(want))])
	}
}

func parseMatches(t *testing.T, lines []byte) (matches []Match) {
	t.Helper()
	for line := range bytes.Lines(lines) {
		var m Match
		check(t, json.Unmarshal(line, &m))
		matches = append(matches, m)
	}
	return matches
}
