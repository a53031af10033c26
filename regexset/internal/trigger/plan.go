// Package trigger finds the few places in a text at which a rule is worth trying.
//
// A rule is cut at a point that every match passes. Its trigger is what must stand
// there: one of some literals, which package multi finds, or a sequence of classes,
// which package shiftor finds. A rule of alternatives may get a trigger for each.
// The planner tries every cut, and weighs them by a rough model of their cost in
// cycles per byte of text. A wrong guess costs time, never an answer.
package trigger

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/multi"
	"github.com/strand/strand/regexset/internal/expr"
	"github.com/strand/strand/regexset/internal/shiftor"
)

const (
	hitCost          = 80    // of trying a rule at one place
	directCost       = 4     // of a rule that has no trigger, and so reads the text itself
	goodEnough       = 0.02  // no sequence is cheaper than this
	goodLiteral      = 0.002 // and branches seldom beat this
	literalPassCost  = 0.5   // of running package multi at all
	sequencePassCost = 1.3   // of one bank of package shiftor

	smallRule = 2000 // nodes; a larger one has a DFA that outgrows the cache

	baseWork, workPerNode = 20000, 8 // for the branches of a rule

	maxCuts     = 128 // tried in one rule
	maxBranches = 16  // of an alternation that is planned apart, unless it is about the whole rule
	maxNesting  = 3   // of such alternations
	fewRules    = 16  // that are worth planning again to spare a pass
)

// A Probe is one trigger of a rule.
type Probe struct {
	Rule int
	// Before and After are the rule's parts on each side of the cut.
	Before, After []*expr.Node

	// Common says that the trigger is expected in texts that the rule does not match.
	Common bool

	shortest int // characters in a match of the rule
	literals []string
	fold     multi.Fold
	sequence shiftor.Sequence // if it has Sets, in place of literals
}

// Literal returns a text that stands at the trigger in every match, if that is the
// whole trigger or long enough to be rare, or else "".
func (p Probe) Literal() string {
	const rare = 4 // bytes
	var literal []byte
	for _, n := range p.After {
		if n.Op != expr.Char || len(literal) >= maxLiteral {
			break
		}
		r, ok := n.Class.Only()
		if !ok {
			break
		}
		literal = utf8.AppendRune(literal, r)
	}
	if len(literal) >= rare || len(p.literals) == 1 && p.literals[0] == string(literal) {
		return string(literal)
	}
	return ""
}

func (p Probe) isSequence() bool { return p.sequence.Sets != nil }
func (p Probe) isLiteral() bool  { return !p.isSequence() }

// A choice is the probes of a rule, of which every match passes one, or else none.
type choice struct {
	probes []Probe
	cost   float64
}

// kinds says which triggers a plan may use.
type kinds struct{ literals, sequences bool }

type planner struct {
	kinds
	census     census
	spellings  map[*expr.Class]spelling
	chances    map[expr.ByteSet]float64
	room       [maxLiteral]byte // for the literal that is being spelled
	work       int              // what is left for the branches of this rule, in nodes visited
	directCost float64          // of this rule
}

// Plan returns the probes of each rule. A rule that is nil, or has no trigger
// worth looking for, gets none.
func Plan(rules []*expr.Node) [][]Probe {
	p := &planner{spellings: map[*expr.Class]spelling{}, chances: map[expr.ByteSet]float64{}}
	items := make([][]*expr.Node, len(rules))
	var flat []*expr.Node
	for i, root := range rules {
		if root != nil {
			flat = flatten(flat[:0], root)
			items[i] = slices.Clone(flat)
		}
	}
	p.takeCensus(items)
	choices := make([]choice, len(rules))
	for i, root := range rules {
		if root != nil {
			choices[i] = p.planRule(items[i], kinds{literals: true, sequences: true})
		}
	}
	if !p.replan(items, choices, Probe.isSequence, kinds{literals: true}, sequencePassCost) &&
		slices.ContainsFunc(choices, func(c choice) bool { return slices.ContainsFunc(c.probes, Probe.isSequence) }) {
		p.replan(items, choices, Probe.isLiteral, kinds{sequences: true}, literalPassCost)
	}
	probes := make([][]Probe, len(rules))
	for rule, c := range choices {
		for i := range c.probes {
			c.probes[i].Rule, c.probes[i].shortest = rule, rules[rule].Shortest
		}
		probes[rule] = c.probes
	}
	return probes
}

