package cli

import (
	"fmt"
	"os"
	"slices"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/diff"
	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/cmd/strand/internal/rewrite"
	"github.com/strand/strand/cmd/strand/internal/walk"
	"github.com/strand/strand/internal/input"
)

func init() { register(newReplaceCommand) }

// replace holds the flags of the replace command, and what they come to.
type replace struct {
	*app
	*patternFlags
	text, mask       string
	hasText, hasMask bool
	inPlace, diff    bool
	color            func() bool
	job              rewrite.Job
}

func newReplaceCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replace [flags] -f PAIRS [FILE...]",
		Short: "Replace or redact many patterns in one pass",
		Long: `Replace makes all replacements in one pass, so it can swap two words. Each line of
PAIRS is old<TAB>new; with --with or --mask, each line is one pattern. Patterns and
replacements are plain text. With -E or -P, patterns are regular expressions that see
a line at a time, and $1 or ${name} in a replacement is a group. A file keeps its
encoding, its line ends and every byte that is not replaced. The exit status is 1 if
nothing was replaced.

--in-place and --diff leave binary files alone, and -r also .git and what git ignores.`,
		Example: `  strand replace -w -f pairs.tsv --in-place *.md
  strand replace -r -e oldName --with newName --diff
  strand replace -r -e oldName --with newName --in-place src
  strand replace -f secrets.txt --with '[removed]' server.log
  strand replace -iw -f names.txt --mask interview.txt
  strand replace -P -e '(\d+)/(\d+)/(\d{4})' --with '$3-$1-$2' dates.csv
  strand replace -e colour --with color notes.txt`,
	}
	r := &replace{app: a, patternFlags: a.patternFlags(cmd,
		"a `LIST` of pairs or patterns, one a line; may be repeated", "with --with, replace matches that overlap as one")}
	r.matcherFlag(cmd)
	flags := cmd.Flags()
	flags.Lookup("regexp").Usage = "a pair or, with --with or --mask, a `PATTERN`; may be repeated"
	flags.StringVar(&r.text, "with", "", "replace every match by `TEXT`")
	flags.StringVar(&r.mask, "mask", "", "replace each character of every match, also of overlapping ones, by `CHAR`, given as --mask=#")
	flags.Lookup("mask").NoOptDefVal = "*"
	flags.BoolVar(&r.inPlace, "in-place", false, "replace each file that has a match, atomically, instead of printing it")
	flags.BoolVar(&r.job.JSON, "json", false, "with --in-place, print a line of JSON for each file: its name and its replacements")
	flags.BoolVar(&r.diff, "diff", false, "change nothing, and print a unified diff that git apply takes")
	r.color, r.job.Walk.GitIgnore = a.colorFlag(cmd), true
	walkFlags(cmd, &r.job.Walk)
	exclusive(cmd, "with", "mask")
	exclusive(cmd, "diff", "json")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		r.hasText, r.hasMask = flags.Changed("with"), flags.Changed("mask")
		if r.job.Walk.Folders != walk.Recurse {
			args = orStdin(args)
		}
		return r.run(args)
	}
	return cmd
}

func (r *replace) run(paths []string) error {
	switch pairs := !r.hasText && !r.hasMask; {
	case !r.given():
		return errNotGiven
	case pairs && r.matcher != "":
		return usageError("--matcher needs --with or --mask: a saved matcher holds no replacements")
	case pairs && r.overlapping:
		return usageError("--overlapping needs --with or --mask")
	case r.hasMask && len(paths) > 0 && isStrayMask(paths[0]):
		return usageError(fmt.Sprintf("there is no file %q: to mask with it, write --mask=%[1]s", paths[0]))
	case r.inPlace && !r.diff && slices.Contains(paths, input.Stdin):
		return usageError("--in-place needs files, not standard input")
	case r.job.Walk.Folders == walk.Recurse && !r.inPlace && !r.diff:
		return usageError("-r needs --in-place, or --diff to see what that would do")
	case r.job.JSON && !r.inPlace:
		return usageError("--json needs --in-place, since standard output otherwise holds the text")
	}
	if err := r.checkStdin(paths); err != nil {
		return err
	}
	replacer, err := r.replacer()
	if err != nil {
		return err
	}
	return r.rewrite(replacer, paths)
}

func (r *replace) rewrite(replacer rewrite.Replacer, paths []string) error {
	j := &r.job
	j.Replacer, j.Input, j.Lists = replacer, *r.input, r.sources.Paths()
	j.Out, j.OutFile, j.Fail = r.out, outputFile(), r.fail
	if r.diff {
		j.Mode, j.Style = rewrite.Diff, diff.Style{Color: r.color(), Printable: r.terminal}
	} else if r.inPlace {
		j.Mode = rewrite.InPlace
	}
	total, err := j.Run(paths)
	if j.Mode == rewrite.InPlace && r.terminal && !j.JSON {
		r.printf("%s\n", total)
	}
	return foundUnless(total.Replacements > 0, err)
}

// isStrayMask reports whether arg is the CHAR of "--mask CHAR", which parses as a
// file. Going on would mask the other files with the wrong character.
func isStrayMask(arg string) bool {
	_, err := os.Lstat(arg)
	return err != nil && arg != input.Stdin && utf8.RuneCountInString(arg) == 1
}

// replacer returns the Replacer that the flags ask for.
func (r *replace) replacer() (rewrite.Replacer, error) {
	r.overlapping = r.overlapping || r.hasMask
	if r.matcher != "" {
		set, err := r.load(r.adjust)
		if err != nil {
			return nil, err
		}
		return r.replacerOf(set, nil)
	}
	entries, err := r.entries()
	if err != nil {
		return nil, err
	}
	set, err := matcher.New(entries.Listed, r.options())
	if err != nil {
		return nil, entries.Locate(err)
	}
	replacer, err := r.replacerOf(set, entries.With)
	return replacer, entries.Locate(err)
}

func (r *replace) entries() (*matcher.Entries, error) {
	if r.hasText || r.hasMask {
		return r.sources.Patterns(*r.input, refuseEmpty)
	}
	return r.sources.Pairs(*r.input)
}

func (r *replace) replacerOf(set *matcher.Set, table []string) (rewrite.Replacer, error) {
	if len(set.Listed) == 0 {
		r.warn(errNoPatterns)
	}
	return rewrite.NewReplacer(set, rewrite.With{Text: r.text, Mask: r.mask, HasMask: r.hasMask, Table: table})
}
