package engine

import (
	"sync"

	"github.com/strand/strand/multi/internal/automaton"
	"github.com/strand/strand/multi/internal/choose"
	"github.com/strand/strand/multi/internal/filter"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/plan"
	"github.com/strand/strand/multi/internal/raw"
	"github.com/strand/strand/multi/internal/verify"
)

// firstBlock is small so that a search that stops early has done little.
// Blocks then grow fourfold, or by half if it is sure to stop.
const firstBlock = 256

// A Search is the state and the scratch memory of one search by blocks.
type Search struct {
	next, to int // the blocks still to be opened have the starts in text[next:to]
	size     int // of the next of them
	growth   int // quarters of that by which each is larger than the last
	skips    int // how often to try [Engine.skip] before opening one

	// The block under way, and what each stage has left for the next.
	window
	starts     int
	candidates []uint32
	found      []keys.Found

	work, budget int64 // cycles that the block has taken, and may
	excess       int64 // cycles that the automaton would have saved this search
	// Cycles of work since this memory last took a sample, for any matcher.
	// Counting them here spares searches a write that other cores see.
	sinceSample int64

	filter    filter.Scratch
	positions []keys.Found
	walking   verify.Scratch
}

var searches = sync.Pool{New: func() any { return new(Search) }}

// NewSearch returns a search of nothing, whose first block will have the given size.
func NewSearch(block int) *Search {
	s := searches.Get().(*Search)
	s.size, s.growth, s.excess = block, 12, 0
	s.Aim(0, 0)
	return s
}

// Aim sets s to find the matches that start in text[from:to].
func (s *Search) Aim(from, to int) {
	s.next, s.to, s.skips, s.candidates, s.found = from, to, 0, s.candidates[:0], s.found[:0]
}

// Resume returns where the next match may start, once s has found all of its own.
func (s *Search) Resume() int { return max(s.next, s.to) }

// Close gives the memory of s to other searches.
func (s *Search) Close() { searches.Put(s) }

// Next returns more of the matches that s is aimed at, or none at their end. They
// are the caller's until the next call, which must be for the same text.
func (e *Engine) Next(s *Search, text []byte) []Match {
	for {
		switch {
		case len(s.found) > 0:
			var matches []Match
			if matches, s.found = e.chooser.Choose(&s.Block, s.text(text), s.found); len(matches) == 0 {
				continue
			}
			if s.shrunk {
				s.toSource(matches)
			}
			if e.chooser.Kind != choose.Overlapping {
				s.next = max(s.next, matches[len(matches)-1].End)
			}
			return matches
		case len(s.candidates) > 0:
			e.verify(s, text)
		case s.next >= min(s.to, len(text)-e.shortest+1):
			return nil
		case s.skips > 0:
			s.skips--
			s.keep(e.skip(text, s.next, min(s.to, len(text)-e.shortest+1)))
		default:
			e.startBlock(s, text)
		}
	}
}

// startBlock opens the next block, and leaves its candidates or its keys in s.
func (e *Engine) startBlock(s *Search, callers []byte) {
	route := e.router.Route()
	if e.tuning.Route != nil {
		route = *e.tuning.Route
	}
	s.size = min(s.size, e.tuning.Block)
	size, end := s.size, min(s.to, len(callers)-e.shortest+1)
	if s.size += size * s.growth / 4; route == plan.ByAutomaton {
		size = min(size, 4<<10) // it keeps eight bytes for each position
	}
	if size = max(size, e.longest); end-s.next > size+size/2 {
		end = s.next + size
	}
	// The prefix filter takes ASCII in any case, and so does a single walk.
	sampling := s.sinceSample > int64(e.router.Interval())
	s.unfolded = route == plan.ByPrefix && e.folder != nil && e.folder.OnlyASCII() && e.single == nil && !sampling
	s.next = e.open(&s.window, callers, s.next, end)
	text := s.text(callers)[s.From:]
	if s.starts = min(s.window.to-s.From, len(text)-e.shortest+1); s.starts <= 0 {
		return
	}
	if e.single != nil {
		e.findSingle(s, text)
		return
	}
	if sampling {
		e.sample(s, text)
	}
	byAutomaton := int64(s.starts) * int64(e.automatonCost())
	if route == plan.ByAutomaton {
		s.sinceSample += byAutomaton
		s.runAutomaton(e.backward(), text)
		return
	}
	s.candidates = e.propose(s, route, text, s.starts)
	s.work, s.budget = int64(s.filter.Work), byAutomaton+int64(e.tuning.Slack)
	s.sinceSample += s.work
	if s.unfolded && len(s.candidates) > s.starts/128 {
		e.foldLate(&s.window, callers)
	}
}

func (e *Engine) propose(s *Search, route plan.Route, text []byte, starts int) []uint32 {
	switch route {
	case plan.ByClasses:
		return e.prefix.Scan(&s.filter, text, starts)
	case plan.ByPrefix:
		return e.prefix.Narrow(&s.filter, text, e.prefix.Scan(&s.filter, text, starts))
	default:
		// A gram from inside a key says little of its start, and this test is far cheaper than a walk.
		return e.prefix.Narrow(&s.filter, text, e.tiers.Scan(&s.filter, text, starts))
	}
}

// verify walks the trie from a batch of the candidates. Once the block is over its
// budget, it has the automaton do all the rest.
func (e *Engine) verify(s *Search, callers []byte) {
	if s.work > s.budget {
		if a := e.backwardIfDue(s, s.work-s.budget); a != nil {
			if s.unfolded {
				e.foldLate(&s.window, callers)
			}
			done := int(s.candidates[0])
			s.From, s.starts, s.candidates = s.From+done, s.starts-done, nil
			s.runAutomaton(a, s.text(callers)[s.From:])
			return
		}
		s.budget = s.work
	}
	n := min(len(s.candidates), e.tuning.Batch)
	found, work := e.walk(s, s.text(callers)[s.From:], s.candidates[:n])
	s.found, s.candidates = found, s.candidates[n:]
	s.work += work
	s.sinceSample += work
}

func (e *Engine) walk(s *Search, text []byte, starts []uint32) (found []keys.Found, work int64) {
	const startCost, stepCost = 4, 14 // cycles
	found, steps := e.trie.Walk(&s.walking, text, starts, s.unfolded)
	return found, startCost*int64(len(starts)) + stepCost*int64(steps)
}

func (s *Search) runAutomaton(a *automaton.Automaton, text []byte) {
	s.positions = raw.Sized(s.positions, s.starts)
	s.found = a.Starts(text, s.positions)
}

func (e *Engine) findSingle(s *Search, text []byte) {
	s.positions = s.positions[:0]
	for at := range e.single.Overlapping(text[:s.starts+e.shortest-1]) {
		s.positions = append(s.positions, keys.Found{Start: uint32(at), Key: e.singleKey})
	}
	s.found = s.positions
}
