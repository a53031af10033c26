package cli

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/extsort"
	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/internal/atomicfile"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/jsonl"
	"github.com/strand/strand/strsort"
)

func init() { register(newSortCommand) }

type sortCommand struct {
	*app
	sorter                   extsort.Sorter
	input                    *input.Options
	algorithm                *string
	output                   string
	check, checkQuiet, merge bool
	count, json              bool
}

func newSortCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sort [flags] [FILE...]",
		Short: "Sort lines in byte order",
		Long: `Sort writes the lines of all the files in byte order, as "LC_ALL=C sort" does.
What does not fit in the memory budget is sorted in parts, in a temporary file.
It compares whole lines only: it has no keys, numbers or locales.`,
		Example: `  strand sort -u words.txt
  strand sort --count access.log.gz
  strand sort -S 500M -T /var/tmp -o huge.txt huge.txt`,
	}
	c := &sortCommand{app: a, input: a.inputFlags(cmd), sorter: extsort.Sorter{Memory: defaultSortMemory()}}
	maxLineFlag(cmd, c.input)
	flags := cmd.Flags()
	flags.BoolVarP(&c.sorter.Reverse, "reverse", "r", false, "put the greatest line first")
	flags.BoolVarP(&c.sorter.Unique, "unique", "u", false, "write only one of equal lines")
	flags.BoolVar(&c.count, "count", false, `write each distinct line after its count, as "sort | uniq -c" does`)
	flags.BoolVar(&c.json, "json", false, "write JSON Lines")
	flags.BoolVarP(&c.input.NULEnds, "zero-terminated", "z", false, "lines end in a zero byte, not a newline")
	flags.BoolVarP(&c.check, "check", "c", false, "only check the order: report the first line out of it, with status 1")
	flags.BoolVarP(&c.checkQuiet, "check-quiet", "C", false, "like --check, but report nothing")
	flags.BoolVarP(&c.merge, "merge", "m", false, "merge files that are each sorted already")
	flags.StringVarP(&c.output, "output", "o", "", "write to `FILE`, which may be an input, once all has gone well")
	flags.VarP((*memoryBudget)(&c.sorter.Memory), "buffer-size", "S", "memory budget, such as 100M or 50%")
	flags.Lookup("buffer-size").DefValue = "2G, at most 25%"
	flags.StringVarP(&c.sorter.TempDir, "temporary-directory", "T", "", "put the temporary file in `DIR`, not in the system's folder")
	flags.IntVar(&c.sorter.Workers, "parallel", 0, "use at most `N` cores (default all)")
	c.algorithm = choiceFlag(cmd, "algorithm", "", "use a textbook sort, on one core", "lsd", "msd", "quick3")
	flags.BoolP("stable", "s", false, "accepted, and changes nothing: equal lines are alike")
	for _, other := range []string{"output", "count", "json", "merge", "algorithm"} {
		exclusive(cmd, "check", "check-quiet", other)
	}
	exclusive(cmd, "count", "unique")
	refused := refuseGNUSortFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		switch err := refused(); {
		case err != nil:
			return err
		case flags.Changed("parallel") && c.sorter.Workers < 1:
			return usageError("--parallel must be at least 1")
		case flags.Changed("output") && c.output == "":
			return usageError("--output needs a file name")
		}
		return c.run(orStdin(args))
	}
	return cmd
}

// refuseGNUSortFlags defines the flags of GNU sort that this one lacks. The
// function that it returns names the first that was given.
func refuseGNUSortFlags(cmd *cobra.Command) func() error {
	lacking := []string{ // "=" marks those that take a value
		"k key=", "t field-separator=", "n numeric-sort", "g general-numeric-sort", "h human-numeric-sort",
		"M month-sort", "R random-sort", "V version-sort", "f ignore-case", "b ignore-leading-blanks",
		"d dictionary-order", "i ignore-nonprinting", " sort=", " random-source=", " files0-from=",
		" batch-size=", " compress-program=", " debug",
	}
	flags := cmd.Flags()
	flags.Bool("help", false, "help for sort") // without -h, lest "du -h | strand sort -h" succeed
	for i, entry := range lacking {
		short, long, _ := strings.Cut(entry, " ")
		long, hasValue := strings.CutSuffix(long, "=")
		if hasValue {
			flags.StringP(long, short, "", "")
		} else {
			flags.BoolP(long, short, false, "")
		}
		flags.Lookup(long).Hidden, lacking[i] = true, long
	}
	return func() error {
		for _, long := range lacking {
			if flag := flags.Lookup(long); flag.Changed {
				name := "--" + long
				if flag.Shorthand != "" {
					name = "-" + flag.Shorthand + " (" + name + ")"
				}
				return usageError(name + " is not supported: strand sort compares whole lines as bytes")
			}
		}
		return nil
	}
}

