package engine

import (
	"unicode/utf8"

	"github.com/strand/strand/regexset/internal/nfa"
)

// findReferring is find for a rule with a back-reference, whose tree matches too much.
func (r *searcher) findReferring(id, from, last int) (start, end int) {
	for start = from; start <= last; start = nextStart(r.text, Match{Start: start, End: start}) {
		if start, end = r.findInTree(id, start, last); end < 0 {
			break
		}
		var span [2]int
		r.backtracker.Slots = nil // they hold the groups of the tree's match
		if r.matchBound(&r.rules[id], nfa.Query{From: start, Longest: r.longest}, span[:]) {
			return start, span[1]
		}
	}
	return start, noMatch
}

// matchBound tries a rule at q.From with each value that its first group can have
// there, and fills slots for the one whose match is longest.
func (r *searcher) matchBound(rule *rule, q nfa.Query, slots []int) (found bool) {
	q.Last, q.Anchored = q.From, true
	group, tried := nfa.Compile(rule.reference.Group, false), make([]int, len(slots))
	end := q.From
	for range rule.reference.Group.Longest + 1 {
		value := nfa.Query{From: q.From, Last: q.From, Anchored: true, HasEnd: true, End: end}
		if ok, _ := r.simulator.Find(group, r.text, value, tried); ok {
			bound := nfa.Compile(rule.reference.Bind(rule.root, r.text[q.From:end]), false)
			if ok, _ := r.simulator.Find(bound, r.text, q, tried); ok && (!found || tried[1] >= slots[1]) {
				found = true
				copy(slots, tried)
			}
		}
		if end == len(r.text) {
			break
		}
		_, size := utf8.DecodeRune(r.text[end:])
		end += size
	}
	return found
}
