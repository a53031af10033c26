package engine

import (
	"slices"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/search"
)

// A plain loop over the rules never looks at those after the one that matches, and
// passes quickly over a text that lacks a rule's literal. What is here keeps one pass
// for all rules from being much slower than that.

const (
	// fewLiterals is the rules whose literals are found sooner one at a time than together.
	fewLiterals = 3
	// leadFactor is about how many times faster one literal is found than all triggers.
	leadFactor = 32
)

// A leader is a rule whose literal is looked for ahead of the other triggers.
type leader struct {
	id int // or negative, if there is none
	at int // it has been tried before here
}

// lead starts a long text as a loop would: with the rules in order, up to the first
// that could match anywhere. Otherwise a later rule, in one attempt, could read the
// whole text before that one is tried. If that one has a literal, lead only returns it.
func (r *searcher) lead() leader {
	for id := 0; id < r.limit && !r.over && anchoredTryBytes*id <= len(r.text); id++ {
		switch rule := &r.rules[id]; {
		case rule.anchored:
			r.search(id, 0, 0)
		case rule.literal != "":
			return leader{id: id}
		default:
			r.search(id, 0, min(len(r.text)/leadFactor, r.tuning.nearReach))
			return leader{id: -1}
		}
	}
	return leader{id: -1}
}

// runAhead keeps l as far ahead as it gets in the time that the others take to reach to.
// For the lowest rule it goes to the end, since l's answer is needed whatever theirs.
func (r *searcher) runAhead(l *leader, to int) {
	if l.id < 0 {
		return
	}
	ahead := len(r.text) + 1
	if r.goal == anyRule && to < len(r.text)/leadFactor {
		ahead = to * leadFactor
	}
	r.scanAlone(l.id, l.at, ahead)
	if l.at = ahead; ahead > len(r.text) {
		r.states[l.id].mark, l.id = r.base+int64(ahead), -1
	}
}

// isOpen reports whether a rule could still change the answer.
func (r *searcher) isOpen(id int) bool { return id < r.limit && r.markOf(id) <= len(r.text) }

// scanFew scans a block for each open rule alone, if they are few and each has a
// literal, and reports whether it did. It also returns how many there are.
func (r *searcher) scanFew(from, to int) (open int, ok bool) {
	var ids [fewLiterals]int
	for _, id := range r.floating {
		if id >= r.limit {
			break
		}
		if r.isOpen(id) {
			if open == len(ids) || r.rules[id].literal == "" {
				return 0, false
			}
			ids[open], open = id, open+1
		}
	}
	for _, id := range ids[:open] {
		r.scanAlone(id, from, to)
	}
	return open, true
}

// scanAlone tries a rule at its literal, from from up to but not including to.
func (r *searcher) scanAlone(id, from, to int) {
	rule := &r.rules[id]
	text := r.text[:to+min(len(rule.literal)-1, len(r.text)-to)]
	for at := from; r.isOpen(id) && !r.over; at++ {
		at = max(at, r.markOf(id))
		skip := search.Index(text[min(at, len(text)):], view.Bytes(rule.literal))
		if skip < 0 {
			return
		}
		at += skip
		r.try(&r.probes[rule.firstProbe], at)
	}
}

// A candidate is a probe whose trigger was found in a short text. From the top it
// holds the rule, the place and the probe, so that candidates sort as numbers.
type candidate uint64

const placeBits, probeBits = 10, 28 // which leaves room for more rules than a set may have

// scanByRule scans a short text, and tries the lowest rules first, so that none is
// tried after the one that matches. It declines if there are too many places to sort.
func (r *searcher) scanByRule() (ok bool) {
	r.candidates = r.candidates[:0]
	if !r.scanner.Scan(&r.triggers, r.text, 0, len(r.text)+1, (*collector)(r)) {
		return false
	}
	slices.Sort(r.candidates)
	for _, c := range r.candidates {
		p := &r.probes[c&(1<<probeBits-1)]
		if p.rule >= r.limit {
			break
		}
		r.try(p, int(c>>probeBits&(1<<placeBits-1)))
	}
	return true
}

// A collector is a searcher while it collects candidates.
type collector searcher

func (c *collector) Wants(int) bool { return true }

func (c *collector) Visit(at, trigger int) bool {
	probes := c.scanner.Probes[trigger]
	if len(c.candidates)+len(probes) > c.tuning.mostCandidates {
		return false
	}
	for _, i := range probes {
		c.candidates = append(c.candidates, (candidate(c.probes[i].rule)<<placeBits|candidate(at))<<probeBits|candidate(i))
	}
	return true
}
