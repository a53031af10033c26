package cli

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/distance"
	"github.com/strand/strand/internal/input"
)

func init() { register(newDistanceCommand) }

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
	inputOptions, color, flags := a.inputFlags(cmd), a.colorFlag(cmd), cmd.Flags()
	var opts distance.Options
	flags.BoolVar(&opts.Files, "files", false, "compare the files that A and B name")
	flags.BoolVar(&opts.Script, "script", false, "add the edits, as an alignment")
	flags.BoolVar(&opts.Table, "table", false, "add the distances between all prefixes")
	flags.BoolVar(&opts.Swaps, "swaps", false, "count a swap of neighbours as one edit")
	countFlag(cmd, &opts.Within, "within", "", "give up beyond `K` edits, with status 1")
	opts.Within = math.MaxInt
	json := flags.Bool("json", false, "print one line of JSON, with the similarity")
	exclusive(cmd, "swaps", "script")
	exclusive(cmd, "swaps", "table")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if opts.Files && args[0] == input.Stdin && args[1] == input.Stdin {
			return usageError("only one of the files can be standard input")
		}
		opts.Input = *inputOptions
		comparison, err := distance.Compare(args[0], args[1], opts)
		switch {
		case err != nil:
			return err
		case comparison == nil:
			return errNotFound
		case *json:
			comparison.PrintJSON(a.out)
		default:
			comparison.Print(a.out, color())
		}
		return nil
	}
	return cmd
}
