package engine

import (
	"unsafe"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/choose"
	"github.com/strand/strand/multi/internal/filter"
	"github.com/strand/strand/multi/internal/fold"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/plan"
)

// Start returns a search for the matches that start in text[from:to], or nil if it
// is already plain that there are none. If lazy is set, the caller may well stop early.
func (e *Engine) Start(text []byte, from, to int, lazy bool) *Search {
	starts, dense := min(to, len(text)-e.shortest+1), e.router.Dense()
	var key keys.Ref
	if from < starts && starts-from <= e.short() && !dense {
		key, from = e.skip(text, from, starts)
	}
	if from >= starts {
		return nil
	}
	// A packet is not worth cutting up, unless matches make it slow.
	block := e.tuning.Block
	if lazy && (dense || starts-from > 2<<10) {
		block = firstBlock
	}
	s := NewSearch(block)
	s.Aim(from, to)
	// The text after a match is a fair sample. A whole text that is known to have one is not.
	if s.sinceSample += matchCost; s.sinceSample <= int64(e.router.Interval()) {
		s.skips = mostSkips
	}
	s.keep(key, from)
	return s
}

const (
	mostSkips = 3   // more matches of a short text that are found one by one
	matchCost = 200 // cycles for each
)

// keep takes what skip returned.
func (s *Search) keep(key keys.Ref, at int) {
	if key == 0 {
		s.next, s.skips = at, 0
		return
	}
	s.From, s.Shift, s.Free, s.copied, s.shrunk = at, 0, 0, nil, false
	s.positions = append(s.positions[:0], keys.Found{Key: key})
	s.next, s.found = at+1, s.positions
}

// Find returns the first match in text, if there is one.
func (e *Engine) Find(text []byte) (match Match, ok bool) {
	starts := len(text) - e.shortest + 1
	if starts <= 0 {
		return Match{}, false
	}
	if e.single != nil && e.folder == nil && !e.chooser.Edges.Any() {
		// In one call the search keeps the filter that it has settled on, which it would find anew in each block.
		if at := e.single.Index(text); at >= 0 {
			return e.chooser.First(text, at, e.singleKey), true
		}
		return Match{}, false
	}
	key, from := e.skip(text, 0, min(starts, e.short()))
	if key != 0 {
		return e.chooser.First(text, from, key), true
	}
	if from < starts {
		s := NewSearch(firstBlock)
		s.Aim(from, starts)
		s.growth = 2
		if matches := e.Next(s, text); len(matches) > 0 {
			match, ok = matches[0], true
		}
		s.Close()
	}
	return match, ok
}

// byPivot reports whether skip should look for the pivots, and not for the prefixes.
func (e *Engine) byPivot() bool {
	return e.pivot != nil && (e.router.Route() == plan.ByTiers || e.tuning.Plan.Pivot)
}

// short returns up to how many starts skip beats a search by blocks.
func (e *Engine) short() int {
	if e.byPivot() {
		return filter.PivotStarts
	}
	return e.router.Short()
}

// skip looks for the first match that starts in text[from:to], with no scratch
// memory and no copy: the prefix filter stops at each candidate, and the trie is
// walked straight away. No match starts before the position that skip returns. The
// key is the best one there, or 0 if skip gave up or the position is to.
func (e *Engine) skip(text []byte, from, to int) (key keys.Ref, at int) {
	lower, byPivot := e.folder != nil, e.byPivot() && to-from <= filter.PivotStarts
	switch {
	case e.tuning.Route != nil:
		return 0, from
	case lower && !e.folder.OnlyASCII() && !fold.IsASCII(text[from:to+min(e.span-1, len(text)-to)]):
		return 0, from
	case e.tuning.Level >= cpu.AVX2 && (byPivot || len(text)-to < filter.NextOverread) && !mappedPast(text, filter.NextOverread):
		return 0, from
	}
	// After this many steps that found nothing, batches are cheaper.
	for steps := 24; from < to && steps > 0; from++ {
		if byPivot {
			from, steps = e.pivot.Next(e.prefix, text, from, to, lower), steps-6 // it reads all the rest each time
		} else {
			from = e.prefix.Next(text, from, to)
		}
		if from == to {
			break
		}
		if edges := e.chooser.Edges; !edges.Words || edges.CanStart(text, from) {
			key, took := e.trie.Longest(text, from, lower)
			if key != 0 && edges.Any() {
				key = e.chooser.Allowed(text, from, key)
			}
			if key != 0 {
				return key, from
			}
			steps -= took
		}
		if steps--; e.chooser.Edges.Words {
			from = choose.WordEnd(text[:to-1], from) // no match starts later in this word, or right after it
		}
	}
	return 0, from
}

// mappedPast reports whether n bytes after text, which is not empty, are in the
// page of its last byte, so that assembly may read them. They affect no answer.
func mappedPast(text []byte, n uintptr) bool {
	const page = 4096 // or a multiple
	last := uintptr(unsafe.Pointer(unsafe.SliceData(text))) + uintptr(len(text)) - 1
	return last%page+n < page
}
