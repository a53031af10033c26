package engine

import (
	"bytes"
	"unicode/utf8"

	"github.com/strand/strand/regexset/internal/backtrack"
	"github.com/strand/strand/regexset/internal/dfa"
	"github.com/strand/strand/regexset/internal/expr"
	"github.com/strand/strand/regexset/internal/nfa"
	"github.com/strand/strand/regexset/internal/trigger"
)

// A goal is what a search is for.
type goal uint8

const (
	anyRule    goal = iota // whether any rule matches
	everyRule              // which rules match
	lowestRule             // the first match of the lowest rule that has one
	everyMatch             // all matches of every rule
	everyStart             // those, and the empty matches that touch the match before
)

// firstBase is far enough on that every rule starts with its savings full.
const firstBase = 1 << 32

// A searcher is the state of one search, and the memory that the next one reuses.
type searcher struct {
	*Set
	text []byte
	goal goal
	// base is the place of text in all that this searcher has read. What a rule's
	// state says of earlier texts lies before it, so nothing needs clearing.
	base   int64
	states []ruleState
	limit  int  // rules from this one on no longer matter
	over   bool // none does

	matched    []int // for everyRule
	groups     []int // for lowestRule: the match, and if hasGroups its groups
	hasGroups  bool
	candidates []candidate
	queue      queue
	contest    contest

	triggers    trigger.Scratch
	backtracker backtrack.Machine
	slots       []int
	dfas        dfa.Cache
	simulator   nfa.Machine
}

type ruleState struct {
	mark    int64 // every match that starts before this place has been dealt with
	lastEnd int64 // the place after the end of its latest match
	spent   int64 // on backtracking, against an income of tuning.rate for each place
	dfas    *[dfaKinds]*dfa.DFA
}

func (s *Set) begin(text []byte, g goal) *searcher {
	r, ok := s.searchers.Get().(*searcher)
	if !ok {
		r = &searcher{Set: s, states: make([]ruleState, len(s.rules)), base: firstBase}
		r.dfas.MaxBytes, r.dfas.MaxBytesEach = s.tuning.dfaBytes, s.tuning.dfaBytesEach
	}
	r.text, r.goal, r.limit, r.over, r.matched = text, g, len(s.rules), false, r.matched[:0]
	return r
}

func (r *searcher) end() {
	r.base += int64(len(r.text)) + 2
	r.text = nil
	r.searchers.Put(r)
}

// markOf returns the mark of a rule as a position in the text.
func (r *searcher) markOf(id int) int { return int(max(r.states[id].mark-r.base, 0)) }

// scan searches the text, which has no trigger before from. For the goals that want
// every match it passes them to yield in order, and returns false if that did.
func (r *searcher) scan(from int, yield func(Match) bool) bool {
	text, triggered := r.text, len(r.probes) > 0
	if yield != nil {
		r.queue.reset(len(r.covers))
	}
	isLong, first := len(text) >= r.tuning.longText && len(r.rules) > 1, leader{id: -1}
	if isLong && (r.goal == anyRule || r.goal == lowestRule) {
		first = r.lead()
		r.runAhead(&first, r.tuning.firstBlock)
	}
	triedAnchored := len(text) >= anchoredTryBytes*len(r.anchored)
	if triedAnchored && len(r.anchored) > 0 {
		triggered = len(r.floating) > 0
		r.searchDirect(r.anchored, 1)
	}
	// A match may start at the end of the text, so the last block goes one further.
	for size := r.tuning.firstBlock; from <= len(text) && !r.over; size = min(4*size, r.tuning.lastBlock) {
		to := len(text) + 1
		if len(text)-from > size+size/2 {
			to = expr.BoundaryFrom(text, from+size)
		}
		if isLong {
			r.runAhead(&first, to)
		}
		busy := r.leadingDirect > 0 && r.searchDirect(r.direct[:r.leadingDirect], to)
		if triggered && isLong && triedAnchored {
			open, done := r.scanFew(from, to)
			if triggered = !done || open > 0; !done {
				r.scanBlock(from, to)
			}
		} else if triggered {
			r.scanBlock(from, to)
		}
		if len(r.direct) > r.leadingDirect && r.searchDirect(r.direct[r.leadingDirect:], to) {
			busy = true
		}
		if !busy && !triggered {
			to = len(text) + 1
		}
		if yield != nil && !r.release(from, to, yield) {
			return false
		}
		from = to
	}
	return true
}

