package analysis

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/strand/strand/cmd/strand/internal/display"
	"github.com/strand/strand/internal/jsonl"
)

// printf leaves a failed write for w to report when it is flushed.
func printf(w *bufio.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

// Print writes the report as a line for each finding, with long ones cut short.
func (r *Report) Print(w *bufio.Writer) {
	row := func(name, format string, args ...any) { printf(w, "%-23s%s\n", name, fmt.Sprintf(format, args...)) }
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

// PrintJSON writes the whole report as one line of JSON, with the tables if asked.
func (r *Report) PrintJSON(w *bufio.Writer, table bool) {
	o := jsonl.Begin(w.AvailableBuffer()).String("unit", r.Unit()).Int("length", r.Length).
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
	_, _ = w.Write(o.End()) // w remembers an error
}

// PrintTable writes a column for each symbol, in as many bands as a terminal of
// that width needs. A width of 0 gives one band.
func (r *Report) PrintTable(w *bufio.Writer, width int) {
	const nameWidth = len("prefix")
	index, cellWidth := make([]int, r.Length), len(strconv.Itoa(r.Length))
	for i := range index {
		_, columns := display.Cell(r.Symbol(i))
		index[i], cellWidth = i, max(cellWidth, columns)
	}
	band := r.Length
	if width > 0 {
		band = (width - nameWidth) / (cellWidth + 1)
	}
	for index := range slices.Chunk(index, max(band, 1)) {
		numbers := func(name string, values []int) {
			printf(w, "%-*s", nameWidth, name)
			for _, value := range values[:len(index)] {
				printf(w, " %*d", cellWidth, value)
			}
			printf(w, "\n")
		}
		printf(w, "\n")
		numbers("index", index)
		printf(w, "%-*s", nameWidth, "text")
		for _, i := range index {
			cell, columns := display.Cell(r.Symbol(i))
			printf(w, " %*s%s", cellWidth-columns, "", cell)
		}
		printf(w, "\n")
		numbers("Z", r.Z[index[0]:])
		numbers("prefix", r.Prefix[index[0]:])
		numbers("suffix", r.Suffix[index[0]:])
		numbers("LCP", r.LCP[index[0]:])
	}
}
