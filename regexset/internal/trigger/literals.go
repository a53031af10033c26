package trigger

import (
	"math"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/strand/strand/internal/rarity"
	"github.com/strand/strand/multi"
	"github.com/strand/strand/regexset/internal/expr"
)

const (
	maxLiteral  = 64 // bytes
	longLiteral = 8  // one that is not worth multiplying to make longer
	maxProduct  = 16 // of literals, when choices follow each other
	maxLetters  = 4  // of a class that is spelled out

	literalCost  = 1e-4 // of each literal, so that fewer are preferred
	manyLiterals = 200  // past which more cost nothing
	// sharedChance is what each other rule that holds a literal adds to its chance
	// of standing at a given byte: texts resemble the rules that are written for them.
	sharedChance = 1e-5
	// laterSurprise discounts every byte but the first, since letters predict the next.
	laterSurprise = 0.6
)

// shortCosts is what a literal of each length costs package multi, whose filters skip less for it.
var shortCosts = [...]float64{0: math.Inf(1), 1: 0.3, 2: 0.1, 3: 0.01, 4: 0.004, 5: 0.002, 6: 0.001, 7: 0.0005, 8: 0}

// A spelling is a small class as letters, each of which stands for its other cases under fold.
type spelling struct {
	letters []rune // nil for any other class
	fold    multi.Fold
}

var asciiLetters = func() (all [utf8.RuneSelf]rune) {
	for r := range all {
		all[r] = rune(r)
	}
	return all
}()

func (p *planner) spell(class *expr.Class) spelling {
	if class.Count > 3*maxLetters {
		return spelling{}
	}
	if r, ok := class.Only(); ok && r < utf8.RuneSelf {
		return spelling{letters: asciiLetters[r : r+1]}
	}
	s, known := p.spellings[class]
	if !known {
		s = spellOut(class)
		p.spellings[class] = s
	}
	return s
}

func spellOut(class *expr.Class) (s spelling) {
next:
	for r := range class.Members() {
		if r == utf8.RuneError || !utf8.ValidRune(r) {
			return spelling{}
		}
		for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
			i := slices.Index(s.letters, other)
			switch {
			case i < 0:
				continue
			case r < utf8.RuneSelf:
				s.letters[i], s.fold = r, max(s.fold, multi.FoldASCII) // lower case, which comes later
			default:
				s.fold = multi.FoldUnicode
			}
			continue next
		}
		s.letters = append(s.letters, r)
	}
	if len(s.letters) > maxLetters {
		return spelling{}
	}
	return s
}

func (p *planner) isLetter(n *expr.Node) bool {
	return n.Op == expr.Char && len(p.spell(n.Class).letters) == 1
}

// literalsAt returns the probe of the literals with which items[cut:] must start.
func (p *planner) literalsAt(items []*expr.Node, cut int) (Probe, float64) {
	x := prefixer{planner: p}
	x.finish(x.extendAll([][]byte{p.room[:0]}, items[cut:]))
	total, shortest := 0.0, len(shortCosts)-1
	for _, literal := range x.finished {
		if shortest = min(shortest, len(literal)); shortest == 0 {
			break
		}
		total += p.chanceOf(literal)
	}
	// However many long literals there are, they leave room between them.
	total = min(total, math.Exp2(-float64(shortest)))
	return Probe{literals: x.finished, fold: x.fold, Common: total >= sharedChance},
		literalCost*float64(min(len(x.finished), manyLiterals)) + hitCost*total + shortCosts[shortest]
}

func (p *planner) chanceOf(literal string) float64 {
	later := 0
	for i := 1; i < len(literal); i++ {
		later += rarity.Of(literal[i])
	}
	quarterBits := float64(rarity.Of(literal[0])) + laterSurprise*float64(later)
	return math.Exp2(-quarterBits/4) + sharedChance*float64(p.census.others(literal))
}

// A prefixer collects the literals with which some nodes must start. A literal is
// open while it spells all that has been matched, so that it can be extended.
type prefixer struct {
	*planner
	finished []string
	fold     multi.Fold
}

func (x *prefixer) finish(open [][]byte) (none [][]byte) {
	for _, literal := range open {
		x.finished = append(x.finished, string(literal))
	}
	return nil
}

func (x *prefixer) extendAll(open [][]byte, nodes []*expr.Node) [][]byte {
	for i := 0; i < len(nodes) && len(open) > 0; i++ {
		open = x.extend(open, nodes[i])
	}
	return open
}

// extend returns the literals that are still open after n.
func (x *prefixer) extend(open [][]byte, n *expr.Node) [][]byte {
	x.work -= len(open)
	switch n.Op {
	case expr.Char:
		s := x.spell(n.Class)
		if s.letters == nil || len(open[0]) >= maxLiteral || len(s.letters) > 1 && !mayMultiply(open, len(s.letters)) {
			return x.finish(open)
		}
		if x.fold = max(x.fold, s.fold); len(s.letters) == 1 {
			return appendToEach(open, s.letters[0])
		}
		var all [][]byte
		for _, r := range s.letters {
			all = append(all, appendToEach(fork(open), r)...)
		}
		return all
	case expr.Alternate:
		if !mayMultiply(open, len(n.Sub)) {
			return x.finish(open)
		}
		var all [][]byte
		for _, sub := range n.Sub {
			all = append(all, x.extend(fork(open), sub)...)
		}
		return all
	case expr.Repeat:
		if n.Min == 0 && n.Max == 1 && mayMultiply(open, 2) {
			return append(x.extend(fork(open), n.Sub[0]), fork(open)...)
		}
		for i := 0; i < n.Min && len(open) > 0; i++ {
			open = x.extend(open, n.Sub[0])
		}
		if n.Max > n.Min {
			return x.finish(open)
		}
		return open
	}
	return x.extendAll(open, n.Sub)
}

// mayMultiply reports whether it pays to go on from each open literal in so many ways.
func mayMultiply(open [][]byte, ways int) bool {
	return (len(open) == 1 || len(open)*ways <= maxProduct) &&
		slices.ContainsFunc(open, func(literal []byte) bool { return len(literal) < longLiteral })
}

// fork returns literals that can be extended without changing open.
func fork(open [][]byte) [][]byte {
	forked := make([][]byte, len(open))
	for i, literal := range open {
		forked[i] = slices.Clip(literal)
	}
	return forked
}

func appendToEach(open [][]byte, r rune) [][]byte {
	for i := range open {
		open[i] = utf8.AppendRune(open[i], r)
	}
	return open
}
