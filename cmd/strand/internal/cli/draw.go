package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/draw"
	"github.com/strand/strand/internal/input"
)

func init() { register(newDrawCommand) }

func newDrawCommand(a *app) *cobra.Command {
	var names []string
	for _, kind := range draw.Kinds {
		names = append(names, kind.Name)
	}
	cmd := &cobra.Command{
		Use:   "draw [flags] " + strings.Join(names, "|") + " [WORD...]",
		Short: "Draw a trie, an automaton or a suffix tree with Graphviz",
		Long: `Draw prints a structure as Graphviz DOT. A trie, a ternary search trie and an
Aho-Corasick automaton are made of words; a Knuth-Morris-Pratt automaton and a
suffix tree are made of one text. Without a WORD or -f, it reads standard input.
A drawing is legible up to some tens of states, and is refused past 200.`,
		Example: `  strand draw aho-corasick he she his hers | dot -Tsvg > automaton.svg
  strand draw trie -f words.txt | dot -Tpng > trie.png
  strand draw suffix-tree banana`,
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return names, cobra.ShellCompDirectiveNoFileComp
		},
	}
	reading := a.inputFlags(cmd)
	listFlags(cmd, reading)
	path := cmd.Flags().StringP("file", "f", input.Stdin, "take the words, one a line, or the text from `FILE`")
	cmd.RunE = func(_ *cobra.Command, args []string) (err error) {
		if len(args) == 0 || !slices.Contains(names, args[0]) {
			return usageError("say what to draw: " + strings.Join(names, ", "))
		}
		kind, words := draw.Kinds[slices.Index(names, args[0])], args[1:]
		var dot string
		switch {
		case len(words) > 0 && cmd.Flags().Changed("file"):
			return usageError("give words or -f, not both")
		case len(words) == 0 || slices.Equal(words, []string{input.Stdin}):
			dot, err = kind.DrawFile(*path, *reading)
		case kind.OneText && len(words) > 1:
			return usageError(fmt.Sprintf("%s takes one text, but got %d; quote it if it has spaces", kind.Name, len(words)))
		default:
			dot, err = kind.Draw(words)
		}
		a.printf("%s", dot)
		return err
	}
	return cmd
}
