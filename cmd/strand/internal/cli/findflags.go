package cli

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/strand/strand/cmd/strand/internal/grep"
	"github.com/strand/strand/cmd/strand/internal/walk"
)

func (f *find) defineFlags(a *app, cmd *cobra.Command) {
	cmd.Flags().SetNormalizeFunc(grepSynonyms)
	cmd.Annotations = map[string]string{numberFlag: "context"}
	f.patternFlags = a.patternFlags(cmd,
		"a `LIST` of patterns, one a line; may be repeated", "report matches that overlap too (with -o, --json or --tally)")
	f.matchFlags(cmd)
	f.reportFlags(cmd)
	f.prefixFlags(cmd)
	f.contextFlags(cmd)
	f.fileFlags(cmd)
	f.readFlags(cmd)
	f.otherFlags(cmd)
	f.color = a.colorFlag(cmd)

	refuse := func(name string, others ...string) {
		for _, other := range others {
			exclusive(cmd, name, other)
		}
	}
	refuse("algorithm", "matcher", "ignore-case", "smart-case", "errors")
	refuse("algorithm", looseFlags...)
	refuse("errors", "matcher", "overlapping")
	refuse("errors", looseFlags...)
	refuseWithRegexps(cmd, "fixed-strings", "errors", "algorithm")
	refuse("smart-case", "matcher")
	refuse("json", "after-context", "before-context", "context")
	refuse("tally", "invert-match", "count", "count-matches", "files-with-matches", "files-without-match")
	refuse("fasta", "after-context", "before-context", "context", "line-number", "byte-offset", "vimgrep", "null-data")

	groupFlags(cmd,
		flagGroup{title: "Patterns and matching"},
		flagGroup{title: "What to print", flags: "only-matching count count-matches tally files-with-matches files-without-match quiet json max-count color"},
		flagGroup{title: "Before each line", flags: "with-filename no-filename label null line-number column vimgrep byte-offset initial-tab"},
		flagGroup{title: "Context", flags: "after-context before-context context group-separator no-group-separator"},
		flagGroup{title: "Which files", flags: "recursive dereference-recursive gitignore glob include exclude exclude-from exclude-dir directories devices"},
		flagGroup{title: "How to read them", flags: "text skip-binary binary-files encoding raw binary null-data max-line fasta both-strands"},
		flagGroup{title: "Other", flags: "no-messages line-buffered threads version help"})
}

// grepSynonyms gives the usual name of a flag that has two.
func grepSynonyms(_ *pflag.FlagSet, name string) pflag.NormalizedName {
	switch name {
	case "colour":
		return "color"
	case "silent":
		return "quiet"
	}
	return pflag.NormalizedName(name)
}

func (f *find) matchFlags(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.search
	f.matcherFlag(cmd)
	flags.BoolP("fixed-strings", "F", false, "does nothing: patterns are plain text unless -E or -P is given")
	flags.BoolVarP(&f.basic, "basic-regexp", "G", false, "is refused, with what to use instead")
	flags.Lookup("basic-regexp").Hidden = true
	switchFlag(cmd, "no-ignore-case", "", "undo an earlier -i or -S", func() { f.ignoreCase, f.smartCase = false, false })
	switchFlag(cmd, "smart-case", "S", "ignore case, unless a pattern has a capital", func() { f.ignoreCase, f.smartCase = false, true })
	flags.BoolVarP(&s.WholeLines, "line-regexp", "x", false, "match only whole lines")
	flags.BoolVarP(&s.Invert, "invert-match", "v", false, "select the lines without a match")
	countFlag(cmd, &f.edits, "errors", "", "match within `K` insertions, deletions or substitutions")
	f.algorithm = choiceFlag(cmd, "algorithm", "", "use a textbook searcher", grep.Algorithms()...)
}

func (f *find) reportFlags(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.search
	flags.BoolVarP(&f.onlyMatching, "only-matching", "o", false, "print each match instead of its line")
	flags.BoolVarP(&f.count, "count", "c", false, "print the number of selected lines")
	flags.BoolVar(&f.countMatches, "count-matches", false, "print the number of matches")
	flags.BoolVar(&f.tally, "tally", false, "print the number of matches of each pattern that has any")
	setFlag(cmd, &f.listing, grep.FilesWith, "files-with-matches", "l", "print the names of files with a selected line")
	setFlag(cmd, &f.listing, grep.FilesWithout, "files-without-match", "L", "print the names of the other files")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print nothing, and stop at the first selected line; also --silent")
	flags.BoolVar(&s.JSON, "json", false, "print a line of JSON for each match: file, line, byte span and pattern")
	s.MaxCount = grep.NoLimit
	flags.FuncP("max-count", "m", "leave a file after `N` selected lines", func(text string) error {
		n, err := strconv.Atoi(text)
		s.MaxCount = max(n, grep.NoLimit)
		return errors.Unwrap(err)
	})
}

