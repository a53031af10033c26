package multi

import (
	"errors"
	"fmt"
	"math/bits"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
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
	patterns list // as given
	keys     list // as compared: folded, if there is folding
	opts     Options
	longest  int // bytes in the longest key
	span     int // most bytes of text in one match
	edges    edges
	folder   *folder   // nil without folding
	barrier  [256]bool // ASCII bytes that no match can hold

	tiers  []tier
	reach  int // how far past a match's start a tier may look for it
	tuning tuning
	backup *backup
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
	return build(newList(patterns, total), opts, defaultTuning(total)), nil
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

func build(patterns list, opts Options, tune tuning) *Matcher {
	m := &Matcher{patterns: patterns, keys: patterns, opts: opts, tuning: tune, backup: new(backup)}
	if opts.Fold != FoldNone {
		m.keys = foldList(patterns, opts.Fold)
		m.folder = newFolder(m.keys, opts.Fold, tune.level)
	}
	m.edges = newEdges(m.keys, opts)
	m.barrier = barriers(m.keys, opts.Fold)
	for i := range m.keys.len() {
		key := m.keys.at(i)
		m.longest = max(m.longest, len(key))
		if opts.Fold == FoldUnicode && 3*len(key) > m.span { // no variant is over thrice as long
			m.span = max(m.span, m.folder.widest(key))
		}
	}
	m.span = max(m.span, m.longest)
	m.tiers = buildTiers(m.keys, tune)
	for i := range m.tiers {
		m.reach = max(m.reach, m.tiers[i].reach)
	}
	return m
}

// tuning holds the thresholds that tests lower, to run every path on small input.
type tuning struct {
	level      cpu.Level
	block      int    // start positions per block
	slack      int    // work that the filters may do on any block, however short
	budget     int    // and work per 16 bytes of it
	denseBytes int    // memory for the automaton's full rows
	shape      *shape // if set, the one filter to use where the keys are long enough
}

func defaultTuning(patternBytes int) tuning {
	// A block and its candidates stay in the first-level cache.
	tune := tuning{level: cpu.Active(), block: 16 << 10, slack: 512, budget: 48, denseBytes: 1 << 20}
	// A small automaton has a row for every state. That takes few cycles a byte,
	// so it takes over sooner.
	switch {
	case patternBytes <= 4<<10:
		tune.budget, tune.denseBytes = 5, 8<<20
	case patternBytes <= 24<<10:
		tune.budget, tune.denseBytes = 14, 8<<20
	}
	return tune
}

// Len returns the number of patterns, in O(1).
func (m *Matcher) Len() int { return m.patterns.len() }

// Pattern returns pattern i as it was given, in O(1). It panics if i is out of range.
func (m *Matcher) Pattern(i int) string { return m.patterns.at(i) }

// Options returns the options that m was built with, in O(1).
func (m *Matcher) Options() Options { return m.opts }

// MaxMatchLen returns the most bytes of text that one match can span, in O(1).
// Under [FoldUnicode] that may be more than the longest pattern.
func (m *Matcher) MaxMatchLen() int { return m.span }

// Size returns the bytes of memory that m holds, in O(1). It grows once, when a
// text first needs the automaton: by at most 8 MiB, plus 13 bytes per byte of
// the patterns and 8 per pattern.
func (m *Matcher) Size() int {
	size := int(unsafe.Sizeof(*m)) + m.patterns.size() + m.keys.sizeBeside(m.patterns)
	if m.folder != nil {
		size += m.folder.size()
	}
	for i := range m.tiers {
		size += m.tiers[i].size()
	}
	if m.backup != nil {
		if a := m.backup.built.Load(); a != nil {
			size += a.size()
		}
	}
	return size
}
