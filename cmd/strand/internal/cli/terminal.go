package cli

import (
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/strand/strand/cmd/strand/internal/display"
)

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// displayName returns a file's name for standard output: exact for a program
// that reads it, printable for a terminal.
func (a *app) displayName(name string) string {
	if a.terminal {
		return display.Printable(name)
	}
	return name
}

// colorFlag gives cmd --color. Once the flags are parsed, the function it
// returns says whether to colour standard output.
func (a *app) colorFlag(cmd *cobra.Command) func() bool {
	when := choiceFlag(cmd, "color", "auto", "`WHEN` to colour the output", "auto", "always", "never")
	cmd.Flags().Lookup("color").NoOptDefVal = "auto"
	return func() bool {
		if *when != "auto" {
			return *when == "always"
		}
		return a.terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && enableEscapes(os.Stdout)
	}
}

// bytesProgress starts the bar of an index's build on standard error, if that is a terminal.
func (a *app) bytesProgress(total int64) (show func(done int64), stop func()) {
	stderr, ok := a.stderr.(*os.File)
	if !ok || !isTerminal(stderr) || os.Getenv("TERM") == "dumb" {
		return func(int64) {}, func() {}
	}
	return display.Progress(stderr, "indexing", total)
}

// columns returns the width of the terminal that is standard output, or 0.
func (a *app) columns() int {
	columns, _, err := term.GetSize(int(os.Stdout.Fd()))
	if !a.terminal || err != nil {
		return 0
	}
	return columns
}