// searchDirect searches for rules with no help from triggers, up to but not including the
// start to. It reports whether any is still open.
func (r *searcher) searchDirect(ids []int, to int) (open bool) {
	for _, id := range ids {
		if id >= r.limit || r.over {
			break
		}
		r.search(id, r.markOf(id), to-1)
		open = open || r.isOpen(id)
	}
	return open
}

// scanBlock tries the rules at their triggers from from up to but not including to.
func (r *searcher) scanBlock(from, to int) {
	byRule := r.goal == lowestRule && len(r.text) < min(r.tuning.firstBlock, 1<<placeBits) && len(r.rules) > 1
	if !r.over && (!byRule || !r.scanByRule()) {
		r.scanner.Scan(&r.triggers, r.text, from, to, r)
	}
}

// Wants reports whether any rule that a trigger serves still matters.
func (r *searcher) Wants(trigger int) bool {
	for _, p := range r.scanner.Probes[trigger] {
		if r.isOpen(r.probes[p].rule) {
			return true
		}
	}
	return false
}

// Visit tries the rules that a trigger serves.
func (r *searcher) Visit(at, trigger int) bool {
	for _, i := range r.scanner.Probes[trigger] {
		p := &r.probes[i]
		if p.rule >= r.limit || r.over {
			break
		}
		if r.markOf(p.rule) <= at {
			r.try(p, at)
		}
	}
	return !r.over
}

// try searches around a probe's trigger. Any match that starts from the rule's mark
// on has its trigger here or later, so it starts within reach of here.
func (r *searcher) try(p *probe, at int) {
	rule, mark := &r.rules[p.rule], r.markOf(p.rule)
	switch last := at - rule.reach.Least; {
	case last < mark || p.rest != nil && !r.mayMatchAt(p, at):
	case rule.anchored:
		r.search(p.rule, 0, 0)
	case r.goal < lowestRule && at-mark > r.tuning.nearReach && rule.reach.Most > r.tuning.nearReach && r.matchesNear(p.rule, at, last):
	default:
		r.search(p.rule, rule.reach.Back(r.text, mark, at), last)
	}
}

// matchesNear records a match that starts in the line of its trigger and near it,
// if there is one. Most do, even where they could start anywhere.
func (r *searcher) matchesNear(id, at, last int) bool {
	from := expr.BoundaryFrom(r.text, at-r.tuning.nearReach)
	from += bytes.LastIndexByte(r.text[from:max(from, at)], '\n') + 1
	start, end := r.find(id, from, max(from, last))
	if end >= 0 {
		r.states[id].mark = r.base + int64(r.record(Match{Pattern: id, Start: start, End: end}))
	}
	return end >= 0
}

// search deals with a rule's matches that start from from to last. None that has
// not been dealt with may start before from.
func (r *searcher) search(id, from, last int) {
	if id >= r.limit || r.over {
		return
	}
	state, anchored := &r.states[id], r.rules[id].anchored
	if anchored {
		last = 0
	}
	for from <= last {
		start, end := r.find(id, from, last)
		if end < 0 {
			from = start
			break
		}
		from = r.record(Match{Pattern: id, Start: start, End: end})
	}
	if anchored {
		from = len(r.text) + 1
	}
	state.mark = r.base + int64(from)
}

// record notes a match, and returns where the rule's next may start.
func (r *searcher) record(m Match) (next int) {
	switch r.goal {
	case anyRule:
		r.limit, r.over = m.Pattern, true
	case everyRule:
		r.matched = append(r.matched, m.Pattern)
		r.over = len(r.matched) == len(r.rules)
	case lowestRule:
		r.limit, r.over = m.Pattern, m.Pattern == 0
		r.groups, r.slots, r.hasGroups = r.slots, r.groups, len(r.backtracker.Slots) > 0
		r.groups[0], r.groups[1] = m.Start, m.End
	default:
		// As in package regexp, an empty match does not count right after another match.
		state, after := &r.states[m.Pattern], r.base+int64(m.End)+1
		if m.Start < m.End || state.lastEnd != after || r.goal == everyStart {
			r.queue.matches = append(r.queue.matches, m)
		}
		state.lastEnd = after
		return nextStart(r.text, m)
	}
	return len(r.text) + 1
}

// nextStart returns where the search goes on after m.
func nextStart(text []byte, m Match) int {
	if m.Start < m.End {
		return m.End
	}
	_, size := utf8.DecodeRune(text[m.End:])
	return m.End + max(size, 1)
}
