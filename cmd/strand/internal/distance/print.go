package distance

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/strand/strand/cmd/strand/internal/display"
	"github.com/strand/strand/edit"
	"github.com/strand/strand/internal/jsonl"
)

// printf leaves a failed write for w to report when it is flushed.
func printf(w *bufio.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

// Print writes the distance, and any alignment and table, for people to read.
func (c *Comparison) Print(w *bufio.Writer, color bool) {
	printf(w, "%d\n", c.distance)
	if c.opts.Script {
		printAlignment(w, c.a, c.b, color)
	}
	if c.opts.Table {
		printTable(w, c.a, c.b)
	}
}

// PrintJSON writes the same, and the similarity, as one line of JSON.
func (c *Comparison) PrintJSON(w *bufio.Writer) {
	longer := max(utf8.RuneCountInString(c.a), utf8.RuneCountInString(c.b), 1)
	o := jsonl.Begin(w.AvailableBuffer()).Int("distance", c.distance).Float("similarity", float64(longer-c.distance)/float64(longer))
	if c.opts.Script {
		steps := edit.Script(c.a, c.b)
		o = o.Objects("script", len(steps), func(o jsonl.Object, i int) jsonl.Object {
			s := steps[i]
			return o.String("op", s.Op.String()).String("a", c.a[s.A.Start:s.A.End]).String("b", c.b[s.B.Start:s.B.End])
		})
	}
	if c.opts.Table {
		table := edit.Table(c.a, c.b)
		o = o.Objects("table", len(table), func(o jsonl.Object, i int) jsonl.Object { return o.Ints("row", table[i]) })
	}
	_, _ = w.Write(o.End())
}

// padded returns a visible form of a character, to the right of a cell of that width.
func padded(character string, width int) string {
	cell, columns := display.Cell(character)
	return strings.Repeat(" ", max(width-columns, 0)) + cell
}

func printTable(w *bufio.Writer, a, b string) {
	table, rows, columns := edit.Table(a, b), strings.Split(a, ""), strings.Split(b, "")
	width := len(strconv.Itoa(max(len(rows), len(columns))))
	for _, character := range slices.Concat(rows, columns) {
		_, cellWidth := display.Cell(character)
		width = max(width, cellWidth)
	}
	header := strings.Repeat(" ", 2*width+1)
	for _, character := range columns {
		header += " " + padded(character, width)
	}
	printf(w, "\n%s\n", strings.TrimRight(header, " "))
	for i, row := range table {
		if i == 0 {
			printf(w, "%*s", width, "")
		} else {
			printf(w, "%s", padded(rows[i-1], width))
		}
		for _, distance := range row {
			printf(w, " %*d", width, distance)
		}
		printf(w, "\n")
	}
}
