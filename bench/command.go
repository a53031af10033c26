package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

var scratchDir string

// scratch returns a path in a folder that is removed when the run ends.
func scratch(name string) string {
	if scratchDir == "" {
		scratchDir = must(os.MkdirTemp("", "strand-bench"))
	}
	return filepath.Join(scratchDir, name)
}

func removeScratch() {
	if scratchDir != "" {
		_ = os.RemoveAll(scratchDir) // the run is over; a leftover folder harms no figure
	}
}

var builtCommand = flag.String("strand", "", "`path` of the command, if it is built already")

// strandCommand returns the path of the command, built on first use.
func strandCommand() string {
	if *builtCommand != "" {
		return *builtCommand
	}
	path := scratch("strand")
	if _, err := os.Stat(path); err != nil {
		output("go", "build", "-C", "..", "-o", path, "./cmd/strand")
	}
	return path
}

// output is runInto, and returns what the command printed.
func output(args ...string) []byte {
	var stdout bytes.Buffer
	runInto(&stdout, args...)
	return stdout.Bytes()
}

// runInto runs a command in the C locale. Exit status 1, "nothing found", is no error.
func runInto(stdout io.Writer, args ...string) {
	var stderr bytes.Buffer
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Env = append(os.Environ(), "LC_ALL=C")
	cmd.Stdout, cmd.Stderr = stdout, &stderr
	err := cmd.Run()
	var exit *exec.ExitError
	if errors.As(err, &exit) && exit.ExitCode() == 1 && stderr.Len() == 0 {
		return
	}
	if err != nil {
		check(fmt.Errorf("%s: %w: %s", args[0], err, stderr.Bytes()))
	}
}

// outputAndPeak is output, and also returns the command's peak resident bytes.
// It goes through GNU time because a direct child's figure would start at the
// size of this process.
func outputAndPeak(args ...string) (out []byte, peak int) {
	report := scratch("peak")
	out = output(append([]string{"time", "-q", "-f", "%M", "-o", report}, args...)...)
	return out, 1024 * must(strconv.Atoi(strings.TrimSpace(string(must(os.ReadFile(report))))))
}

// children holds jobs that need a process of their own, to measure its peak memory.
var children = map[string]func(args []string){}

// child returns the command line that runs children[name].
func child(name string, args ...string) []string {
	return append([]string{must(os.Executable()), "-corpora", *corporaDir, "child:" + name}, args...)
}

// runChild runs the job that the command line names, if it names one.
func runChild() bool {
	name, ok := strings.CutPrefix(flag.Arg(0), "child:")
	if ok {
		children[name](flag.Args()[1:])
	}
	return ok
}
