package cli

import (
	"io"
	"os"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// printable returns text with its control characters and invalid bytes escaped
// as in Go source, so that it can neither steer a terminal nor forge a line.
func printable(text string) string {
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		char := text[:size]
		if r == utf8.RuneError && size == 1 || unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			char = strings.Trim(strconv.Quote(char), `"`)
		}
		b.WriteString(char)
		text = text[size:]
	}
	return b.String()
}

// displayName returns a file's name for standard output: exact for a program
// that reads it, printable for a terminal.
func (a *app) displayName(name string) string {
	if a.terminal {
		return printable(name)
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

// A color is the parameter of an SGR escape sequence.
type color string

// The colours, as grep has them.
const (
	colorMatch     color = "01;31"
	colorFile      color = "35"
	colorNumber    color = "32"
	colorSeparator color = "36"
)

// paint appends text to dst, in colour c if on.
func paint[T ~string | ~[]byte](dst []byte, on bool, c color, text T) []byte {
	if !on {
		return append(dst, text...)
	}
	dst = append(append(append(dst, "\x1b["...), c...), "m\x1b[K"...)
	return append(append(dst, text...), "\x1b[m\x1b[K"...)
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
		progressbar.OptionSetDescription(printable(description)),
		progressbar.OptionShowBytes(true),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish())
}
