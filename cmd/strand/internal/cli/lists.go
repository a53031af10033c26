package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/strand/strand/internal/input"
)

// listFlags gives the flags for spreadsheets to a command that reads lists.
func listFlags(cmd *cobra.Command, opts *input.Options) {
	flags, list := cmd.Flags(), &opts.List
	flags.BoolVar(&list.CSV, "csv", false, "read lists as a spreadsheet saves them, as is done for *.csv and *.tsv")
	flags.StringArrayVar(&list.Columns, "column", nil, "take the lists' `COLUMN` of that name or number; for pairs, two, as in 1,3")
	flags.BoolVar(&list.Header, "header", false, "skip the first row of each list")
	flags.BoolVar(&list.Trim, "trim", false, "drop the spaces around each entry of a list")
}

// bareColumn is the argument of a --column that has none. Help shows no argument for it.
const bareColumn = "true"

// bareColumnFlag lets --column also stand alone, as in ripgrep, and then set *place.
func bareColumnFlag(cmd *cobra.Command, place *bool) {
	flag := cmd.Flags().Lookup("column")
	flag.Value, flag.NoOptDefVal, flag.DefValue = columnValue{Value: flag.Value, bare: place}, bareColumn, "false"
	flag.Usage = "print the line's number and the column of its first match; with -f and a name or number, take that column of the lists"
}

type columnValue struct {
	pflag.Value
	bare *bool
}

func (columnValue) Type() string { return "bool" }

func (c columnValue) Set(text string) error {
	if text == bareColumn {
		*c.bare = true
		return nil
	}
	return c.Value.Set(text)
}

// joinColumn gives find's --column the word after it, if there is a list to
// take a column of and that word is no flag.
func joinColumn(args []string) []string {
	end := slices.Index(args, "--")
	if end < 0 {
		end = len(args)
	}
	namesList := func(arg string) bool {
		letters := strings.TrimLeft(arg, "-")
		if first := strings.IndexAny(letters, "feg"); len(arg)-len(letters) == 1 && first >= 0 {
			return letters[first] == 'f' // what follows -e or -g is its argument
		}
		return arg == "--file" || strings.HasPrefix(arg, "--file=")
	}
	if end == 0 || args[0] != "find" || !slices.ContainsFunc(args[:end], namesList) {
		return args
	}
	joined := slices.Clone(args)
	for i := end - 2; i > 0; i-- {
		if args[i] == "--column" && !strings.HasPrefix(args[i+1], "-") {
			joined = slices.Replace(joined, i, i+2, "--column="+args[i+1])
		}
	}
	return joined
}
