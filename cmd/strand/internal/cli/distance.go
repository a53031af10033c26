package cli

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/display"
	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/edit"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/jsonl"
	"github.com/strand/strand/internal/view"
)

func init() { register(newDistanceCommand) }

var distanceTableLimit = input.Limit{Name: "table side", Max: 2000, Unit: "characters"}

// comparedLimit allows for the script of two texts that differ all over.
func comparedLimit() input.Limit {
	return input.Limit{Name: "compared text", Max: max(memory.Total()/128>>20, 1) << 20}
}

type distanceCommand struct {
	*app
	opts                        *input.Options
	files, script, table, swaps bool
	json                        bool
	within                      int
	color                       func() bool
}

func newDistanceCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "distance [flags] A B",
		Short: "Count or show the edits between two strings or files",
		Long: `Distance prints the least number of characters that must be inserted, deleted or
substituted to turn A into B. The last line end of a file is left out.`,
		Example: `  strand distance kitten sitting
  strand distance --script LOVE MOVIE
  strand distance --files --within 100 old.txt new.txt`,
		Args: wantArgs(2, 2, "two strings or files"),
	}
	c := &distanceCommand{app: a, opts: a.inputFlags(cmd), color: a.colorFlag(cmd)}
	flags := cmd.Flags()
	flags.BoolVar(&c.files, "files", false, "compare the files that A and B name")
	flags.BoolVar(&c.script, "script", false, "add the edits, as an alignment")
	flags.BoolVar(&c.table, "table", false, "add the distances between all prefixes")
	flags.BoolVar(&c.swaps, "swaps", false, "count a swap of neighbours as one edit")
	countFlag(cmd, &c.within, "within", "", "give up beyond `K` edits, with status 1")
	c.within = math.MaxInt
	flags.BoolVar(&c.json, "json", false, "print one line of JSON, with the similarity")
	exclusive(cmd, "swaps", "script")
	exclusive(cmd, "swaps", "table")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if c.files && args[0] == input.Stdin && args[1] == input.Stdin {
			return usageError("only one of the files can be standard input")
		}
		first, err := c.text(args[0], "A")
		if err != nil {
			return err
		}
		second, err := c.text(args[1], "B")
		if err != nil {
			return err
		}
		return c.compare(first, second)
	}
	return cmd
}

// text returns what an argument stands for, composed.
func (c *distanceCommand) text(arg, name string) (string, error) {
	if c.files {
		text, err := input.ReadFile(arg, *c.opts, comparedLimit())
		if err != nil {
			return "", err
		}
		if !c.opts.Raw {
			text = bytes.ReplaceAll(c.opts.TrimLineEnd(text), []byte("\r\n"), []byte("\n"))
		}
		name, arg = input.Name(arg), view.String(text)
		if !c.opts.Raw && !utf8.ValidString(arg) {
			c.warn(fileError(name, input.NotUTF8()))
		}
	}
	text := c.opts.Compose(arg)
	if c.table && int64(utf8.RuneCountInString(text)) > distanceTableLimit.Max {
		return "", fileError(name, &input.LimitError{Limit: distanceTableLimit})
	}
	return text, nil
}

func (c *distanceCommand) compare(a, b string) error {
	distance, ok := c.measure(a, b)
	switch {
	case !ok:
		return errNotFound
	case c.json:
		c.printJSON(a, b, distance)
		return nil
	}
	c.printf("%d\n", distance)
	if c.script {
		c.printAlignment(a, b, c.color())
	}
	if c.table {
		c.printTable(a, b)
	}
	return nil
}

func (c *distanceCommand) measure(a, b string) (distance int, ok bool) {
	if !c.swaps {
		return edit.Within(a, b, c.within)
	}
	// A swap is two plain edits, and those are quick to rule out.
	if c.within < len(a)+len(b) {
		if _, ok := edit.Within(a, b, 2*c.within); !ok {
			return 0, false
		}
	}
	distance = edit.SwapDistance(a, b)
	return distance, distance <= c.within
}

func (c *distanceCommand) printJSON(a, b string, distance int) {
	longer := max(utf8.RuneCountInString(a), utf8.RuneCountInString(b), 1)
	o := c.object().Int("distance", distance).Float("similarity", float64(longer-distance)/float64(longer))
	if c.script {
		steps := edit.Script(a, b)
		o = o.Objects("script", len(steps), func(o jsonl.Object, i int) jsonl.Object {
			s := steps[i]
			return o.String("op", s.Op.String()).String("a", a[s.A.Start:s.A.End]).String("b", b[s.B.Start:s.B.End])
		})
	}
	if c.table {
		table := edit.Table(a, b)
		o = o.Objects("table", len(table), func(o jsonl.Object, i int) jsonl.Object { return o.Ints("row", table[i]) })
	}
	c.print(o.End())
}

// padded returns a visible form of a character, to the right of a cell of that width.
func padded(character string, width int) string {
	cell, columns := display.Cell(character)
	return strings.Repeat(" ", max(width-columns, 0)) + cell
}

func (c *distanceCommand) printTable(a, b string) {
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
	c.printf("\n%s\n", strings.TrimRight(header, " "))
	for i, row := range table {
		if i == 0 {
			c.printf("%*s", width, "")
		} else {
			c.printf("%s", padded(rows[i-1], width))
		}
		for _, distance := range row {
			c.printf(" %*d", width, distance)
		}
		c.printf("\n")
	}
}
