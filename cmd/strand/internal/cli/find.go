package cli

import (
	"fmt"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/grep"
	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/cmd/strand/internal/walk"
	"github.com/strand/strand/internal/input"
)

func init() { register(newFindCommand) }

// find holds the flags of the find command, which findflags.go defines.
type find struct {
	*patternFlags
	search    grep.Search
	walk      walk.Options
	algorithm *string
	edits     int
	context   int
	color     func() bool

	smartCase, nullData, keepCR, noMessages, choseBinary, version bool
	basic                                                         bool
	quiet, count, countMatches, onlyMatching, tally               bool
	listing                                                       grep.Report // of -l or -L, whichever came last
}

func newFindCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "find [flags] PATTERN [FILE...]",
		Short: "Print the lines that hold any of the patterns",
		Long: `Find prints the lines that hold any of the patterns, with the flags and output of
grep -F. Patterns are plain text, or with -E or -P regular expressions. With -e, -f
or --matcher, every argument is a file.`,
		Example: `  strand find -n timeout server.log
  strand find -iw -f keywords.txt -r --gitignore -g '*.go'
  strand find -Ev -f known.rules server.log
  strand find --json -f secrets.txt logs.gz
  strand find --tally -f names.txt novel.txt
  strand find --errors 2 Shakespeare letters.txt
  strand find --fasta --both-strands GAATTC genome.fa`,
	}
	f := &find{}
	f.defineFlags(a, cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error { return f.run(a, args) }
	return cmd
}

func (f *find) run(a *app, paths []string) error {
	s := &f.search
	switch {
	case f.version:
		a.printf("strand version %s\n", versionString())
		return nil
	case f.basic:
		return usageError(`basic regular expressions (-G) are not read: use -E, and write ( ) { } | + ? for \( \) \{ \} \| \+ \?`)
	case s.BothStrands && !s.Records:
		return usageError("--both-strands needs --fasta")
	case s.Columns && s.Records:
		return usageError("--fasta and --column cannot be used together")
	case f.given():
	case len(paths) == 0:
		return usageError("no pattern given")
	default:
		f.sources, paths = matcher.Sources{{Text: paths[0]}}, paths[1:]
	}
	if f.walk.Folders != walk.Recurse {
		paths = orStdin(paths)
	}
	if err := f.checkStdin(paths); err != nil {
		return err
	}
	f.chooseInput()
	f.chooseOutput(a, len(paths))
	if err := f.chooseEngine(); err != nil {
		return err
	}
	if len(s.Patterns.Listed) == 0 && !f.input.Raw {
		a.warn(errNoPatterns)
	}
	if s.Hopeless() {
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

func (f *find) chooseEngine() error {
	s := &f.search
	s.WholeWords = f.wholeWords || f.loose.WholeWords
	if f.matcher != "" {
		set, err := f.load(func(opts *matcher.Options) {
			f.adjust(opts)
			s.Adjust(opts)
		})
		if err != nil {
			return err
		}
		if err := s.Use(set); err != nil {
			return fileError(input.Name(f.matcher), err)
		}
		return nil
	}
	entries, err := f.sources.Patterns(*f.input, f.refuseShort)
	if err != nil {
		return err
	}
	f.ignoreCase = f.ignoreCase || f.smartCase && !matcher.HasUpperCase(entries.Listed, f.syntax())
	return entries.Locate(s.Compile(entries.Listed, grep.Method{Options: f.options(), Edits: f.edits, Algorithm: *f.algorithm}))
}

func (f *find) refuseShort(pattern string) error {
	if f.edits > 0 && utf8.RuneCountInString(f.input.Compose(pattern)) <= f.edits {
		return fmt.Errorf("%q is too short for --errors %d: it would match everywhere", pattern, f.edits)
	}
	return nil
}

func (f *find) chooseInput() {
	s := &f.search
	s.Input = *f.input
	s.Input.NULEnds, s.Input.KeepCR = f.nullData, f.keepCR // of the texts, and not of the lists
	if f.noMessages {
		s.Input.Warn = nil
	}
	if f.input.Raw && !f.choseBinary {
		s.Binary = grep.BinaryAsText
	}
}

func (f *find) chooseOutput(a *app, paths int) {
	s := &f.search
	switch {
	case f.quiet:
		s.Report = grep.Nothing
	case f.listing != grep.Lines:
		s.Report = f.listing
	case f.countMatches && !s.Invert:
		s.Report = grep.MatchCounts
	case f.count || f.countMatches:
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
	if s.Names == grep.NamesInFolders && (paths > 1 || s.LinePerMatch) {
		s.Names = grep.NamesAlways
	}
	s.Columns = s.Columns || s.LinePerMatch
	s.LineNumbers = s.LineNumbers || s.Columns
	s.Color = f.color()
	s.Out, s.OutFile, s.DisplayName, s.Fail = a.out, outputFile(), a.displayName, a.fail
	if f.noMessages {
		s.Fail = func(error) { a.failed = true } // the search calls one listener at a time
	}
	s.Note = func(err error) { a.report("", err, false) }
}
