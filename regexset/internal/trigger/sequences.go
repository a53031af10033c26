package trigger

import (
	"math"
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/internal/rarity"
	"github.com/strand/strand/regexset/internal/expr"
	"github.com/strand/strand/regexset/internal/shiftor"
)

const (
	maxSequence  = 48 // positions
	positionCost = sequencePassCost / shiftor.BankBits
	// runChance is that of a class going on for one more character. Digits, say,
	// are rare in a text but common after a digit.
	runChance = 0.7
	// distrust inflates the chance of a sequence while its length is chosen, since
	// logs and data are far richer in digits than the model's text.
	distrust = 500
	// maxSpreadSteps bounds the work on one side of a cut, which nested repeats multiply.
	maxSpreadSteps = 2000
)

// sequenceAt returns the probe of the best sequence of classes around a cut.
func (p *planner) sequenceAt(items []*expr.Node, cut int) (Probe, float64) {
	after, across := p.spread(items[cut:], false, expr.AnyByte), expr.AnyByte
	if len(after) > 0 {
		across = after[0]
	}
	before := p.spread(items[:cut], true, across)
	slices.Reverse(before)
	sets := slices.Concat(before, after)

	var first, following [2 * maxSequence]float64 // each set's chance alone, and after the one before
	for i, set := range sets {
		first[i] = p.chanceOfSet(set)
		following[i] = math.Pow(first[i], (1+laterSurprise)/2)
		if i > 0 && set.Overlaps(sets[i-1]) {
			following[i] = max(following[i], runChance*p.chanceOfSet(set.Intersect(sets[i-1]))/first[i-1])
		}
	}
	best, cost, least := shiftor.Sequence{}, math.Inf(1), math.Inf(1)
	for from := 0; from <= len(before) && from < len(sets); from++ {
		chance := first[from]
		for to := from + 1; to <= min(len(sets), from+maxSequence); to++ {
			room := positionCost * float64(to-from+shiftor.Spare)
			if wary := room + distrust*hitCost*chance; to >= len(before) && wary < least {
				best = shiftor.Sequence{Sets: sets[from:to], Behind: len(before) - from}
				cost, least = room+hitCost*chance, wary
			}
			chance *= following[min(to, len(sets)-1)]
		}
	}
	return Probe{sequence: best, Common: true}, cost
}

// chanceOfSet guesses how likely a character is to start with a byte of set.
func (p *planner) chanceOfSet(set expr.ByteSet) float64 {
	chance, known := p.chances[set]
	if known {
		return chance
	}
	for b := range set.All() {
		if b < utf8.RuneSelf {
			chance += math.Exp2(-float64(rarity.Of(b)) / 4)
		}
	}
	if chance == 0 { // a class of another script is meant for text in that script
		chance = 0.5
	}
	p.chances[set] = min(chance, 1)
	return p.chances[set]
}

// A spreader works out which bytes can start the character at each distance from a
// cut. It follows all paths at once, as a mask of the distances that they are at.
type spreader struct {
	sets     [maxSequence]expr.ByteSet
	known    int // distances at which every path has a character
	backward bool
	steps    int
}

// spread returns those sets for one side of a cut. across is the first of the other side.
func (p *planner) spread(items []*expr.Node, backward bool, across expr.ByteSet) []expr.ByteSet {
	s := &spreader{known: maxSequence, backward: backward}
	// The assertions at the far end say something of the character beyond the match.
	outer := ^expr.Look(0)
	for len(items) > 0 {
		far, rest := items[len(items)-1], items[:len(items)-1]
		if backward {
			far, rest = items[0], items[1:]
		}
		if far.Op != expr.Assert {
			break
		}
		outer, items = outer&s.oriented(far.Look), rest
	}
	ends := s.concat(items, 1)
	p.work -= s.steps + maxSequence
	for at := ends; at != 0; at &= at - 1 {
		k, previous := bits.TrailingZeros64(at), across
		if k > 0 {
			previous = s.sets[k-1]
		}
		s.sets[k] = s.sets[k].Union(outer.BytesAfter(previous))
	}
	return s.sets[:min(s.known, bits.TrailingZeros64(ends)+1)]
}

func (s *spreader) oriented(look expr.Look) expr.Look {
	if s.backward {
		return look.Reversed()
	}
	return look
}

func (s *spreader) concat(nodes []*expr.Node, at uint64) uint64 {
	for i := 0; i < len(nodes) && at != 0; i++ {
		if s.backward {
			at = s.node(nodes[len(nodes)-1-i], at)
		} else {
			at = s.node(nodes[i], at)
		}
	}
	return at
}

func (s *spreader) mark(at uint64, set expr.ByteSet) {
	for ; at != 0; at &= at - 1 {
		k := bits.TrailingZeros64(at)
		s.sets[k] = s.sets[k].Union(set)
	}
}

// node returns the distances after n, given those before it.
func (s *spreader) node(n *expr.Node, at uint64) (after uint64) {
	if s.steps++; s.steps > maxSpreadSteps {
		s.known = 0
		return 0
	}
	switch n.Op {
	case expr.Char:
		s.mark(at, n.Class.First)
		return at << 1 & (1<<maxSequence - 1)
	case expr.Assert:
		if look := s.oriented(n.Look); look&^expr.EndLine == 0 {
			// A line feed comes next, or the edge, past which there is nothing to compare.
			s.mark(at, look.BytesAfter(expr.AnyByte))
			s.known = min(s.known, bits.TrailingZeros64(at)+1)
			return 0
		}
		return at
	case expr.Alternate:
		for _, sub := range n.Sub {
			after |= s.node(sub, at)
		}
		return after
	case expr.Repeat:
		for i := 0; i < n.Min && at != 0; i++ {
			at = s.node(n.Sub[0], at)
		}
		after = at
		for i := n.Min; i < n.Max && at != 0; i++ {
			at = s.node(n.Sub[0], at) &^ after
			after |= at
		}
		return after
	}
	return s.concat(n.Sub, at)
}
