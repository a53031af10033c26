package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/index"
	"github.com/strand/strand/internal/input"
)

// indexQueryFlags makes cmd read its patterns and call answer, which says whether any occurs.
func (a *app) indexQueryFlags(cmd *cobra.Command, answer func(q *index.Query, path string, patterns []string) (bool, error)) {
	q := &index.Query{Input: a.inputFlags(cmd), Out: a.out}
	listFlags(cmd, q.Input)
	lists := cmd.Flags().StringArrayP("file", "f", nil, "take patterns from `LIST`, one a line")
	cmd.Flags().BoolVar(&q.BothStrands, "both-strands", false, "look for each pattern's reverse complement too")
	cmd.Flags().BoolVar(&q.JSON, "json", false, "print JSON Lines")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		patterns, err := a.indexPatterns(q, args, *lists)
		if err != nil {
			return err
		}
		q.Listed, q.Terminal = len(*lists) > 0, a.terminal
		something, err := answer(q, args[0], patterns)
		if err != nil {
			return err
		}
		return found(something)
	}
}

func (a *app) indexPatterns(q *index.Query, args, lists []string) (patterns []string, err error) {
	switch {
	case len(args) == 2 && len(lists) == 0 && args[1] == "":
		return nil, usageError("empty pattern")
	case len(args) == 2 && len(lists) == 0:
		return args[1:], nil
	case len(args) != 1 || len(lists) == 0:
		return nil, usageError("want INDEX and then either one PATTERN or -f LIST")
	case args[0] == input.Stdin && slices.Contains(lists, input.Stdin):
		return nil, usageError("standard input cannot hold both the index and the list")
	}
	if patterns, err = q.ReadLists(lists); err == nil && len(patterns) == 0 {
		a.warn(errNoPatterns)
	}
	return patterns, err
}

func newIndexCountCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "count [flags] INDEX {PATTERN | -f LIST}",
		Short: "Count the occurrences of a string, overlapping ones included",
		Long: `Count the occurrences of a string, overlapping ones included. With -f, print a
line for each pattern: its count, a tab and the pattern.`,
		Example: `  strand index count genome.idx GATTACA
  strand index count books.idx -f phrases.txt --json`,
	}
	a.indexQueryFlags(cmd, (*index.Query).Count)
	return cmd
}

func newIndexLocateCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "locate [flags] INDEX {PATTERN | -f LIST}",
		Short: "Print where a string occurs",
		Long: `Print FILE:LINE:COLUMN:TEXT for each occurrence of a string, overlapping ones
included, in the order of the files. TEXT is the line, cut to 80 bytes on either
side of the occurrence. Columns count bytes from 1. For what was indexed with
--fasta, print FILE:RECORD:POSITION:MATCH.`,
		Example: `  strand index locate books.idx 'to be'
  strand index locate genome.idx -f primers.txt --both-strands`,
	}
	colored := a.colorFlag(cmd)
	a.indexQueryFlags(cmd, func(q *index.Query, path string, patterns []string) (bool, error) {
		q.Colored = colored()
		return q.Locate(path, patterns)
	})
	return cmd
}
