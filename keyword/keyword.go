package keyword

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"
	"unsafe"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/keyword/internal/normal"
	"github.com/strand/strand/multi"
)

// A Matcher finds a fixed set of keywords. It is safe for concurrent use.
type Matcher struct {
	opts     Options
	keywords []string       // as given; nil if each is its own key
	keys     *multi.Matcher // of the keywords' normal forms
	listed   []int32        // by key, the keyword's index; nil unless repeated keys were left out
	table    *normal.Table
	alphabet *normal.Alphabet // of the keys: other characters need not be normalised
	keyBytes int
	reach    int       // bytes of normal form that decide what matches at a position
	barrier  [256]bool // ASCII that no match holds or depends on the far side of
	tuning   tuning

	multiChooses bool // keys has the Kind and the word rule of opts, so its matches are ours

	// See direct.go.
	direct     bool
	lookalikes []string

	*lazy
}

// lazy is the part of a Matcher that its searches fill in.
type lazy struct {
	overlapping onDemand[multi.Matcher] // finds every occurrence of every key
	backward    onDemand[chains]
	forward     onDemand[prefixes]

	overrun      atomic.Int64 // occurrences that were found to no purpose, beyond the budget
	sawLookalike atomic.Bool
}

// An onDemand is a value that is built when it is first needed.
type onDemand[T any] struct {
	once  sync.Once
	built atomic.Pointer[T]
}

func (d *onDemand[T]) get(m *Matcher, build func(*Matcher) *T) *T {
	d.once.Do(func() { d.built.Store(build(m)) })
	return d.built.Load()
}

// tuning holds the thresholds that tests lower, to run every path on small input.
type tuning struct {
	firstBlock int // bytes; small, so that a search that stops early has done little
	maxBlock   int // with its copy, it stays in the second-level cache
	budget     int // occurrences to no purpose, for each byte, before the automaton is considered
	maxHeld    int // bytes that a reader's stream holds before it asks whether it must
}

var defaultTuning = tuning{firstBlock: 512, maxBlock: 64 << 10, budget: 8, maxHeld: 64 << 10}

// New returns a matcher for the keywords, which it copies. A keyword that is empty,
// or has only skipped characters, is an error; an empty set is not, and matches
// nothing. The limit is that of [multi.New], and applies to the normalised keywords.
//
// New takes time and memory linear in the total length of the keywords.
func New(keywords []string, opts Options) (*Matcher, error) { return build(keywords, opts, nil) }

// build is New. It uses ready, a matcher of the keywords or nil, if that is the one it needs.
func build(keywords []string, opts Options, ready *multi.Matcher) (*Matcher, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	rules := opts.rules()
	used, ascii := bytesIn(keywords)
	for i := 0; i < len(keywords) && !ascii && !rules.Escape; i++ {
		rules.Escape = !utf8.ValidString(keywords[i])
	}
	m := &Matcher{opts: opts, table: normal.For(rules), tuning: defaultTuning, lazy: new(lazy)}
	keys := keywords
	if !ascii || opts.Skip != "" {
		if normalised := m.normalise(keywords); normalised != nil {
			keys, m.keywords, ready = normalised, cloneAll(keywords), nil
			used, _ = bytesIn(keys)
		}
	}
	for i, key := range keys {
		switch m.keyBytes += len(key); {
		case keywords[i] == "":
			return nil, fmt.Errorf("keyword: keyword %d is empty", i)
		case key == "":
			return nil, fmt.Errorf("keyword: keyword %d, %q, has only characters that are skipped", i, keywords[i])
		}
	}
	// The word rule is applied to every occurrence, so each repeat of a key would cost
	// time, though only the first listed can be a leftmost match.
	if opts.multi().Kind != opts.Kind && mayRepeatOften(keys) {
		if keys, m.listed = distinct(keys); m.keywords == nil {
			m.keywords, ready = cloneAll(keywords), nil
		}
	}
	if m.keys = ready; ready == nil || ready.Options() != opts.multi() {
		var err error
		if m.keys, err = multi.New(keys, opts.multi()); err != nil {
			return nil, fmt.Errorf("keyword: %w", err)
		}
	}
	m.reach = m.keys.MaxMatchLen() + utf8.UTFMax
	m.multiChooses = m.keys.Options().WholeWords == opts.hasWordRule()
	m.setAlphabet(used)
	if ascii {
		m.planDirect(used)
	}
	return m, nil
}

