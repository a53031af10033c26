package cli

import (
	"errors"
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/grep"
	"github.com/strand/strand/cmd/strand/internal/walk"
	"github.com/strand/strand/edit"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/patterns"
	"github.com/strand/strand/multi"
)

func init() { register(newFindCommand) }

// find holds the flags of the find command.
type find struct {
	*patternFlags
	search    grep.Search
	walk      walk.Options
	algorithm *string
	edits     int
	context   int
	color     func() bool

	quiet, count, onlyMatching, tally bool
	listing                           grep.Report // of -l or -L, whichever came last
}

func newFindCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "find [flags] PATTERN [FILE...]",
		Short: "Print the lines that hold any of the patterns",
		Long: `Find prints the lines that hold any of the patterns, with the flags and output of
grep -F. Patterns are plain text. With -e, -f or --matcher, every argument is a file.`,
		Example: `  strand find -n timeout server.log
  strand find -iw -f keywords.txt -r --include '*.go' .
  strand find --json -f secrets.txt logs.gz
  strand find --tally -f names.txt novel.txt
  strand find --errors 2 Shakespeare letters.txt`,
	}
	f := &find{patternFlags: a.patternFlags(cmd,
		"a `LIST` of patterns, one a line; may be repeated", "report matches that overlap too (with -o, --json or --tally)")}
	f.matcherFlag(cmd)
	maxLineFlag(cmd, f.input)
	f.color = a.colorFlag(cmd)
	f.selectionFlags(cmd)
	f.outputFlags(cmd)
	f.fileFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error { return f.run(a, args) }
	return cmd
}

func (f *find) selectionFlags(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.search
	flags.BoolP("fixed-strings", "F", false, "does nothing: patterns are always plain text")
	flags.BoolVarP(&s.WholeLines, "line-regexp", "x", false, "match only whole lines")
	flags.BoolVarP(&s.Invert, "invert-match", "v", false, "select the lines without a match")
	s.MaxCount = grep.NoLimit
	flags.FuncP("max-count", "m", "leave a file after `N` selected lines", func(text string) error {
		n, err := strconv.Atoi(text)
		s.MaxCount = max(n, grep.NoLimit)
		return errors.Unwrap(err)
	})
	countFlag(cmd, &f.edits, "errors", "", "match within `K` insertions, deletions or substitutions")
	f.algorithm = choiceFlag(cmd, "algorithm", "", "use a textbook searcher", grep.Algorithms()...)
	for _, other := range []string{"matcher", "ignore-case", "errors"} {
		exclusive(cmd, "algorithm", other)
	}
	exclusive(cmd, "errors", "matcher")
	exclusive(cmd, "errors", "overlapping")
}

func (f *find) outputFlags(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.search
	flags.Bool("help", false, "help for find") // -h is grep's
	flags.BoolVarP(&f.count, "count", "c", false, "print the number of selected lines")
	flags.BoolVarP(&f.onlyMatching, "only-matching", "o", false, "print each match instead of its line")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print nothing, and stop at the first selected line")
	flags.BoolVarP(&s.LineNumbers, "line-number", "n", false, "print line numbers")
	flags.BoolVarP(&s.ByteOffsets, "byte-offset", "b", false, "print byte offsets")
	flags.BoolVarP(&s.NullAfterName, "null", "Z", false, "end each file's name with a zero byte, as xargs -0 wants")
	flags.BoolVar(&s.JSON, "json", false, "print a line of JSON for each match: file, line, byte span and pattern")
	flags.BoolVar(&f.tally, "tally", false, "print the number of matches of each pattern that has any")
	setFlag(cmd, &f.listing, grep.FilesWith, "files-with-matches", "l", "print the names of files with a selected line")
	setFlag(cmd, &f.listing, grep.FilesWithout, "files-without-match", "L", "print the names of the other files")
	setFlag(cmd, &s.Names, grep.NamesAlways, "with-filename", "H", "print the file's name on each line")
	setFlag(cmd, &s.Names, grep.NamesNever, "no-filename", "h", "never print the file's name")
	countFlag(cmd, &s.After, "after-context", "A", "print `N` lines after each selected line")
	countFlag(cmd, &s.Before, "before-context", "B", "print `N` lines before each selected line")
	countFlag(cmd, &f.context, "context", "C", "print `N` lines on both sides")
	for _, other := range []string{"after-context", "before-context", "context"} {
		exclusive(cmd, "json", other)
	}
	for _, other := range []string{"invert-match", "count", "files-with-matches", "files-without-match"} {
		exclusive(cmd, "tally", other)
	}
}

