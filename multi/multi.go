package multi

import (
	"errors"
	"fmt"
	"math/bits"
	"unsafe"

	"github.com/strand/strand/multi/internal/choose"
	"github.com/strand/strand/multi/internal/engine"
	"github.com/strand/strand/multi/internal/keys"
)

// A Kind says which occurrences of the patterns are matches.
type Kind int

const (
	// LeftmostLongest takes the occurrence that starts first, the longest of
	// those, and goes on from its end. Of equal patterns the first listed wins.
	LeftmostLongest Kind = iota
	// LeftmostFirst takes the occurrence that starts first, the first listed of
	// those, and goes on from its end, as a regexp of alternatives does.
	LeftmostFirst
	// Overlapping takes every occurrence of every pattern, ordered by Start,
	// then End, then Pattern.
	Overlapping
)

// A Fold says which differences of case are ignored.
type Fold int

const (
	// FoldNone compares bytes exactly.
	FoldNone Fold = iota
	// FoldASCII equates A to Z with a to z.
	FoldASCII
	// FoldUnicode is the simple folding of [strings.EqualFold], so a match may
	// differ from its pattern in length. It never starts or ends inside a
	// character, and a byte that is not valid UTF-8 equals only itself.
	FoldUnicode
)

// Options say what counts as a match. The zero value is exact, leftmost-longest search.
type Options struct {
	Kind Kind
	Fold Fold
	// WholeWords rejects an occurrence that has a letter, digit, combining mark
	// or underscore, by Unicode, just before or after it. A rejected occurrence
	// does not compete: a shorter or later one may win.
	WholeWords bool
}

// A Match says that text[Start:End] is an occurrence of the pattern with index Pattern.
type Match struct{ Pattern, Start, End int }

// ErrTooLarge is wrapped by the error for a set of patterns that is over a limit.
var ErrTooLarge = errors.New("multi: too large")

// maxPatternBytes keeps every table index within 32 bits, and the automaton
// within the address space: 1 GiB, or 64 MiB on a 32-bit machine.
const maxPatternBytes = 1 << (22 + bits.UintSize/8)

// A Matcher finds a fixed set of patterns. It is safe for concurrent use.
type Matcher struct {
	patterns keys.List // as given
	opts     Options
	engine   *engine.Engine // nil if there are no patterns
	shortest int            // no shorter text has a match
	byByte   *byteTable     // nil unless each match is one byte, whatever is beside it
}

// New returns a matcher for the patterns, which it copies. An empty pattern is
// an error; an empty set is not, and matches nothing. The patterns may hold
// 1 GiB in all (64 MiB on a 32-bit machine), or the error wraps [ErrTooLarge].
//
// New takes time and memory linear in the total length of the patterns.
func New(patterns []string, opts Options) (*Matcher, error) {
	total := 0
	for i, p := range patterns {
		if p == "" {
			return nil, fmt.Errorf("multi: pattern %d is empty", i)
		}
		if len(p) > maxPatternBytes-total {
			return nil, errPatternBytes
		}
		total += len(p)
	}
	if err := opts.check(); err != nil {
		return nil, err
	}
	return build(keys.NewList(patterns, total), opts, engine.DefaultTuning()), nil
}

var errPatternBytes = fmt.Errorf("%w: the patterns are over the pattern bytes limit of %d MiB", ErrTooLarge, maxPatternBytes>>20)

func (o Options) check() error {
	if o.Kind < LeftmostLongest || o.Kind > Overlapping {
		return fmt.Errorf("multi: unknown Kind %d", o.Kind)
	}
	if o.Fold < FoldNone || o.Fold > FoldUnicode {
		return fmt.Errorf("multi: unknown Fold %d", o.Fold)
	}
	return nil
}

func build(patterns keys.List, opts Options, tune engine.Tuning) *Matcher {
	m := &Matcher{patterns: patterns, opts: opts}
	if patterns.Len() > 0 {
		m.engine = engine.New(patterns, engine.Options{
			Kind: choose.Kind(opts.Kind), FoldASCII: opts.Fold != FoldNone, FoldUnicode: opts.Fold == FoldUnicode, WholeWords: opts.WholeWords,
		}, tune)
		m.shortest = m.engine.Shortest()
		m.byByte = newByteTable(m)
	}
	return m
}

// Prepare builds now what m would build when a text or a [Writer] first needs it,
// so that no later call pays for that, and each is linear in its own text. It takes
// time linear in the patterns, many times that of [New]; see [Matcher.Size] for the memory.
func (m *Matcher) Prepare() {
	if m.engine != nil {
		m.engine.Prepare()
	}
}

// Len returns the number of patterns, in O(1).
func (m *Matcher) Len() int { return m.patterns.Len() }

// Pattern returns pattern i as it was given, in O(1). It panics if i is out of range.
func (m *Matcher) Pattern(i int) string { return m.patterns.At(i) }

// Options returns the options that m was built with, in O(1).
func (m *Matcher) Options() Options { return m.opts }

// MaxMatchLen returns the most bytes of text that one match can span, in O(1).
// Under [FoldUnicode] that may be more than the longest pattern.
func (m *Matcher) MaxMatchLen() int {
	if m.engine == nil {
		return 0
	}
	return m.engine.Span()
}

// Size returns the bytes of memory that m holds, in O(1). It grows when a text first
// needs an automaton, and again with the first [Writer]: each time by at most 5 MiB,
// plus 14 bytes per byte of the patterns and 4 per byte of the longest.
func (m *Matcher) Size() int {
	size := int(unsafe.Sizeof(*m)) + m.patterns.Size(keys.List{})
	if m.engine != nil {
		size += m.engine.Size(m.patterns)
	}
	if m.byByte != nil {
		size += int(unsafe.Sizeof(*m.byByte))
	}
	return size
}
