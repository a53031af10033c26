package engine

import (
	"sync"
	"sync/atomic"

	"github.com/strand/strand/multi/internal/automaton"
)

// Most matchers never need an automaton, and for a million keys one takes seconds to
// build. So each is built when it is first worth having.
type automata struct {
	backward lazyAutomaton // for searching
	forward  lazyAutomaton // for [Engine.AppendOpenStarts]
	excess   atomic.Int64  // cycles that the backward one would have saved so far
}

type lazyAutomaton struct {
	once  sync.Once
	built atomic.Pointer[automaton.Automaton]
}

func (l *lazyAutomaton) size() int {
	if a := l.built.Load(); a != nil {
		return a.Size()
	}
	return 0
}

func (e *Engine) build(l *lazyAutomaton, direction automaton.Direction, denseBytes int) *automaton.Automaton {
	l.once.Do(func() { l.built.Store(automaton.New(&e.list, e.trie.Keys(), direction, denseBytes)) })
	return l.built.Load()
}

func (e *Engine) backward() *automaton.Automaton {
	if a := e.automata.backward.built.Load(); a != nil {
		return a
	}
	denseBytes := e.tuning.DenseBytes
	if !e.fitsDense() {
		denseBytes /= 4 // the first few levels do most of the steps
	}
	return e.build(&e.automata.backward, automaton.Backward, denseBytes)
}

func (e *Engine) forward() *automaton.Automaton {
	// It reads only the ends of writes.
	return e.build(&e.automata.forward, automaton.Forward, e.tuning.DenseBytes/64)
}

// fitsDense reports whether every state is likely to be dense.
func (e *Engine) fitsDense() bool { return e.keyBytes <= 32<<10 }

// automatonCost returns the cycles that the automaton takes for a byte.
func (e *Engine) automatonCost() int {
	switch {
	case e.keyBytes <= 8<<10:
		return 5
	case e.fitsDense():
		return 9 // its table is past the first-level cache
	default:
		return 30
	}
}

// backwardIfDue notes that a search has spent excess cycles more than the automaton
// would have, and returns the automaton, or nil if it should not be built yet.
//
// It is due once all searches together have wasted what it costs to build. The one
// that builds it must itself have wasted a share of that, so that a call on a short
// text never stalls.
func (e *Engine) backwardIfDue(s *Search, excess int64) *automaton.Automaton {
	const perKeyByte, share = 200, 32
	if e.automata.backward.built.Load() == nil && e.keyBytes > e.tuning.SmallKeys {
		cost := perKeyByte * int64(e.keyBytes)
		if s.excess += excess; e.automata.excess.Add(excess) < cost || s.excess < cost/share {
			return nil
		}
	}
	return e.backward()
}

// Prepare builds all that a search may need later.
func (e *Engine) Prepare() {
	if e.single == nil {
		e.backward()
	}
	e.forward()
}

// PrepareOpenStarts builds what [Engine.AppendOpenStarts] needs.
func (e *Engine) PrepareOpenStarts() { e.forward() }