func (f *find) fileFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVarP(&f.search.Text, "text", "a", false, "print the lines of binary files too")
	walkFlags(cmd, &f.walk)
}

func (f *find) run(a *app, paths []string) error {
	if !f.given() {
		if len(paths) == 0 {
			return usageError("no pattern given")
		}
		f.sources, paths = []patternSource{{text: paths[0]}}, paths[1:]
	}
	if f.walk.Folders != walk.Recurse {
		paths = orStdin(paths)
	}
	if err := f.checkStdin(paths); err != nil {
		return err
	}
	if err := f.chooseEngine(); err != nil {
		return err
	}
	f.chooseOutput(a, len(paths))
	s := &f.search
	if len(s.Patterns.Listed) == 0 && !f.input.Raw {
		a.warn(errNoPatterns)
	}
	if f.hopeless() && s.Report != grep.FilesWithout {
		return errNotFound
	}
	selected, err := s.Run(f.walk.All(paths))
	if err != nil {
		return err
	}
	if selected && f.quiet {
		a.failed = false // as in grep, -q asks only whether there is a match
	}
	return found(selected)
}

// hopeless reports whether grep would give up without reading or counting.
func (f *find) hopeless() bool {
	s := &f.search
	listed := s.Patterns.Listed
	matchesAll := len(listed) > 0 && len(s.Patterns.Spellings) == 0 && !s.WholeLines && !s.WholeWords
	return s.MaxCount == 0 || f.input.Raw && (len(listed) == 0 && !s.Invert || matchesAll && s.Invert)
}

func (f *find) chooseEngine() error {
	s := &f.search
	s.Input, s.WholeWords = *f.input, f.wholeWords
	if f.matcher != "" {
		set, err := f.load(func(opts *multi.Options) {
			if f.adjust(opts); s.WholeLines && opts.Kind == multi.LeftmostFirst {
				opts.Kind = multi.LeftmostLongest
			}
		})
		if err != nil {
			return err
		}
		if err := set.CheckOneLine(); err != nil {
			return fileError(input.Name(f.matcher), err)
		}
		s.Patterns, s.Engine = set.List, set
		return nil
	}
	listed, err := f.entries(f.refuseShort)
	if err != nil {
		return err
	}
	s.Patterns = patterns.NewList(listed, s.Input)
	switch {
	case *f.algorithm != "":
		s.Engine, err = grep.NewClassic(*f.algorithm, s.Patterns, f.options())
	case f.edits > 0 && f.ignoreCase:
		s.Engine, err = grep.NewNear(s, edit.Options{Limit: f.edits, Fold: edit.FoldUnicode})
	case f.edits > 0:
		s.Engine, err = grep.NewNear(s, edit.Options{Limit: f.edits})
	default:
		s.Engine, err = s.Patterns.Compile(f.options())
	}
	return err
}

func (f *find) refuseShort(pattern string) error {
	if f.edits > 0 && utf8.RuneCountInString(f.input.Compose(pattern)) <= f.edits {
		return fmt.Errorf("%q is too short for --errors %d: it would match everywhere", pattern, f.edits)
	}
	return nil
}

func (f *find) chooseOutput(a *app, paths int) {
	s := &f.search
	switch {
	case f.quiet:
		s.Report = grep.Nothing
	case f.listing != grep.Lines:
		s.Report = f.listing
	case f.count:
		s.Report = grep.Counts
	case f.tally:
		s.Report = grep.Tally
	case f.onlyMatching || s.JSON:
		s.Report = grep.Matches
	}
	for _, side := range []*int{&s.Before, &s.After} {
		if *side == grep.NoLimit {
			*side = f.context
		}
	}
	if s.Names == grep.NamesInFolders && paths > 1 {
		s.Names = grep.NamesAlways
	}
	s.Text = s.Text || f.input.Raw
	s.Color = f.color()
	s.Out, s.DisplayName, s.Fail = a.out, a.displayName, a.fail
	s.Note = func(err error) { a.report("", err, false) }
	s.OutFile = outputFile()
}
