// Package cli is the strand command: flags and wiring, and no algorithms.
//
// Each command has a file that registers it:
//
//	func init() { register(newSortCommand) }
//
//	func newSortCommand(a *app) *cobra.Command {
//		cmd := &cobra.Command{Use: "sort [FILE...]", Short: ..., Example: ...}
//		opts := a.inputFlags(cmd)
//		cmd.RunE = func(_ *cobra.Command, args []string) error { ... }
//		return cmd
//	}
//
// A command prints to a.out and returns nil, errNotFound or an error. To report
// an error and go on to the next file, it calls a.fail.
package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/display"
	"github.com/strand/strand/cmd/strand/internal/interrupt"
	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/jsonl"
)

// The exit statuses, as grep has them.
const (
	exitOK       = 0
	exitNotFound = 1
	exitError    = 2
)

// errNotFound ends a command with exitNotFound and no message.
var errNotFound = errors.New("nothing found")

// version is set by the linker in release builds.
var version string

var commands []func(*app) *cobra.Command

// register adds a command. It is called from init.
func register(newCommand func(*app) *cobra.Command) { commands = append(commands, newCommand) }

// An app is one run of the command.
type app struct {
	// out is standard output. It remembers a failed write, which run reports
	// when it flushes, so a command checks writes only in order to stop early.
	out      *bufio.Writer
	terminal bool // out is a terminal

	expandsWildcards bool // since the shell does not

	mu     sync.Mutex // guards the fields below
	stderr io.Writer
	failed bool
}

// Main runs the command that os.Args names and returns its exit status.
func Main() int {
	signal.Ignore(syscall.SIGPIPE) // a closed pipe comes back as an error instead
	interrupt.RemoveTemporaries()
	a := newApp(os.Stdout, os.Stderr)
	a.terminal, a.expandsWildcards = isTerminal(os.Stdout), runtime.GOOS == "windows"
	return a.run(os.Args[1:])
}

// Root returns the tree of commands, from which the manual pages are made.
func Root() *cobra.Command { return newApp(os.Stdout, os.Stderr).root(commands...) }

func newApp(stdout, stderr io.Writer) *app {
	return &app{out: bufio.NewWriterSize(stdout, 64<<10), stderr: stderr}
}

func (a *app) root(commands ...func(*app) *cobra.Command) *cobra.Command {
	root := &cobra.Command{
		Use:   "strand",
		Short: "Find, replace, index, compare and sort text",
		Long: `Strand finds, replaces, indexes, compares and sorts text.

Commands read standard input when no file or "-" is given. Unless --raw is given,
they unpack gzip, zstd, xz and bzip2, honour byte-order marks and take CRLF as a line end.
The exit status is 0 for success, 1 if nothing was found and 2 for an error.`,
		Example: `  strand find -f keywords.txt server.log
  strand replace -f pairs.tsv --in-place *.md`,
		Version:           versionString(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		DisableAutoGenTag: true,
	}
	for _, newCommand := range commands {
		root.AddCommand(newCommand(a))
	}
	return root
}

func (a *app) run(args []string) int {
	var root *cobra.Command
	if len(args) > 0 && args[0] == "find" {
		// Scripts call find in loops, and the other commands' flags are a sixth of its start-up.
		root = a.root(newFindCommand)
		root.CompletionOptions.DisableDefaultCmd = true
	} else {
		root = a.root(commands...)
	}
	root.SetArgs(spellNumbers(root, joinColumn(args)))
	root.SetOut(a.out)
	root.SetErr(a.stderr)
	if a.expandsWildcards {
		expandWildcards(root)
	}
	refuseUnknownTopics(root)
	started := false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	cmd, err := root.ExecuteC()
	if flushErr := a.out.Flush(); flushErr != nil {
		if err != nil && !errors.Is(err, errNotFound) && !errors.Is(err, flushErr) {
			a.fail(err)
		}
		if err = nil; !isClosedPipe(flushErr) {
			a.fail(fmt.Errorf("cannot write to standard output: %w", input.Cause(flushErr)))
		}
	}
	_, misused := errors.AsType[usageError](err)
	_, badArgument := errors.AsType[matcher.ArgumentError](err)
	switch {
	case err == nil, errors.Is(err, errNotFound):
	case misused || badArgument || !started:
		// Cobra's suggestions take several lines.
		a.fail(errors.New(strings.Join(strings.Fields(err.Error()), " ")))
		_, _ = fmt.Fprintf(a.stderr, "Try '%s --help'.\n", cmd.CommandPath()) // nowhere to report a failure
	default:
		a.fail(err)
	}
	switch {
	case a.failed:
		return exitError
	case err != nil:
		return exitNotFound
	}
	return exitOK
}

// found returns nil, or errNotFound if nothing was.
func found(something bool) error {
	if something {
		return nil
	}
	return errNotFound
}

// foundUnless is found, unless there is an error.
func foundUnless(something bool, err error) error { return cmp.Or(err, found(something)) }

// fail reports an error and makes the exit status exitError.
func (a *app) fail(err error) { a.report("", err, true) }

// warn reports a doubt and leaves the exit status alone.
func (a *app) warn(err error) { a.report("warning: ", err, false) }

func (a *app) report(prefix string, err error, failure bool) {
	message := err.Error()
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		// "open x: no such file" becomes "x: no such file".
		message = strings.Replace(message, e.Error(), e.Path+": "+e.Err.Error(), 1)
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.failed = a.failed || failure
	_, _ = fmt.Fprintf(a.stderr, "strand: %s%s\n", prefix, display.Printable(message)) // nowhere to report a failure
}

// fileError returns err as a complaint about the file called name.
func fileError(name string, err error) error { return input.FileError(name, err) }

// print writes to standard output; run reports a failure.
func (a *app) print(text []byte) { _, _ = a.out.Write(text) }

// printf formats to standard output; run reports a failure.
func (a *app) printf(format string, args ...any) { _, _ = fmt.Fprintf(a.out, format, args...) }

// object starts a line of JSON. To print it, pass its End to a.print.
func (a *app) object() jsonl.Object { return jsonl.Begin(a.out.AvailableBuffer()) }

func versionString() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return cmp.Or(info.Main.Version, "(devel)")
	}
	return cmp.Or(version, "(devel)")
}