// replan does without the unwanted kind of probe, if that costs less than the pass it saves.
func (p *planner) replan(items [][]*expr.Node, choices []choice, unwanted func(Probe) bool, allowed kinds, saving float64) bool {
	changed := map[int]choice{}
	for i, old := range choices {
		if slices.ContainsFunc(old.probes, unwanted) {
			changed[i] = p.planRule(items[i], allowed)
			if saving -= changed[i].cost - old.cost; saving < 0 || len(changed) > fewRules {
				return false
			}
		}
	}
	for i, c := range changed {
		choices[i] = c
	}
	return true
}

func (p *planner) planRule(items []*expr.Node, allowed kinds) choice {
	size := 0
	for _, item := range items {
		size = min(size+item.Size, 1<<22)
	}
	p.kinds, p.work, p.directCost = allowed, baseWork+workPerNode*size, directCost*(1+float64(size)/smallRule)
	return p.plan(items, 0)
}

// plan chooses for the concatenation of items.
func (p *planner) plan(items []*expr.Node, nesting int) choice {
	best := choice{cost: p.directCost}
	try := func(at func(items []*expr.Node, cut int) (Probe, float64), skip func(cut int) bool) {
		for cut, tried := 0, 0; cut <= len(items) && tried < maxCuts; cut++ {
			if skip(cut) {
				continue
			}
			tried++
			if probe, cost := at(items, cut); cost < best.cost {
				probe.Before, probe.After = items[:cut], items[cut:]
				best = choice{probes: append(best.probes[:0], probe), cost: cost}
			}
		}
	}
	if p.literals {
		// A literal is best taken from its start.
		try(p.literalsAt, func(cut int) bool { return cut == len(items) || cut > 0 && p.isLetter(items[cut-1]) })
	}
	if p.sequences && best.cost > goodEnough {
		try(p.sequenceAt, func(cut int) bool { return cut > 0 && items[cut-1].Op == expr.Char })
	}
	if best.cost > goodLiteral && nesting < maxNesting {
		for i, item := range items {
			// Branches as short as those of a number's digits have no triggers of their own.
			if item.Op == expr.Alternate && (len(items) <= 4 || len(item.Sub) <= maxBranches && item.Shortest >= 4) {
				if c := p.planBranches(items, i, nesting, best.cost); c.cost < best.cost {
					best = c
				}
			}
		}
	}
	return best
}

// planBranches plans for each branch of items[i] in its place, unless that comes to limit.
func (p *planner) planBranches(items []*expr.Node, i, nesting int, limit float64) (all choice) {
	for _, branch := range items[i].Sub {
		variant := append(flatten(slices.Clone(items[:i]), branch), items[i+1:]...)
		if p.work -= len(variant); p.work < 0 {
			return choice{cost: math.Inf(1)}
		}
		c := p.plan(variant, nesting+1)
		if all.probes, all.cost = append(all.probes, c.probes...), all.cost+c.cost; all.cost >= limit {
			break
		}
	}
	return all
}

// flatten appends nodes whose concatenation matches what n does, cut as finely as is useful.
func flatten(items []*expr.Node, n *expr.Node) []*expr.Node {
	switch {
	case n.Op == expr.Concat || n.Op == expr.Capture:
		for _, sub := range n.Sub {
			items = flatten(items, sub)
		}
		return items
	case n.Op == expr.Repeat && n.Min > 0 && n.Sub[0].Op != expr.Char:
		copies := min(n.Min, 4)
		for range copies {
			items = flatten(items, n.Sub[0])
		}
		switch n.Max {
		case copies:
			return items
		case expr.Unbounded:
			return append(items, expr.NewRepeat(n.Sub[0], n.Min-copies, n.Max, n.Lazy))
		}
		return append(items, expr.NewRepeat(n.Sub[0], n.Min-copies, n.Max-copies, n.Lazy))
	}
	return append(items, n)
}
