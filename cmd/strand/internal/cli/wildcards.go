package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/walk"
)

// expandWildcards has cmd and the commands under it expand the wildcards in their
// file arguments, for a system whose shells do not.
func expandWildcards(cmd *cobra.Command) {
	for _, sub := range cmd.Commands() {
		expandWildcards(sub)
	}
	check, run := cmd.Args, cmd.RunE
	expanded := func(args []string) []string {
		from, to := fileArguments(cmd, len(args))
		return slices.Concat(args[:from], walk.ExpandWildcards(args[from:to]), args[to:])
	}
	if check != nil {
		cmd.Args = func(cmd *cobra.Command, args []string) error { return check(cmd, expanded(args)) }
	}
	if run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error { return run(cmd, expanded(args)) }
	}
}

// fileArguments returns the range of n arguments that name files. The others are
// patterns or texts, in which a * is meant.
func fileArguments(cmd *cobra.Command, n int) (from, to int) {
	given := cmd.Flags().Changed
	switch {
	case strings.Contains(cmd.Use, " PATTERN [FILE") && !given("regexp") && !given("file") && !given("matcher"):
		return min(1, n), n
	case strings.Contains(cmd.Use, "FILE..."), cmd.Name() == "common", given("files"):
		return 0, n
	}
	return 0, 0
}
