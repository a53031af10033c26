package cli

import (
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/lookup"
	"github.com/strand/strand/internal/input"
)

func init() { register(newLookupCommand) }

func newLookupCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lookup [flags] -d WORDS [QUERY...]",
		Short: "Look up, complete or correct words in a dictionary",
		Long: `Lookup prints the words of a dictionary that answer each query: the word itself,
or what a flag asks for. Without a QUERY, each line of standard input is one.
If there may be several queries, each answer follows its query and a tab.`,
		Example: `  strand lookup -d words.txt --prefix --limit 10 inter
  strand lookup -d words.txt --near 2 recieve
  strand lookup -d words.txt --wildcard 'c.t'
  strand lookup -d routes.txt --longest < paths.txt`,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	l, reading := lookup.Options{Display: a.displayName}, a.inputFlags(cmd)
	maxLineFlag(cmd, reading)
	listFlags(cmd, reading)
	reading.AnyEnds = true
	flags := cmd.Flags()
	flags.StringArrayVarP(&l.Lists, "dictionary", "d", nil, "take the words from `WORDS`, one a line")
	flags.BoolVar(&l.Prefix, "prefix", false, "the words that start with the query")
	flags.BoolVar(&l.Longest, "longest", false, "the longest word that the query starts with")
	flags.BoolVar(&l.Wildcard, "wildcard", false, `the words that match the query, where "." is any character and "\" escapes`)
	countFlag(cmd, &l.Near, "near", "", "the words within `K` edits, the nearest first, each with its distance")
	countFlag(cmd, &l.Limit, "limit", "", "stop after `N` words for each query")
	l.Near, l.Limit = -1, math.MaxInt
	flags.BoolVarP(&l.Count, "count", "c", false, "print only the number of words; alone, it implies --prefix")
	flags.BoolVar(&l.JSON, "json", false, "print JSON Lines")
	exclusive(cmd, "prefix", "longest", "wildcard", "near")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		queries := orStdin(args)
		if len(l.Lists) == 0 {
			return usageError("no dictionary given: use -d WORDS")
		}
		if lookup.FromStdin(queries) {
			if slices.Contains(l.Lists, input.Stdin) {
				return usageError("the dictionary and the queries cannot both come from standard input")
			}
			if err := refuseOwnOutput(input.Stdin); err != nil {
				return err
			}
		}
		l.Input = *reading
		return foundUnless(lookup.Run(a.out, queries, l))
	}
	return cmd
}