func (f *find) prefixFlags(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.search
	setFlag(cmd, &s.Names, grep.NamesAlways, "with-filename", "H", "print the file's name")
	setFlag(cmd, &s.Names, grep.NamesNever, "no-filename", "h", "never print the file's name")
	textFlag(cmd, &s.Label, "label", "call standard input `NAME`")
	flags.BoolVarP(&s.NullAfterName, "null", "Z", false, "end each file's name with a zero byte, as xargs -0 wants")
	flags.BoolVarP(&s.LineNumbers, "line-number", "n", false, "print the line's number")
	bareColumnFlag(cmd, &s.Columns)
	flags.BoolVar(&s.LinePerMatch, "vimgrep", false, "print FILE:LINE:COLUMN:TEXT for every match, as editors read it")
	flags.BoolVarP(&s.ByteOffsets, "byte-offset", "b", false, "print the byte offset")
	flags.BoolVarP(&s.AlignTabs, "initial-tab", "T", false, "line up the text at a tab stop")
}

func (f *find) contextFlags(cmd *cobra.Command) {
	s := &f.search
	countFlag(cmd, &s.After, "after-context", "A", "print `N` lines after each selected line")
	countFlag(cmd, &s.Before, "before-context", "B", "print `N` lines before each selected line")
	countFlag(cmd, &f.context, "context", "C", "print `N` lines on both sides; also -N")
	s.GroupSeparator = new("--")
	textFlag(cmd, &s.GroupSeparator, "group-separator", "print `TEXT` between groups of lines, instead of --")
	setFlag(cmd, &s.GroupSeparator, nil, "no-group-separator", "", "print nothing between them")
}

func (f *find) fileFlags(cmd *cobra.Command) {
	walkFlags(cmd, &f.walk)
	wordFlag(cmd, "directories", "d", "the `ACTION` for a folder", func(action walk.FolderAction) { f.walk.Folders = action },
		map[string]walk.FolderAction{"read": walk.ReadFolders, "recurse": walk.Recurse, "skip": walk.SkipFolders})
	wordFlag(cmd, "devices", "D", "the `ACTION` for a device, pipe or socket", func(action walk.DeviceAction) { f.walk.Devices = action },
		map[string]walk.DeviceAction{"read": walk.ReadDevices, "skip": walk.SkipDevices})
}

func (f *find) readFlags(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.search
	choose := func(binary grep.Binary) { s.Binary, f.choseBinary = binary, true }
	switchFlag(cmd, "text", "a", "print the lines of binary files too", func() { choose(grep.BinaryAsText) })
	switchFlag(cmd, "skip-binary", "I", "take binary files to have no match", func() { choose(grep.SkipBinary) })
	wordFlag(cmd, "binary-files", "", "the `TYPE` to take binary files for", choose,
		map[string]grep.Binary{"binary": grep.NoteBinary, "text": grep.BinaryAsText, "without-match": grep.SkipBinary})
	flags.BoolVarP(&f.keepCR, "binary", "U", false, "keep the CR of a CRLF as part of its line")
	flags.BoolVarP(&f.nullData, "null-data", "z", false, "lines end in a zero byte, not a newline")
	maxLineFlag(cmd, f.input)
	flags.BoolVar(&s.Records, "fasta", false, "search the sequences of FASTA or FASTQ records, and print RECORD:POSITION:MATCH")
	flags.BoolVar(&s.BothStrands, "both-strands", false, "with --fasta, search the reverse complements too")
}

func (f *find) otherFlags(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.search
	flags.BoolVarP(&f.noMessages, "no-messages", "s", false, "say nothing of files that cannot be read, or may be misread")
	flags.BoolVar(&s.LineBuffered, "line-buffered", false, "write each line at once, instead of within 10 ms")
	countFlag(cmd, &s.Cores, "threads", "j", "search on `N` cores, instead of all")
	s.Cores = 0
	flags.BoolVarP(&f.version, "version", "V", false, "print the version")
	flags.Bool("help", false, "help for find") // -h is grep's
}

// textFlag defines a flag whose text may be empty, and points *place at it.
func textFlag(cmd *cobra.Command, place **string, name, usage string) {
	cmd.Flags().Func(name, usage, func(text string) error {
		*place = &text
		return nil
	})
}

// wordFlag defines a flag that takes one of a few words, and calls set with its
// meaning where it stands, so that a later flag can overrule it.
func wordFlag[T comparable](cmd *cobra.Command, name, short, usage string, set func(T), meanings map[string]T) {
	words := &choice{allowed: slices.Sorted(maps.Keys(meanings))}
	cmd.Flags().FuncP(name, short, usage+": "+strings.Join(words.allowed, ", "), func(word string) error {
		set(meanings[word])
		return words.Set(word)
	})
	complete(cmd, name, words.allowed...)
}
