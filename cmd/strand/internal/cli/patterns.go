package cli

import (
	"errors"
	"slices"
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
	input          *input.Options
	sources        matcher.Sources
	matcher        string
	ignoreCase     bool
	wholeWords     bool
	overlapping    bool
	extended, perl bool
	loose          keyword.Options // what looseFlags ask for
}

func (a *app) patternFlags(cmd *cobra.Command, fileUsage, overlappingUsage string) *patternFlags {
	p := &patternFlags{input: a.inputFlags(cmd)}
	source := func(isFile bool) func(string) error {
		return func(text string) error {
			p.sources = append(p.sources, matcher.Source{Text: text, IsFile: isFile})
			return nil
		}
	}
	flags := cmd.Flags()
	flags.FuncP("regexp", "e", "a `PATTERN`, which is plain text without -E or -P; may be repeated", source(false))
	flags.FuncP("file", "f", fileUsage, source(true))
	flags.BoolVarP(&p.extended, "extended-regexp", "E", false, "patterns are regular expressions, as grep -E reads them")
	flags.BoolVarP(&p.perl, "perl-regexp", "P", false, "patterns are regular expressions in Go's syntax, which is Perl's without look-around")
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
	listFlags(cmd, p.input)
	exclusive(cmd, "extended-regexp", "perl-regexp")
	refuseWithRegexps(cmd, looseFlags...)
	return p
}

// refuseWithRegexps makes each of the flags an error beside -E or -P.
func refuseWithRegexps(cmd *cobra.Command, flags ...string) {
	for _, flag := range flags {
		exclusive(cmd, "extended-regexp", flag)
		exclusive(cmd, "perl-regexp", flag)
	}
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
	refuseWithRegexps(cmd, "matcher")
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
	opts.Input, opts.Syntax, opts.Longest = *p.input, p.syntax(), p.extended
	p.adjust(&opts)
	return opts
}

func (p *patternFlags) syntax() matcher.Syntax {
	switch {
	case p.extended:
		return matcher.Extended
	case p.perl:
		return matcher.Perl
	}
	return matcher.Plain
}

// checkStdin refuses to read both a list and a text from standard input, where
// the text would be silently empty.
func (p *patternFlags) checkStdin(texts []string) error {
	switch {
	case !slices.Contains(texts, input.Stdin):
	case slices.Contains(p.sources.Paths(), input.Stdin):
		return usageError("standard input cannot hold both the list and the text")
	case p.matcher == input.Stdin:
		return usageError("standard input cannot hold both the matcher and the text")
	}
	return nil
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