func (c *sortCommand) run(paths []string) error {
	c.sorter.Input = *c.input
	if c.check || c.checkQuiet {
		return c.checkOrder(paths)
	}
	for _, path := range paths { // a mistyped name should not wait for the files before it
		if _, err := os.Stat(path); err != nil && path != input.Stdin {
			return err
		}
	}
	if cores := runtime.GOMAXPROCS(0); c.sorter.Workers == 0 || c.sorter.Workers > cores {
		c.sorter.Workers = cores
	}
	runtime.GOMAXPROCS(c.sorter.Workers)
	// Nearly all that is allocated stays in use, so collect only past the budget.
	const runtimeMemory = 24 << 20
	debug.SetGCPercent(-1)
	debug.SetMemoryLimit(int64(c.sorter.Memory)/8*9 + runtimeMemory)

	c.sorter.SortLines = c.sortLines()
	c.sorter.Unique = c.sorter.Unique || c.count
	c.sorter.Format = c.format()
	write := func(w io.Writer) error { return c.sorter.Sort(w, paths) }
	if c.merge {
		write = func(w io.Writer) error { return c.sorter.Merge(w, paths) }
	}
	if c.output != "" && c.output != "-" && !namesStdout(c.output) {
		return atomicfile.Write(c.output, write)
	}
	if c.merge {
		if err := refuseOwnOutput(paths...); err != nil {
			return err
		}
	}
	return write(c.out)
}

func (c *sortCommand) checkOrder(paths []string) error {
	if len(paths) > 1 {
		return usageError("--check takes one file")
	}
	disorder, err := c.sorter.Check(paths[0])
	if err != nil {
		return err
	}
	if disorder != nil && !c.checkQuiet {
		c.report("", fmt.Errorf("%s:%d: disorder: %.1000s", input.Name(paths[0]), disorder.Number, disorder.Line), false)
	}
	return found(disorder == nil)
}

func (c *sortCommand) sortLines() func([]string) error {
	width := -1 // for lsd: it must hold across batches, or success would depend on -S
	return func(lines []string) error {
		switch *c.algorithm {
		case "lsd":
			for _, line := range lines {
				if width >= 0 && len(line) != width {
					return fmt.Errorf("--algorithm lsd needs lines of one width, but there are lines of %d and of %d bytes", width, len(line))
				}
				width = len(line)
			}
			return strsort.LSD(lines)
		case "msd":
			strsort.MSD(lines)
		case "quick3":
			strsort.Quick3(lines)
		default:
			strsort.SortParallel(lines, c.sorter.Workers)
		}
		return nil
	}
}

// format returns how to write a line, or nil for as it is.
func (c *sortCommand) format() func(dst []byte, line string, count int64) []byte {
	switch {
	case c.json:
		return func(dst []byte, line string, count int64) []byte {
			object := jsonl.Begin(dst).String("text", line)
			if c.count {
				object = object.Int64("count", count)
			}
			return object.End()
		}
	case c.count:
		return func(dst []byte, line string, count int64) []byte {
			const padding = "       " // uniq -c aligns counts in seven columns
			digits := strconv.AppendInt(make([]byte, 0, 20), count, 10)
			dst = append(append(dst, padding[min(len(digits), len(padding)):]...), digits...)
			return append(append(append(dst, ' '), line...), c.input.LineEnd())
		}
	}
	return nil
}

// maxSortMemory leaves room for the rest of the process where addresses have 32 bits.
const maxSortMemory = math.MaxInt / 4

func defaultSortMemory() int { return int(min(2<<30, memory.Total()/4, maxSortMemory)) }

// A memoryBudget is a size as GNU sort reads it: also a percentage of memory,
// and in KiB if it has no unit.
type memoryBudget int

func (m *memoryBudget) Set(text string) error {
	if digits, ok := strings.CutSuffix(text, "%"); ok {
		percent, err := strconv.ParseInt(digits, 10, 64)
		if err != nil || percent < 1 || percent > 100 {
			return errors.New("want a percentage from 1% to 100%")
		}
		*m = memoryBudget(min(memory.Total()/100*percent, maxSortMemory))
		return nil
	}
	if _, err := strconv.Atoi(text); err == nil {
		text += "K"
	}
	var size byteSize
	err := size.Set(text)
	*m = memoryBudget(min(size, maxSortMemory))
	return err
}

func (m *memoryBudget) String() string { return (*byteSize)(m).String() }
func (*memoryBudget) Type() string     { return "SIZE" }
