package cli

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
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

// progress returns a bar on standard error that counts bytes up to total, or a
// spinner if total is -1. It shows only on a terminal, and only once it has been
// advanced. Finish erases it.
func (a *app) progress(description string, total int64) *progressbar.ProgressBar {
	stderr, ok := a.stderr.(*os.File)
	if !ok || !isTerminal(stderr) || os.Getenv("TERM") == "dumb" || total == 0 {
		return progressbar.NewOptions64(max(total, 1), progressbar.OptionSetWriter(io.Discard), progressbar.OptionSetVisibility(false))
	}
	return progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(stderr),
		progressbar.OptionSetDescription(display.Printable(description)),
		progressbar.OptionShowBytes(true),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish())
}

// columns returns the width of the terminal that is standard output, or 0.
func (a *app) columns() int {
	columns, _, err := term.GetSize(int(os.Stdout.Fd()))
	if !a.terminal || err != nil {
		return 0
	}
	return columns
}
