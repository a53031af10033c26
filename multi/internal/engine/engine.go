// Package engine takes a text through the stages of a search, a block of start
// positions at a time:
//
//  1. open: the block becomes a window, which is the text itself where that is safe,
//     or else a folded (package fold) or padded copy;
//  2. a filter proposes starts (package filter), and the trie finds the longest key at
//     each (package verify); or else the automaton does both (package automaton).
//     Package plan says which;
//  3. package choose turns those keys into matches.
//
// If the trie's work passes a budget that is linear in the block, the automaton
// does the rest of it. A block is at least as long as the longest key, so looking
// past its end at most doubles the work, and the whole search is linear.
//
// A short text skips all that, as long as nothing is found: see [Engine.skip].
package engine

import (
	"unicode/utf8"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/choose"
	"github.com/strand/strand/multi/internal/filter"
	"github.com/strand/strand/multi/internal/fold"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/plan"
	"github.com/strand/strand/multi/internal/verify"
	"github.com/strand/strand/search"
)

// A Match is a multi.Match.
type Match = choose.Match

// Options say what counts as a match.
type Options struct {
	Kind                   choose.Kind
	FoldASCII, FoldUnicode bool // the second implies the first
	WholeWords             bool
}

// Tuning holds the thresholds that tests lower, to run every path on small input.
type Tuning struct {
	Level      cpu.Level
	Block      int         // start positions per block
	Batch      int         // starts per walk of the trie
	Slack      int         // cycles that the trie may take on any block, beyond the automaton's
	SmallKeys  int         // bytes of keys whose automaton any search may stop to build
	Characters int         // keys of one Chinese or Japanese character that make a list a dictionary
	DenseBytes int         // memory for the automaton's dense states
	Route      *plan.Route // if set, the route for every block, short texts included
	Plan       plan.Limits
}

// DefaultTuning returns the tuning of every matcher outside the tests.
func DefaultTuning() Tuning {
	return Tuning{
		Level: cpu.Active(),
		Block: 16 << 10, // with its candidates, it stays in the first-level cache
		Batch: verify.MaxBatch, Slack: 2000,
		SmallKeys:  16 << 10, // about a millisecond
		Characters: 64, DenseBytes: 4 << 20, Plan: plan.DefaultLimits,
	}
}

// An Engine finds a fixed set of keys. It is safe for concurrent use.
type Engine struct {
	shortest int // bytes in the shortest key
	longest  int // and in the longest
	span     int // most bytes of text in one match

	folder  *fold.Folder   // nil without folding
	single  *search.Finder // for one distinct key, in place of the filters and the trie
	prefix  *filter.Prefix
	tiers   *filter.Tiers // or nil
	pivot   *filter.Pivot // that of the tiers, if they have nothing else and skip can use it
	trie    *verify.Trie
	chooser *choose.Chooser
	router  plan.Router

	list      keys.List
	singleKey keys.Ref
	keyBytes  int       // in the distinct keys
	barrier   [256]bool // ASCII bytes that no match can hold
	tuning    Tuning
	automata  automata
}

// New returns an engine for the patterns, of which there is at least one.
func New(patterns keys.List, opts Options, tune Tuning) *Engine {
	e := &Engine{list: patterns, tuning: tune}
	edges := choose.Edges{Words: opts.WholeWords}
	if opts.FoldASCII {
		e.list = fold.Keys(patterns, opts.FoldUnicode)
		e.folder = fold.New(e.list, opts.FoldUnicode, tune.Level)
	}
	for i := range e.list.Len() {
		key := e.list.At(i)
		e.longest = max(e.longest, len(key))
		if opts.FoldUnicode {
			// Only a key that is not valid UTF-8 can match part of a character.
			edges.Runes = edges.Runes || !utf8.ValidString(key)
			if 3*len(key) > e.span { // no variant is over thrice as long
				e.span = max(e.span, e.folder.Widest(key))
			}
		}
	}
	e.span = max(e.span, e.longest)
	e.findBarriers()

	var entries []keys.Entry
	e.chooser, entries = choose.New(&e.list, e.list.Sorted(), opts.Kind, edges)
	e.shortest = e.longest
	for _, entry := range entries {
		e.shortest, e.keyBytes = min(e.shortest, int(entry.Length)), e.keyBytes+int(entry.Length)
	}
	e.trie = verify.New(e.list, entries, tune.Characters, tune.Level)
	entries = e.list.InListOrder(entries)
	e.prefix = filter.NewPrefix(&e.list, entries, opts.FoldASCII, tune.Level)
	var tiersCost float64
	if len(entries) == 1 && tune.Route == nil {
		e.singleKey = entries[0].Key
		e.single = search.NewFinder(e.list.Key(e.singleKey))
	} else {
		e.tiers, tiersCost = plan.Tiers(&e.list, entries, tune.Level, tune.Plan)
	}
	if e.tiers != nil && len(e.tiers.ByLength) == 0 && tune.Level >= cpu.AVX2 {
		e.pivot = e.tiers.Pivot
	}
	e.router.Init(tiersCost, tune.Plan)
	return e
}

// Shortest returns the fewest bytes of text that one match can span.
func (e *Engine) Shortest() int { return e.shortest }

// Span returns the most bytes of text that one match can span.
func (e *Engine) Span() int { return e.span }

// Edges returns the rules for where a match may start and end.
func (e *Engine) Edges() choose.Edges { return e.chooser.Edges }

// Block returns how many start positions a block has at most, unless a key is longer.
func (e *Engine) Block() int { return e.tuning.Block }

// Size returns the bytes of memory that e holds, beside the patterns.
func (e *Engine) Size(patterns keys.List) int {
	size := int(unsafe.Sizeof(*e)) + e.list.Size(patterns) + e.prefix.Size() + e.trie.Size() +
		e.chooser.Size() + e.automata.backward.size() + e.automata.forward.size()
	if e.tiers != nil {
		size += e.tiers.Size()
	}
	if e.folder != nil {
		size += e.folder.Size()
	}
	if e.single != nil {
		size += int(unsafe.Sizeof(*e.single)) + e.shortest
	}
	return size
}
