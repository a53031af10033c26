// Manual writes the manual pages and shell completions of the strand command.
//
// Usage:
//
//	go run ./cmd/strand/internal/manual FOLDER VERSION
package main

import (
	"cmp"
	"errors"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"

	"github.com/strand/strand/cmd/strand/internal/cli"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: manual FOLDER VERSION")
	}
	man, completions := filepath.Join(os.Args[1], "man", "man1"), filepath.Join(os.Args[1], "completions")
	root, pages := cli.Root(), cli.Root()
	toMarkdown(pages)
	err := errors.Join(os.MkdirAll(man, 0o777), os.MkdirAll(completions, 0o777),
		doc.GenManTree(pages, &doc.GenManHeader{Section: "1", Source: "strand " + os.Args[2], Manual: "Strand"}, man),
		root.GenBashCompletionFileV2(filepath.Join(completions, "strand.bash"), true),
		root.GenZshCompletionFile(filepath.Join(completions, "_strand")),
		root.GenFishCompletionFile(filepath.Join(completions, "strand.fish"), true),
		root.GenPowerShellCompletionFileWithDesc(filepath.Join(completions, "strand.ps1")))
	if err != nil {
		log.Fatal(err)
	}
}

// toMarkdown rewrites the help for cobra's generator, which takes it for Markdown,
// and would list the flags without the names of their arguments.
func toMarkdown(cmd *cobra.Command) {
	const width = 72
	cmd.InitDefaultHelpFlag()
	cmd.Long = strings.NewReplacer("<", `\<`, "*", `\*`, "_", `\_`).Replace(cmp.Or(cmd.Long, cmd.Short)) +
		"\n\n# OPTIONS\n```\n" + cmd.Flags().FlagUsagesWrapped(width) + "```"
	cmd.Flags().VisitAll(func(f *pflag.Flag) { f.Hidden = true })
	for _, sub := range cmd.Commands() {
		toMarkdown(sub)
	}
}
