package search

// Two-Way (Crochemore and Perrin, 1991) cuts the pattern where the local period
// is the pattern's own. At each position it compares the right part forwards,
// then the left. A mismatch on the right shifts past what matched, and anything
// else shifts by the period, so it takes 2n comparisons and O(1) memory.

// A reading is a string read from either end.
type reading struct {
	s          string
	flip, base int // 0 and 0, or -1 and len(s)
}

func newReading(s string, backward bool) reading {
	if backward {
		return reading{s: s, flip: -1, base: len(s)}
	}
	return reading{s: s}
}

func (r reading) at(i int) byte { return r.s[r.base+(i^r.flip)] }

type twoWay struct {
	cut    int
	shift  int // once the right part has matched; 0 until the pattern is cut
	keeps  int // bytes known to match after that shift
	memory int // bytes known to match at the next position
}

// start prepares to search from a position of which nothing is known.
func (t *twoWay) start(pattern string, backward bool) {
	t.memory = 0
	if t.shift != 0 {
		return
	}
	p, m := newReading(pattern, backward), len(pattern)
	cut, period := greatestSuffix(p, 0)
	if otherCut, otherPeriod := greatestSuffix(p, 0xFF); otherCut > cut {
		cut, period = otherCut, otherPeriod
	}
	t.cut, t.shift, t.keeps = cut, period, m-period
	for i := range cut {
		if p.at(i) != p.at(i+period) {
			// The right part's period is not the whole's, which is then longer than either part.
			t.shift, t.keeps = max(cut, m-cut)+1, 0
			break
		}
	}
}

// greatestSuffix returns the start and the period of the suffix that sorts last
// when each byte is XORed with order.
func greatestSuffix(p reading, order byte) (start, period int) {
	period = 1
	for rival, matched := 1, 0; rival+matched < len(p.s); {
		switch a, b := p.at(start+matched)^order, p.at(rival+matched)^order; {
		case b > a:
			start, rival, matched, period = rival, rival+1, 0, 1
		case b < a:
			rival, matched = rival+matched+1, 0
			period = rival - start
		case matched+1 == period:
			rival, matched = rival+period, 0
		default:
			matched++
		}
	}
	return start, period
}

// scanTwoWay is scan for the positions up to last.
func (s *scanner) scanTwoWay(source string, last int, yield func(int) bool) bool {
	t, m := s.twoWay, len(s.pattern)
	text, pattern := newReading(source, s.backward), newReading(s.pattern, s.backward)
	position, memory := s.next, t.memory
	for position <= last {
		i := max(t.cut, memory)
		for i < m && pattern.at(i) == text.at(position+i) {
			i++
		}
		if i < m {
			position, memory = position+i-t.cut+1, 0
			continue
		}
		for i = t.cut; i > memory && pattern.at(i-1) == text.at(position+i-1); {
			i--
		}
		if i <= memory {
			at := position
			if s.backward {
				at = len(source) - m - position
			}
			if !s.report(at, yield) {
				return false
			}
			if s.step > t.shift {
				position, memory = position+s.step, 0
				continue
			}
		}
		position, memory = position+t.shift, t.keeps
	}
	s.next, s.twoWay.memory = position, memory
	return true
}
