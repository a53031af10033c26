package engine

import (
	"bytes"
	"slices"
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
	if len(text) >= anchoredTryBytes*len(r.anchored) {
		for _, id := range r.anchored {
			r.search(id, 0, 0)
		}
		triggered = r.floating > 0
	}
	// A match may start at the end of the text, so the last block goes one further.
	for size := r.tuning.firstBlock; from <= len(text) && !r.over; size = min(4*size, r.tuning.lastBlock) {
		to := len(text) + 1
		if len(text)-from > size+size/2 {
			to = expr.BoundaryFrom(text, from+size)
		}
		busy := triggered
		for _, id := range r.direct {
			r.search(id, r.markOf(id), to-1)
			busy = busy || id < r.limit && r.markOf(id) <= len(text)
		}
		switch {
		case !busy:
			to = len(text) + 1
		case !triggered || r.over:
		case r.goal == lowestRule && len(text) < min(r.tuning.firstBlock, 1<<placeBits) && len(r.rules) > 1:
			r.scanByRule()
		default:
			r.scanner.Scan(&r.triggers, text, from, to, r)
		}
		if yield != nil && !r.release(from, to, yield) {
			return false
		}
		from = to
	}
	return true
}

// Wants reports whether any rule that a trigger serves still matters.
func (r *searcher) Wants(trigger int) bool {
	for _, p := range r.scanner.Probes[trigger] {
		if id := r.probes[p].rule; id < r.limit && r.markOf(id) <= len(r.text) {
			return true
		}
	}
	return false
}

// Visit tries the rules that a trigger serves.
func (r *searcher) Visit(at, trigger int) bool {
	for _, i := range r.scanner.Probes[trigger] {
		if p := &r.probes[i]; p.rule < r.limit && r.markOf(p.rule) <= at {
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

// A candidate is a probe whose trigger was found in a short text. From the top it
// holds the rule, the place and the probe, so that candidates sort as numbers.
type candidate uint64

const placeBits, probeBits = 10, 28 // which leaves room for more rules than a set may have

// scanByRule scans a short text, and tries the lowest rules first, so that none is
// tried after the one that matches.
func (r *searcher) scanByRule() {
	r.candidates = r.candidates[:0]
	r.scanner.Scan(&r.triggers, r.text, 0, len(r.text)+1, (*collector)(r))
	slices.Sort(r.candidates)
	for _, c := range r.candidates {
		p := &r.probes[c&(1<<probeBits-1)]
		if p.rule >= r.limit {
			break
		}
		r.try(p, int(c>>probeBits&(1<<placeBits-1)))
	}
}

// A collector is a searcher while it collects candidates.
type collector searcher

func (c *collector) Wants(int) bool { return true }

func (c *collector) Visit(at, trigger int) bool {
	for _, i := range c.scanner.Probes[trigger] {
		c.candidates = append(c.candidates, (candidate(c.probes[i].rule)<<placeBits|candidate(at))<<probeBits|candidate(i))
	}
	return true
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
