package engine

import (
	"slices"
)

// A queue holds matches until no other can come before them.
type queue struct {
	matches []Match
	// horizons holds, for each cover of the rules' reaches, the lowest start of a
	// match whose trigger is still to come.
	horizons []int
	released int // every match that starts before this has been yielded
}

func (q *queue) reset(covers int) {
	q.matches, q.horizons, q.released = q.matches[:0], append(q.horizons[:0], make([]int, covers)...), 0
}

// release yields the matches that are settled after the block from from to to.
func (r *searcher) release(from, to int, yield func(Match) bool) bool {
	q, settled := &r.queue, to
	for i := 0; i < len(r.covers) && to <= len(r.text); i++ {
		cover := &r.covers[i]
		// A reach over the whole block goes on to where it did before, or as far as it is long.
		if horizon := cover.Back(r.text, from, to); horizon > from {
			q.horizons[i] = horizon
		} else if cover.Most < to/4 {
			q.horizons[i] = cover.Back(r.text, q.horizons[i], to)
		}
		settled = min(settled, q.horizons[i])
	}
	if settled <= q.released {
		return true
	}
	q.released = settled
	slices.SortFunc(q.matches, func(a, b Match) int {
		if a.Start != b.Start {
			return a.Start - b.Start
		}
		return a.Pattern - b.Pattern
	})
	n := 0
	for ; n < len(q.matches) && q.matches[n].Start < settled; n++ {
		if !yield(q.matches[n]) {
			return false
		}
	}
	q.matches = slices.Delete(q.matches, 0, n)
	return true
}

// A contest picks, from each rule's own matches, those that the alternation of all
// rules has. A rule can start a match only within the spans of its own matches. So
// when one of them is overrun by another rule's, only the rest of its span needs
// another search.
type contest struct {
	entrants []entrant
	next     int // no winner starts before this
	lastEnd  int // of the latest winner
}

// An entrant whose End is negative was overrun, and has no match that starts before Start.
type entrant struct {
	Match
	last int // the last start in the span that it stands for
}

func (c *contest) reset() { c.entrants, c.next, c.lastEnd = c.entrants[:0], 0, -1 }

// enter takes the matches of all rules in order, and yields the winners.
func (r *searcher) enter(m Match, yield func(Match) bool) bool {
	if !r.decide(m.Start, yield) {
		return false
	}
	if c, last := &r.contest, max(m.Start, m.End-1); last >= c.next {
		c.entrants = append(c.entrants, entrant{Match: m, last: last})
	}
	return true
}

// decide yields the winners that start before end.
func (r *searcher) decide(end int, yield func(Match) bool) bool {
	for c := &r.contest; c.next < end; {
		best := r.winner(end)
		if best.Start >= end {
			c.next = end
			break
		}
		if (best.Start < best.End || best.Start != c.lastEnd) && !yield(best) {
			return false
		}
		c.next, c.lastEnd = nextStart(r.text, best), best.End
	}
	return true
}

// winner returns the best match from the contest's next place on, if that starts before end.
func (r *searcher) winner(end int) Match {
	c := &r.contest
	best, kept := Match{Start: end}, c.entrants[:0]
	for _, e := range c.entrants {
		if e.Start < c.next {
			e.Start, e.End = c.next, noMatch
		}
		if e.Start > e.last {
			continue
		}
		if kept = append(kept, e); e.End >= 0 && r.beats(e.Match, best) {
			best = e.Match
		}
	}
	c.entrants = kept
	// A rule is searched again only where it could win. To find a long match that is
	// overrun once more, after each short one, would take quadratic time.
	for i := range kept {
		e := &kept[i]
		last := min(e.last, best.Start, end-1)
		if last == best.Start && !r.longest && e.Pattern > best.Pattern {
			last--
		}
		if e.End < 0 && e.Start <= last {
			if e.Start, e.End = r.find(e.Pattern, e.Start, last); e.End >= 0 && e.Start <= e.last && r.beats(e.Match, best) {
				best = e.Match
			}
		}
	}
	return best
}

func (r *searcher) beats(a, b Match) bool {
	switch {
	case a.Start != b.Start:
		return a.Start < b.Start
	case r.longest && a.End != b.End:
		return a.End > b.End
	}
	return a.Pattern < b.Pattern
}
