package cli

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/extsort"
	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/cmd/strand/internal/outfile"
	"github.com/strand/strand/internal/input"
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
	c := &sortCommand{app: a, input: a.inputFlags(cmd)}
	maxLineFlag(cmd, c.input)
	flags := cmd.Flags()
	flags.BoolVarP(&c.sorter.Reverse, "reverse", "r", false, "put the greatest line first")
	flags.BoolVarP(&c.sorter.Unique, "unique", "u", false, "write only one of equal lines")
	flags.BoolVar(&c.count, "count", false, `write each distinct line after its count, as "sort | uniq -c" does`)
	flags.BoolVar(&c.json, "json", false, "write JSON Lines")
	flags.BoolVarP(&c.input.NULEnds, "zero-terminated", "z", false, "lines end in a zero byte, not a newline")
	flags.BoolFuncP("check", "c", "only check the order: report the first line out of it, with status 1", c.setCheck)
	flags.BoolVarP(&c.checkQuiet, "check-quiet", "C", false, "like --check, but report nothing; also --check=quiet")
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

// setCheck takes the arguments of GNU sort's --check, and those of a Boolean flag.
func (c *sortCommand) setCheck(word string) (err error) {
	switch word {
	case "quiet", "silent":
		c.checkQuiet = true
	case "diagnose-first":
		c.check = true
	default:
		if c.check, err = strconv.ParseBool(word); err != nil {
			return errors.New("want diagnose-first, quiet or silent")
		}
	}
	return nil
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
	c.sorter.SortLines = extsort.Algorithm(*c.algorithm)
	c.sorter.Unique = c.sorter.Unique || c.count
	if c.json {
		c.sorter.Format = extsort.JSON(c.count)
	} else if c.count {
		c.sorter.Format = extsort.Counted(c.input.LineEnd())
	}
	c.sorter.TuneRuntime()
	write := func(w io.Writer) error { return c.sorter.Sort(w, paths) }
	if c.merge {
		write = func(w io.Writer) error { return c.sorter.Merge(w, paths) }
	}
	if c.output != "" && c.output != "-" && !namesStdout(c.output) {
		return outfile.WritePlain(c.output, paths, *c.input, write)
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

// A memoryBudget is a size as GNU sort reads it: also a percentage of memory,
// and in KiB if it has no unit.
type memoryBudget int

func (m *memoryBudget) Set(text string) error {
	if digits, ok := strings.CutSuffix(text, "%"); ok {
		percent, err := strconv.ParseInt(digits, 10, 64)
		if err != nil || percent < 1 || percent > 100 {
			return errors.New("want a percentage from 1% to 100%")
		}
		*m = memoryBudget(min(memory.Total()/100*percent, extsort.MaxMemory))
		return nil
	}
	if _, err := strconv.Atoi(text); err == nil {
		text += "K"
	}
	var size byteSize
	err := size.Set(text)
	*m = memoryBudget(min(size, extsort.MaxMemory))
	return err
}

func (m *memoryBudget) String() string { return (*byteSize)(m).String() }
func (*memoryBudget) Type() string     { return "SIZE" }
