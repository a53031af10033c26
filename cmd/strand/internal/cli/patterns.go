package cli

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
)

// patternFlags holds what find, replace and compile share: where the patterns
// come from, and how they match.
type patternFlags struct {
	input       *input.Options
	sources     []patternSource // in the order given, which numbers the patterns
	matcher     string
	ignoreCase  bool
	wholeWords  bool
	overlapping bool
	loose       keyword.Options // what looseFlags ask for
}

// A patternSource is the argument of -e or -f.
type patternSource struct {
	text   string
	isFile bool
}

func (a *app) patternFlags(cmd *cobra.Command, fileUsage, overlappingUsage string) *patternFlags {
	p := &patternFlags{input: a.inputFlags(cmd)}
	listFlags(cmd, p.input)
	source := func(isFile bool) func(string) error {
		return func(text string) error {
			p.sources = append(p.sources, patternSource{text, isFile})
			return nil
		}
	}
	flags := cmd.Flags()
	flags.FuncP("regexp", "e", "a `PATTERN`, which is plain text; may be repeated", source(false))
	flags.FuncP("file", "f", fileUsage, source(true))
	flags.BoolVarP(&p.ignoreCase, "ignore-case", "i", false, "ignore case, in every script")
	flags.BoolVarP(&p.wholeWords, "word-regexp", "w", false, "match only whole words")
	flags.BoolVar(&p.loose.IgnoreCase, "full-case", false, "like -i, and ß equals ss")
	flags.BoolVar(&p.loose.IgnoreAccents, "ignore-accents", false, "ignore the accents of Latin, Greek and Cyrillic letters")
	flags.BoolVar(&p.loose.IgnoreWidth, "ignore-width", false, "equate full-width and half-width forms with the usual ones")
	flags.BoolVar(&p.loose.WholeWords, "whole-words", false, "like -w, but a word may end at any character of Chinese, Japanese or Thai")
	flags.Func("skip", "let these `CHARS` stand between those of a pattern; may be repeated", func(chars string) error {
		if p.loose.Skip += chars; !utf8.ValidString(chars) {
			return errors.New("not valid UTF-8")
		}
		return nil
	})
	flags.BoolVar(&p.overlapping, "overlapping", false, overlappingUsage)
	return p
}

// looseFlags are those that only package keyword can follow.
var looseFlags = []string{"full-case", "ignore-accents", "ignore-width", "whole-words", "skip"}

// matcherFlag lets a saved matcher stand in for the patterns.
func (p *patternFlags) matcherFlag(cmd *cobra.Command) {
	cmd.Flags().Func("matcher", "take patterns and options from a `FILE` that compile saved", func(path string) error {
		if p.matcher = path; path == "" {
			return errors.New("want a file name") // or find would take its first file for the pattern
		}
		return nil
	})
	exclusive(cmd, "matcher", "regexp")
	exclusive(cmd, "matcher", "file")
}

func (p *patternFlags) given() bool { return len(p.sources) > 0 || p.matcher != "" }

// adjust turns on the options that the flags ask for.
func (p *patternFlags) adjust(opts *matcher.Options) {
	if p.ignoreCase {
		opts.Fold = multi.FoldUnicode
	}
	if p.overlapping {
		opts.Kind = multi.Overlapping
	}
	opts.StrictWords = opts.StrictWords || p.wholeWords
	opts.Options = opts.Union(p.loose)
}

func (p *patternFlags) options() (opts matcher.Options) {
	opts.Input = *p.input
	p.adjust(&opts)
	return opts
}

// entries returns the lines of every -e and -f, unless check refuses one.
func (p *patternFlags) entries(check func(entry string) error) ([]string, error) {
	var all []string
	for _, source := range p.sources {
		entries := strings.Split(source.text, "\n")
		locate := func(_ int, err error) error { return usageError(err.Error()) }
		if source.isFile {
			list, err := input.ReadList(source.text, *p.input)
			if err != nil {
				return nil, err
			}
			entries, locate = list.Entries, list.ErrorAt
		}
		for i, entry := range entries {
			if err := check(entry); err != nil {
				return nil, locate(i, err)
			}
		}
		if all == nil {
			all = entries // a list can be large, and is usually the only one
		} else {
			all = append(all, entries...)
		}
	}
	return all, nil
}

// checkStdin refuses to read both a list and a text from standard input, where
// the text would be silently empty.
func (p *patternFlags) checkStdin(texts []string) error {
	switch {
	case !slices.Contains(texts, input.Stdin):
	case slices.Contains(p.lists(), input.Stdin):
		return usageError("standard input cannot hold both the list and the text")
	case p.matcher == input.Stdin:
		return usageError("standard input cannot hold both the matcher and the text")
	}
	return nil
}

// lists returns the paths given to -f.
func (p *patternFlags) lists() (paths []string) {
	for _, source := range p.sources {
		if source.isFile {
			paths = append(paths, source.text)
		}
	}
	return paths
}

// load reads the saved matcher, with its options changed by adjust.
func (p *patternFlags) load(adjust func(*matcher.Options)) (*matcher.Set, error) {
	file, err := input.Open(p.matcher, input.Options{Raw: true})
	if err != nil {
		return nil, err
	}
	defer file.Close()
	set, err := matcher.Load(file, *p.input, adjust)
	if err != nil {
		return nil, fileError(file.Name(), err)
	}
	return set, nil
}

func refuseEmpty(pattern string) error {
	if pattern == "" {
		return errors.New("empty pattern")
	}
	return nil
}

var errNoPatterns = errors.New("the list has no patterns")

const errNotGiven = usageError("no patterns given: use -f LIST or -e PATTERN")
