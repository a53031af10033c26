package cli

import (
	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/passages"
	"github.com/strand/strand/internal/input"
)

func init() {
	register(newRepeatsCommand)
	register(newCommonCommand)
}

const passageHelp = `

Without --min-length, only the longest is printed. With it, all that are at least
that long are, longest first, each with its places as FILE:LINE:COLUMN. A passage
is left out if it is always part of the same longer one. Passages start and end
at whole characters, and match across CRLF and LF and across composed and
decomposed accents, unless --raw is given.`

func newRepeatsCommand(a *app) *cobra.Command {
	return a.passageFlags(false, &cobra.Command{
		Use:   "repeats [flags] [FILE...]",
		Short: "Print passages that occur more than once",
		Long:  "Print passages that occur more than once, in one file or across several." + passageHelp,
		Example: `  strand repeats thesis.txt
  strand repeats --min-length 200 --limit 10 src/*.go`,
	})
}

func newCommonCommand(a *app) *cobra.Command {
	return a.passageFlags(true, &cobra.Command{
		Use:   "common [flags] FILE FILE",
		Short: "Print passages that two files share",
		Long:  "Print passages that occur in both files." + passageHelp,
		Example: `  strand common essay.txt source.txt
  strand common --min-length 60 --json essay.txt source.txt`,
		Args: wantArgs(2, 2, "two files"),
	})
}

func (a *app) passageFlags(shared bool, cmd *cobra.Command) *cobra.Command {
	s := &passages.Search{Out: a.out, DisplayName: a.displayName}
	s.Shared = shared
	reader, colored := a.documentFlags(cmd), a.colorFlag(cmd)
	cmd.Flags().IntVar(&s.MinLength, "min-length", 0, "print every passage of at least `N` bytes")
	cmd.Flags().IntVar(&s.Limit, "limit", 0, "print only the `N` longest passages")
	cmd.Flags().BoolVar(&s.JSON, "json", false, "print JSON Lines")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		switch flags := cmd.Flags(); {
		case flags.Changed("min-length") && s.MinLength < 1:
			return usageError("--min-length must be at least 1")
		case flags.Changed("limit") && s.Limit < 1:
			return usageError("--limit must be at least 1")
		case shared && args[0] == input.Stdin && args[1] == input.Stdin:
			return usageError("only one of the files can be standard input")
		}
		s.Color = colored()
		return foundUnless(s.Run(reader, orStdin(args)))
	}
	return cmd
}