// setAlphabet sets the alphabet and the barriers, for keys that have the bytes that are used.
func (m *Matcher) setAlphabet(used *[256]bool) {
	const longSLead = 0xC5 // ſ folds to s
	inKeys := func(b byte) bool {
		isLetter := 'a' <= b|0x20 && b|0x20 <= 'z'
		return used[b] || isLetter && (used[b^0x20] || b|0x20 == 's' && used[longSLead])
	}
	// Package multi's word rule has to see the _ in a full-width one.
	m.alphabet = normal.NewAlphabet(func(b byte) bool { return inKeys(b) || b == '_' })
	for b := range byte(utf8.RuneSelf) {
		m.barrier[b] = !inKeys(b) && m.table.Final(rune(b)) && !m.table.Skips(rune(b))
	}
}

func bytesIn(list []string) (used *[256]bool, ascii bool) {
	used = new([256]bool)
	var all byte
	for _, s := range list {
		for _, b := range view.Bytes(s) {
			used[b], all = true, all|b
		}
	}
	return used, all < utf8.RuneSelf
}

// normalise returns the normal form of each keyword, or nil if none changes.
func (m *Matcher) normalise(keywords []string) (keys []string) {
	x := m.table.NewText()
	defer x.Free()
	for i, keyword := range keywords {
		x.Reset(view.Bytes(keyword), 0, normal.Everything)
		if x.Extend(len(keyword)); x.Changed() {
			if keys == nil {
				keys = append(keys, keywords...)
			}
			keys[i] = string(x.Bytes())
		}
	}
	return keys
}

// cloneAll copies the strings into one allocation.
func cloneAll(list []string) []string {
	all, clones := strings.Clone(strings.Join(list, "")), make([]string, len(list))
	for i, s := range list {
		clones[i], all = all[:len(s)], all[len(s):]
	}
	return clones
}

// Len returns the number of keywords, in O(1).
func (m *Matcher) Len() int { return max(len(m.keywords), m.keys.Len()) }

// Pattern returns keyword i as it was given, in O(1). It panics if i is out of range.
func (m *Matcher) Pattern(i int) string {
	if m.keywords != nil {
		return m.keywords[i]
	}
	return m.keys.Pattern(i)
}

// Options returns the options that m was built with, in O(1).
func (m *Matcher) Options() Options { return m.opts }

// WithOptions returns a matcher of the same keywords under other options, at the
// cost of [New]. That is m itself if they are the same.
func (m *Matcher) WithOptions(opts Options) (*Matcher, error) {
	switch {
	case opts == m.opts:
		return m, nil
	case m.keywords != nil:
		return New(m.keywords, opts)
	}
	return build(patternsOf(m.keys), opts, m.keys)
}

func patternsOf(m *multi.Matcher) []string {
	patterns := make([]string, m.Len())
	for i := range patterns {
		patterns[i] = m.Pattern(i)
	}
	return patterns
}

// Prepare builds now what m would build when a text or a [Writer] first needs it, so
// that no later call pays for that. It takes many times as long as [New]; see
// [Matcher.Size] for the memory.
func (m *Matcher) Prepare() {
	m.keys.Prepare()
	m.overlapping.get(m, newOverlapping).Prepare()
	m.backward.get(m, newChains)
	m.forward.get(m, newPrefixes)
}

// Size returns the bytes of memory that m holds, in O(1), without Unicode's tables.
// It grows when a text first needs something that is built lazily: as
// [multi.Matcher.Size] does, by a second matcher of that package, and by two
// automata that take about 50 bytes for each character of the keywords.
func (m *Matcher) Size() int {
	size := int(unsafe.Sizeof(*m)) + m.keys.Size() + 4*cap(m.listed)
	if m.keywords != nil {
		size += int(unsafe.Sizeof(""))*len(m.keywords) + m.keyBytes
	}
	if overlapping := m.overlapping.built.Load(); overlapping != nil && overlapping != m.keys {
		size += overlapping.Size()
	}
	if backward := m.backward.built.Load(); backward != nil {
		size += backward.size()
	}
	if forward := m.forward.built.Load(); forward != nil {
		size += forward.Size()
	}
	return size
}
