package cli

import (
	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/multi"
)

func init() { register(newCompileCommand) }

func newCompileCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compile [flags] -f LIST -o FILE",
		Short: "Save a matcher for find and replace",
		Long: `Compile saves patterns and the way they match in one checked file, which gives
the same answers on every machine. Use it with --matcher, from Go or on Beam.`,
		Example: `  strand compile -iw -f blocklist.txt -o blocklist.strand
  strand find --matcher blocklist.strand comments.txt`,
		Args: wantArgs(0, 0, "lists after -f and no other arguments"),
	}
	p := a.patternFlags(cmd, "a `LIST` of patterns, one a line; may be repeated", "match every occurrence of every pattern")
	output := cmd.Flags().StringP("output", "o", "", "the `FILE` to write")
	first := cmd.Flags().Bool("first", false, "of matches that start together, take the one listed first, not the longest")
	asJSON := cmd.Flags().Bool("json", false, "print a line of JSON: the file, its patterns and its bytes")
	exclusive(cmd, "first", "overlapping")
	refuseWithRegexps(cmd, "overlapping") // a set does not hold it: find and replace take it beside --matcher
	cmd.RunE = func(*cobra.Command, []string) error {
		if !p.given() {
			return errNotGiven
		}
		if err := checkOutput(*output, p.sources.Paths()); err != nil {
			return err
		}
		entries, err := p.sources.Patterns(*p.input, refuseEmpty)
		if err != nil {
			return err
		}
		if len(entries.Listed) == 0 {
			a.warn(errNoPatterns)
		}
		opts := p.options()
		if *first {
			opts.Kind, opts.Longest = multi.LeftmostFirst, false
		}
		set, err := matcher.NewToSave(entries.Listed, opts)
		if err != nil {
			return entries.Locate(err)
		}
		size, err := a.save(*output, set.Engine.WriteTo)
		if err == nil && *asJSON {
			a.print(a.object().String("file", *output).Int("patterns", len(entries.Listed)).Int64("bytes", size).End())
		}
		return err
	}
	return cmd
}
