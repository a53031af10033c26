package cli

import (
	"bytes"
	"fmt"
	"math/bits"
	"os"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"golang.org/x/term"
	"golang.org/x/text/width"

	"github.com/strand/strand/cmd/strand/internal/analysis"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/view"
)

func init() { register(newAnalyzeCommand) }

// analyzeLimit is 256 MiB, or 16 MiB where addresses have 32 bits.
var analyzeLimit = input.Limit{Name: "analyzed text", Max: 1 << (20 + bits.UintSize/8)}

func newAnalyzeCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "analyze [flags] [STRING]",
		Short: "Show the periods, borders and palindromes of a string",
		Long: `Analyze shows the periods, borders, palindromes, least rotation and number of
distinct substrings of a string, of a file, or of standard input. Lengths and
offsets count code points. The last line end of a file is left out.`,
		Example: `  strand analyze abacaba
  strand analyze --table banana
  strand analyze --bytes --json --file genome.txt`,
		Args: wantArgs(0, 1, "one string"),
	}
	opts := a.inputFlags(cmd)
	file := cmd.Flags().StringP("file", "f", input.Stdin, "analyze the text of `FILE`")
	inBytes := cmd.Flags().Bool("bytes", false, "count bytes, not code points")
	table := cmd.Flags().Bool("table", false, "add the Z-array, prefix function, suffix array and LCP array")
	json := cmd.Flags().Bool("json", false, "write one line of JSON, with nothing cut short")
	cmd.RunE = func(_ *cobra.Command, args []string) (err error) {
		var text string
		switch {
		case len(args) == 1 && cmd.Flags().Changed("file"):
			return usageError("give a string or --file, not both")
		case len(args) == 1 && args[0] != input.Stdin:
			text = args[0]
		default:
			if text, err = readAnalyzed(*file, *opts); err != nil {
				return err
			}
			if !*inBytes && !opts.Raw && !utf8.ValidString(text) {
				a.warn(fileError(input.Name(*file), input.NotUTF8()))
			}
		}
		debug.SetGCPercent(5) // each step drops a large table, and collecting one costs next to nothing
		r := analysis.Of(text, *inBytes, *table)
		if *json {
			a.printAnalysisJSON(r, *table)
			return nil
		}
		a.printAnalysis(r)
		if *table {
			a.printAnalysisTable(r)
		}
		return nil
	}
	return cmd
}

// readAnalyzed returns the text of a file. Unless opts.Raw, its lines end in LF,
// and the last in nothing.
func readAnalyzed(path string, opts input.Options) (string, error) {
	text, err := input.ReadFile(path, opts, analyzeLimit)
	if !opts.Raw {
		text = bytes.ReplaceAll(opts.TrimLineEnd(text), []byte("\r\n"), []byte("\n"))
	}
	return view.String(text), err
}

func (a *app) printAnalysis(r *analysis.Report) {
	row := func(name, format string, args ...any) { a.printf("%-23s%s\n", name, fmt.Sprintf(format, args...)) }
	row("length in "+r.Unit()+"s", "%d", r.Length)
	row("periods", "%s", someNumbers(r.Periods))
	row("shortest period", "%d", r.ShortestPeriod)
	row("shortest dividing", "%d", r.ShortestDividing)
	row("borders", "%s", someNumbers(r.Borders))
	row("longest palindrome", "%s at %d, length %d", someText(r.Palindrome), r.PalindromeStart, r.PalindromeEnd-r.PalindromeStart)
	row("palindromes", "%d", r.Palindromes)
	row("least rotation", "%s at %d", someText(r.Rotation), r.RotationStart)
	row("distinct substrings", "%d", r.Distinct)
}

// someNumbers lists numbers, or the first of them and how many there are.
func someNumbers(numbers []int) string {
	const most = 100
	if len(numbers) == 0 {
		return "none"
	}
	list := strings.Trim(fmt.Sprint(numbers[:min(len(numbers), most)]), "[]")
	if len(numbers) > most {
		list += fmt.Sprintf(" ... (%d in all)", len(numbers))
	}
	return list
}

// someText quotes text, or the start of it.
func someText(text string) string {
	const most = 200
	if utf8.RuneCountInString(text) > most {
		return fmt.Sprintf("%.*q...", most, text)
	}
	return strconv.Quote(text)
}

func (a *app) printAnalysisJSON(r *analysis.Report, table bool) {
	o := a.object().String("unit", r.Unit()).Int("length", r.Length).
		Ints("periods", r.Periods).Int("shortest_period", r.ShortestPeriod).Int("shortest_dividing_period", r.ShortestDividing).
		Ints("borders", r.Borders).
		String("longest_palindrome", r.Palindrome).
		Int("longest_palindrome_start", r.PalindromeStart).Int("longest_palindrome_end", r.PalindromeEnd).
		Int64("palindromes", r.Palindromes).
		String("least_rotation", r.Rotation).Int("least_rotation_start", r.RotationStart).
		Int64("distinct_substrings", r.Distinct)
	if table {
		o = o.Ints("z", r.Z).Ints("prefix", r.Prefix).Ints("suffix", r.Suffix).Ints("lcp", r.LCP)
	}
	a.print(o.End())
}

// printAnalysisTable prints a column for each symbol, in as many bands as a
// terminal needs.
func (a *app) printAnalysisTable(r *analysis.Report) {
	const nameWidth = len("prefix")
	index, cellWidth := make([]int, r.Length), len(strconv.Itoa(r.Length))
	for i := range index {
		_, columns := symbolCell(r.Symbol(i))
		index[i], cellWidth = i, max(cellWidth, columns)
	}
	band := r.Length
	if columns, _, err := term.GetSize(int(os.Stdout.Fd())); a.terminal && err == nil && columns > 0 {
		band = (columns - nameWidth) / (cellWidth + 1)
	}
	for index := range slices.Chunk(index, max(band, 1)) {
		numbers := func(name string, values []int) {
			a.printf("%-*s", nameWidth, name)
			for _, value := range values[:len(index)] {
				a.printf(" %*d", cellWidth, value)
			}
			a.printf("\n")
		}
		a.printf("\n")
		numbers("index", index)
		a.printf("%-*s", nameWidth, "text")
		for _, i := range index {
			cell, columns := symbolCell(r.Symbol(i))
			a.printf(" %*s%s", cellWidth-columns, "", cell)
		}
		a.printf("\n")
		numbers("Z", r.Z[index[0]:])
		numbers("prefix", r.Prefix[index[0]:])
		numbers("suffix", r.Suffix[index[0]:])
		numbers("LCP", r.LCP[index[0]:])
	}
}

// symbolCell returns a visible form of one symbol, and the columns that it takes.
func symbolCell(symbol string) (cell string, columns int) {
	r, size := utf8.DecodeRuneInString(symbol)
	switch kind := width.LookupRune(r).Kind(); {
	case r == ' ':
		return "␣", 1
	case !unicode.IsPrint(r) || r == utf8.RuneError && size == 1:
		cell = strings.Trim(strconv.Quote(symbol), `"`)
		return cell, len(cell)
	case unicode.In(r, unicode.Mn, unicode.Me):
		return "◌" + symbol, 1
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
		return symbol, 2
	}
	return symbol, 1
}
