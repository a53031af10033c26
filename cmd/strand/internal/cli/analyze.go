package cli

import (
	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/analysis"
	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/internal/input"
)

func init() { register(newAnalyzeCommand) }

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
			if text, err = analysis.Read(*file, *opts, *inBytes, *table); err != nil {
				return err
			}
		}
		memory.CollectEagerly()
		r := analysis.Of(text, *inBytes, *table)
		if *json {
			r.PrintJSON(a.out, *table)
			return nil
		}
		r.Print(a.out)
		if *table {
			r.PrintTable(a.out, a.columns())
		}
		return nil
	}
	return cmd
}
