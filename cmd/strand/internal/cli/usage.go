package cli

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// A usageError is a mistake in the command line. Its report points to --help.
type usageError string

func (e usageError) Error() string { return string(e) }

// completing is set if a shell is asking for completions. Other runs start sooner without what serves only those.
var completing = len(os.Args) > 1 && strings.HasPrefix(os.Args[1], cobra.ShellCompRequestCmd)

// exclusive refuses any two of the flags together, in plainer words than cobra's.
func exclusive(cmd *cobra.Command, names ...string) {
	if completing {
		cmd.MarkFlagsMutuallyExclusive(names...)
	}
	earlier := cmd.PreRunE
	cmd.PreRunE = func(cmd *cobra.Command, args []string) error {
		given := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !cmd.Flags().Changed(name) })
		switch {
		case len(given) > 1:
			return usageError(fmt.Sprintf("--%s and --%s cannot be used together", given[0], given[1]))
		case earlier != nil:
			return earlier(cmd, args)
		}
		return nil
	}
}

// wantArgs accepts from least to most arguments, and otherwise says what it wants.
func wantArgs(least, most int, what string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return usageError(fmt.Sprintf("want %s, but got %d", what, len(args)))
		}
		return nil
	}
}

// refuseUnknownTopics makes a wrong word after help or completion an error.
// Cobra would print its help and succeed, and a shell would source that.
func refuseUnknownTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Args = func(_ *cobra.Command, args []string) error {
				_, _, err := root.Find(args)
				return err
			}
		case "completion":
			cmd.RunE = func(*cobra.Command, []string) error { return usageError("say bash, fish, powershell or zsh") }
		}
	}
}
