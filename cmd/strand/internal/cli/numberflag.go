package cli

import (
	"strings"

	"github.com/spf13/cobra"
)

// numberFlag is the annotation of a command that takes -NUM. Its value names the
// flag that -NUM stands for.
const numberFlag = "number-flag"

// spellNumbers rewrites each -NUM in a command line, since pflag would take every
// digit for a flag. As in grep, the number may stand among letters: -n3i.
func spellNumbers(root *cobra.Command, args []string) []string {
	if len(args) == 0 {
		return args
	}
	cmd, _, err := root.Find(args[:1])
	if err != nil || cmd.Annotations[numberFlag] == "" {
		return args
	}
	var spelled []string
	isValue := false // of the flag before
	for i, arg := range args {
		switch {
		case isValue || len(arg) < 2 || arg[0] != '-':
			spelled, isValue = append(spelled, arg), false
		case arg == "--":
			return append(spelled, args[i:]...)
		case arg[1] == '-':
			flag := cmd.Flags().Lookup(arg[2:])
			spelled, isValue = append(spelled, arg), flag != nil && flag.NoOptDefVal == ""
		default:
			spelled, isValue = appendCluster(spelled, cmd, arg[1:])
		}
	}
	return spelled
}

// appendCluster appends a run of one-letter flags with its numbers spelled out,
// and reports whether the next argument is the value of its last flag.
func appendCluster(args []string, cmd *cobra.Command, cluster string) (_ []string, wantsValue bool) {
	for i := 0; i < len(cluster); i++ {
		if rest := strings.TrimLeft(cluster[i:], "0123456789"); len(rest) < len(cluster)-i {
			if i > 0 {
				args = append(args, "-"+cluster[:i])
			}
			args = append(args, "--"+cmd.Annotations[numberFlag]+"="+cluster[i:len(cluster)-len(rest)])
			cluster, i = rest, -1
		} else if flag := cmd.Flags().ShorthandLookup(cluster[i : i+1]); flag == nil || flag.NoOptDefVal == "" {
			return append(args, "-"+cluster), flag != nil && i == len(cluster)-1
		}
	}
	if cluster != "" {
		args = append(args, "-"+cluster)
	}
	return args, false
}
