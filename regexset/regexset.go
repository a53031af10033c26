package regexset

import (
	"fmt"
	"slices"

	"github.com/strand/strand/regexset/internal/engine"
	"github.com/strand/strand/regexset/internal/expr"
)

// Options say how the expressions are read and matched. The zero value is as in
// [regexp.Compile].
type Options struct {
	// Longest prefers the longest of the matches that start first, as
	// [regexp.Regexp.Longest] does.
	Longest bool
	// IgnoreCase is as if each expression began with (?i).
	IgnoreCase bool
	// WholeWords allows only matches that have no letter, digit, combining mark or
	// underscore, by Unicode, just before or after them.
	WholeWords bool
	// Lines takes the text as lines: no match holds a line feed, and ^ and $, \A
	// and \z match at the ends of each line.
	Lines bool
	// Extended reads the syntax of grep -E in a UTF-8 locale, in place of Go's. A
	// backslash in brackets is itself, \< and \> are the ends of a word, and they,
	// \b, \w and classes such as [[:alpha:]] know every script. For grep's matches
	// too, set Longest and Lines.
	//
	// A back-reference is an error, but for the one kind that takes linear time: \1
	// in an expression that starts with ^ and that group, if it has at most 64 characters
	// and no group or anchor in it. A line that nearly matches such a one is slow.
	Extended bool

	_ struct{}
}

// A Match says that text[Start:End] matches the expression with index Pattern.
type Match struct{ Pattern, Start, End int }

// An Error says which expression [New] refused.
type Error struct {
	Pattern int   // its index
	Err     error // the reason, which for a fault in Go's syntax wraps a [regexp/syntax.Error]
}

func (e *Error) Error() string { return fmt.Sprintf("regexset: expression %d: %v", e.Pattern, e.Err) }

// Unwrap returns the reason.
func (e *Error) Unwrap() error { return e.Err }

// ErrTooLarge is wrapped by the error for an expression or a set that is over a limit.
var ErrTooLarge = expr.ErrTooLarge

// The limits on size, which is bytes of source, and also terms once repeats are written out.
const maxSize, maxSetSize = 1 << 21, 1 << 25

// A Set matches a fixed list of regular expressions. It is safe for concurrent use.
type Set struct {
	exprs  []string
	groups [][]string
	opts   Options
	engine *engine.Set
}

// New returns a set of the expressions. An empty list is allowed, and matches nothing.
// If an expression is refused, the error is an [*Error].
//
// An expression may have 2 Mi bytes, and as many terms once counted repeats are
// written out, and a set 32 Mi of each. Beyond that the error wraps [ErrTooLarge].
//
// New takes time linear in that size: a few times what [regexp.Compile] does for an
// expression with a rare literal, and tens of times for one of classes alone. It
// compiles an expression only when a text first comes near to matching it.
func New(exprs []string, opts Options) (*Set, error) {
	var bytes, terms tally
	for i, source := range exprs {
		if err := bytes.add(len(source), "bytes"); err != nil {
			return nil, &Error{Pattern: i, Err: err}
		}
	}
	s := &Set{exprs: slices.Clone(exprs), groups: make([][]string, len(exprs)), opts: opts}
	parser := expr.NewParser(expr.Flags{Extended: opts.Extended, IgnoreCase: opts.IgnoreCase, WholeWords: opts.WholeWords, Lines: opts.Lines})
	parsed := make([]expr.Expr, len(exprs))
	for i, source := range exprs {
		e, err := parser.Parse(source)
		if err == nil {
			err = terms.add(e.Root.Size, "terms, once repeats are written out")
		}
		if err != nil {
			return nil, &Error{Pattern: i, Err: err}
		}
		parsed[i], s.groups[i] = e, e.Groups
	}
	var err error
	if s.engine, err = engine.New(parsed, opts.Longest); err != nil {
		return nil, fmt.Errorf("regexset: %w: %w", ErrTooLarge, err)
	}
	return s, nil
}

// A tally is the size of a set so far.
type tally int

func (t *tally) add(size int, unit string) error {
	if size > maxSize {
		return fmt.Errorf("%w: over the expression size limit of %d Mi %s", ErrTooLarge, maxSize>>20, unit)
	}
	if *t += tally(size); *t > maxSetSize {
		return fmt.Errorf("%w: it takes the set over the set size limit of %d Mi %s", ErrTooLarge, maxSetSize>>20, unit)
	}
	return nil
}

// Len returns the number of expressions, in O(1).
func (s *Set) Len() int { return len(s.exprs) }

// Pattern returns expression i as it was given, in O(1). It panics if i is out of range.
func (s *Set) Pattern(i int) string { return s.exprs[i] }

// Options returns the options that s was built with, in O(1).
func (s *Set) Options() Options { return s.opts }

// GroupNames returns what [regexp.Regexp.SubexpNames] does for expression i, in O(1):
// an entry for the whole match, and then each group's name or "". The slice must
// not be changed. It panics if i is out of range.
func (s *Set) GroupNames(i int) []string { return s.groups[i] }
