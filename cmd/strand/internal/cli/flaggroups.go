package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// A flagGroup is a heading in a command's help.
type flagGroup struct {
	title string
	flags string // their names, with spaces between
}

// groupFlags has the help of cmd list its flags under headings. The first group
// takes the flags that no other names, in the order of their definition.
func groupFlags(cmd *cobra.Command, groups ...flagGroup) {
	cmd.SetUsageFunc(func(cmd *cobra.Command) error {
		var unnamed []string
		cmd.Flags().SortFlags = false
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if !slices.ContainsFunc(groups, func(g flagGroup) bool { return slices.Contains(strings.Fields(g.flags), flag.Name) }) {
				unnamed = append(unnamed, flag.Name)
			}
		})
		cmd.Printf("Usage:\n  %s\n\nExamples:\n%s\n", cmd.UseLine(), cmd.Example)
		for _, group := range groups {
			set := pflag.NewFlagSet(group.title, pflag.ContinueOnError)
			set.SortFlags = false
			for _, name := range append(strings.Fields(group.flags), unnamed...) {
				set.AddFlag(cmd.Flags().Lookup(name))
			}
			cmd.Printf("\n%s:\n%s", group.title, set.FlagUsages())
			unnamed = nil
		}
		return nil
	})
}
