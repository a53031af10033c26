package keyword

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/keyword/internal/automaton"
	"github.com/strand/strand/multi"
)

// chains finds the keys that start at a position without visiting those that are
// not wanted. They are the longest one and the chain of keys that it begins with.
// An automaton of the reversed keys, run backwards, gives the longest at every
// position in one pass.
type chains struct {
	*automaton.Automaton
	longest []int32 // by state: the longest key that it ends with
	links   []link  // by key
}

// A link is a key's place in its chain.
type link struct {
	length  int32 // in characters
	shorter int32 // the longest key that this begins with, and that can end there
	first   int32 // the first listed of this key and its shorter ones
}

// nextSymbol returns the character that text starts with, and its size. An invalid
// byte is given a number past every character.
func nextSymbol(text []byte) (symbol rune, size int) {
	r, size := utf8.DecodeRune(text)
	if r == utf8.RuneError && size == 1 {
		return unicode.MaxRune + rune(text[0]), 1
	}
	return r, size
}

func newChains(m *Matcher) *chains {
	symbols, bounds := make([]rune, 0, m.keyBytes), make([]int, 1, m.keys.Len()+1)
	for i := range m.keys.Len() {
		for key := view.Bytes(m.keys.Pattern(i)); len(key) > 0; {
			symbol, size := nextSymbol(key)
			symbols, key = append(symbols, m.table.Fold(symbol)), key[size:]
		}
		slices.Reverse(symbols[bounds[i]:])
		bounds = append(bounds, len(symbols))
	}
	c := &chains{Automaton: automaton.New(symbols, bounds), links: make([]link, m.keys.Len())}
	c.longest = make([]int32, c.States())
	c.longest[automaton.Root] = automaton.None
	for state := automaton.Root + 1; state < c.States(); state++ {
		key, shorter := c.Key(state), c.longest[c.Fail(state)]
		if c.longest[state] = shorter; key == automaton.None {
			continue
		}
		// With nothing skipped, the key itself shows whether a word ends where the shorter one does.
		if shorter != automaton.None && m.opts.hasWordRule() && m.opts.Skip == "" {
			if last := bounds[key+1] - int(c.links[shorter].length); !m.opts.parts(symbols[last-1], symbols[last]) {
				shorter = c.links[shorter].shorter
			}
		}
		first := int32(key)
		if shorter != automaton.None {
			first = min(first, c.links[shorter].first)
		}
		c.longest[state], c.links[key] = int32(key), link{length: int32(c.Depth(state)), shorter: shorter, first: first}
	}
	return c
}

func (c *chains) size() int { return c.Size() + 4*len(c.longest) + 12*len(c.links) }

// A step is a character of a block.
type step struct {
	position int
	symbol   rune
	longest  int32 // the longest key that starts with it
}

// chooseByAutomaton yields the matches that start from the position at to limit.
func (s *searcher) chooseByAutomaton(at, limit int, yield func(multi.Match) bool) bool {
	c, text, steps := s.backward.get(s.Matcher, newChains), s.block.Bytes(), s.steps[:0]
	for at < len(text) {
		symbol, size := nextSymbol(text[at:])
		steps, at = append(steps, step{position: at, symbol: s.table.Fold(symbol)}), at+size
	}
	state := automaton.Root
	for i := len(steps) - 1; i >= 0; i-- {
		state = c.Step(state, steps[i].symbol)
		steps[i].longest = c.longest[state]
	}
	steps = append(steps, step{position: len(text)})
	for s.steps = steps; steps[0].position < limit; steps = steps[1:] {
		if steps[0].longest == automaton.None {
			continue
		}
		if start, ok := s.startAt(steps[0].position); ok && !s.reportChain(c, start, steps, yield) {
			return false
		}
	}
	return true
}

// reportChain yields the matches that start with steps[0], at the offset start.
func (s *searcher) reportChain(c *chains, start int, steps []step, yield func(multi.Match) bool) bool {
	try := func(key int32) (multi.Match, bool) {
		end, ok := s.endAt(steps[c.links[key].length].position)
		return multi.Match{Pattern: int(key), Start: start, End: end}, ok
	}
	if s.opts.Kind == multi.Overlapping {
		if len(s.tied) > 0 && s.tied[0].Start != start && !s.flushTied(yield) {
			return false
		}
		for key := steps[0].longest; key != automaton.None; key = c.links[key].shorter {
			for match, ok := try(key); ok && match.Pattern != automaton.None; match.Pattern = c.NextEqual(match.Pattern) {
				s.tied = append(s.tied, match)
			}
		}
		return true
	}
	var best multi.Match // none if its End is 0
	for key := steps[0].longest; key != automaton.None; key = c.links[key].shorter {
		if s.opts.Kind == multi.LeftmostFirst {
			first := c.links[key].first
			if best.End > 0 && best.Pattern < int(first) {
				break
			}
			if match, ok := try(first); ok {
				return s.report(match, yield)
			}
		}
		if match, ok := try(key); ok && (best.End == 0 || match.Pattern < best.Pattern) {
			if best = match; s.opts.Kind == multi.LeftmostLongest {
				break
			}
		}
	}
	return best.End == 0 || s.report(best, yield)
}
