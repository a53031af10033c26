package keyword

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/strand/strand/keyword/internal/normal"
	"github.com/strand/strand/multi"
)

// Options say what counts as a match. The zero value is leftmost-longest search in
// which only canonically equivalent spellings are equal.
type Options struct {
	// Kind is as in package multi. The longest match is the one that ends last.
	Kind multi.Kind

	// IgnoreCase is Unicode's full case folding, so ß equals ss.
	IgnoreCase bool

	// IgnoreAccents equates a Latin, Greek or Cyrillic letter with and without its
	// marks, and a match takes in those that it ignores. The marks of other scripts
	// change the word, and stay. So does the stroke of ø or ł, which is no mark.
	IgnoreAccents bool

	// IgnoreWidth equates full-width and half-width forms with the usual ones.
	IgnoreWidth bool

	// WholeWords rejects an occurrence that has a letter, digit, combining mark or
	// underscore just before or after it, skipped or not. But the scripts that are
	// written without spaces (Han, kana, Thai, Lao, Khmer and Myanmar) have a
	// boundary on both sides of every character. A rejected occurrence does not
	// compete: a shorter or later one may win.
	WholeWords bool

	// Skip has the characters that may stand between those of a keyword, in any form
	// that the other options make equal. A match neither starts nor ends with one,
	// and those in a keyword are not needed. It must be valid UTF-8.
	Skip string

	// Fold ignores case as package multi does, and has no effect if IgnoreCase is set.
	// With [multi.FoldUnicode] case is ignored as grep -i ignores it, and ß is not ss.
	Fold multi.Fold

	// StrictWords is WholeWords with no exception for any script, as in package multi
	// and grep -w. It has no effect if WholeWords is set.
	StrictWords bool

	_ struct{}
}

// Union returns o with every option of more turned on as well, and the skipped
// characters of both. Kind and Fold are those of more, unless they are zero.
func (o Options) Union(more Options) Options {
	for i, on := range o.switches() {
		*on = *on || *more.switches()[i]
	}
	if !strings.Contains(o.Skip, more.Skip) {
		o.Skip += more.Skip
	}
	o.Kind, o.Fold = cmp.Or(more.Kind, o.Kind), cmp.Or(more.Fold, o.Fold)
	return o
}

func (o Options) check() error {
	switch {
	case o.Kind < multi.LeftmostLongest || o.Kind > multi.Overlapping:
		return fmt.Errorf("keyword: unknown Kind %d", o.Kind)
	case o.Fold < multi.FoldNone || o.Fold > multi.FoldUnicode:
		return fmt.Errorf("keyword: unknown Fold %d", o.Fold)
	case !utf8.ValidString(o.Skip):
		return errors.New("keyword: the characters to skip are not valid UTF-8")
	}
	return nil
}

func (o Options) hasWordRule() bool { return o.WholeWords || o.StrictWords }

func (o Options) rules() normal.Rules {
	rules := normal.Rules{Accents: o.IgnoreAccents, Width: o.IgnoreWidth, Skip: o.Skip}
	switch {
	case o.IgnoreCase:
		rules.Case = normal.CaseFull
	case o.Fold == multi.FoldUnicode:
		rules.Case = normal.CaseSimple
	case o.Fold == multi.FoldASCII:
		rules.Case = normal.CaseASCII
	}
	return rules
}

// multi returns the options of package multi that come nearest.
func (o Options) multi() multi.Options {
	opts := multi.Options{Kind: o.Kind, Fold: o.Fold, WholeWords: o.StrictWords}
	if o.IgnoreCase {
		opts.Fold = multi.FoldUnicode
	}
	if o.WholeWords || o.StrictWords && o.Skip != "" {
		// The word rule is then applied here, to every occurrence.
		opts.Kind, opts.WholeWords = multi.Overlapping, false
	}
	return opts
}
