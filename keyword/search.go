package keyword

// A search normalises the text a block at a time, has package multi find the keys in
// the normal form, and maps each occurrence back to the source. Some are then
// rejected: for ending inside the ss of ß, or by the word rule. A rejected one must
// not hide another, so a block goes to the first of these that can finish it:
//
//  1. takeMatches has multi choose the matches, until one is rejected;
//  2. chooseAmongOccurrences has multi find every occurrence, and chooses here;
//  3. but if too many are of no use, as with a, aa, aaa and so on, an automaton
//     gives the longest key at each position (chains.go).

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/keyword/internal/normal"
	"github.com/strand/strand/multi"
)

// A searcher is the state of one search. Positions in the source are called
// offsets here, and positions are those in the block's normal form.
type searcher struct {
	*Matcher
	source []byte
	block  *normal.Text
	size   int // of the next block

	next int // the offset of the next block
	free int // the offset before which no match may start, since the last one ends there

	crowded int           // positions for which the automaton has taken over
	tied    []multi.Match // overlapping matches that start together in a tangle, not yet in order
	steps   []step        // for the automaton
}

func (m *Matcher) newSearcher(source []byte, from int) searcher {
	return searcher{Matcher: m, source: source, block: m.table.NewText(), size: m.tuning.firstBlock, next: from, free: from}
}

// eachFrom yields the matches from text[from] on, which starts a segment.
func (m *Matcher) eachFrom(text []byte, from int, yield func(multi.Match) bool) {
	if from == 0 && m.isShortAndPlain(text) {
		m.keys.All(text)(yield)
		return
	}
	s := m.newSearcher(text, from)
	s.search(len(text), yield)
	s.block.Free()
}

// isShortAndPlain reports whether package multi can be given text at once.
func (m *Matcher) isShortAndPlain(text []byte) bool {
	return len(text) <= m.tuning.firstBlock && m.multiChooses && normal.ASCIIPrefix(text) == len(text) && !m.table.SkipsASCII()
}

func (m *Matcher) findByNormalising(text []byte) (match multi.Match, ok bool) {
	if m.isShortAndPlain(text) {
		return m.keys.Find(text)
	}
	s := m.newSearcher(text, 0)
	if m.multiChooses && s.block.Calm() {
		match, ok = s.findUnchanged()
	}
	if !ok {
		s.search(len(text), func(first multi.Match) bool {
			match, ok = first, true
			return false
		})
	}
	s.block.Free()
	return match, ok
}

// findUnchanged searches a large first block before it normalises any, and then only
// as much as shows that the answer holds. If the block has no match, it moves s past it.
func (s *searcher) findUnchanged() (multi.Match, bool) {
	text := s.source
	limit := s.table.NextBoundary(text, s.tuning.maxBlock)
	match, ok := s.keys.Find(text[:limit+min(s.reach, len(text)-limit)])
	if ok = ok && match.Start < limit; ok {
		limit = match.Start
	}
	s.block.Reset(text, 0, s.alphabet)
	switch s.block.Extend(s.table.NextBoundary(text, limit+min(s.reach, len(text)-limit))); {
	case s.block.Changed():
	case ok:
		return match, true
	default:
		s.next, s.free, s.size = limit, limit, s.tuning.maxBlock
	}
	return multi.Match{}, false
}

// search yields the matches that start before the offset to, and reports whether yield wants more.
func (s *searcher) search(to int, yield func(multi.Match) bool) bool {
	for s.next < to {
		// A block is at least as long as the text that is read past it, so that at most doubles the work.
		s.block.Reset(s.source, s.next, s.alphabet)
		s.extend(s.reach, s.size, to)
		limit, next := len(s.block.Bytes()), s.block.Limit()
		s.extend(limit+s.reach, s.reach, len(s.source))
		if !s.searchBlock(limit, yield) {
			return false
		}
		s.next, s.size = next, min(4*s.size, s.tuning.maxBlock)
	}
	return true
}

// extend adds at least step bytes of source to the block, and goes on until its
// normal form has length bytes. But it stops at the offset to.
func (s *searcher) extend(length, step, to int) {
	for x := s.block; x.Limit() < to; step = max(step, min(2*step, s.tuning.maxBlock)) {
		if x.Extend(s.table.NextBoundary(s.source[:to], x.Limit()+min(step, to-x.Limit()))); len(x.Bytes()) >= length {
			return
		}
	}
}

// searchBlock yields the matches that start before the position limit.
func (s *searcher) searchBlock(limit int, yield func(multi.Match) bool) (more bool) {
	at, more := s.block.Position(s.free), true
	switch {
	case at >= limit || !s.multiChooses:
	case !s.block.Changed():
		at, more = s.takeUnchanged(at, limit, yield)
	case s.opts.Kind != multi.Overlapping && !s.opts.StrictWords:
		at, more = s.takeMatches(at, limit, yield)
	}
	if more && at < limit && s.crowded == 0 {
		at, more = s.chooseAmongOccurrences(at, limit, yield)
	}
	if more && at < limit {
		more = s.chooseByAutomaton(at, limit, yield)
		s.crowded = max(s.crowded-(limit-at), 0)
	}
	return more && s.flushTied(yield)
}

// takeUnchanged is takeMatches for a block that is its own normal form, in which nothing is rejected.
func (s *searcher) takeUnchanged(at, limit int, yield func(multi.Match) bool) (reached int, more bool) {
	// Package multi cannot see what lies before the text that it is given.
	for s.opts.StrictWords && at < limit && !s.startsWord(s.next+at) {
		_, size := utf8.DecodeRune(s.source[s.next+at:])
		at += size
	}
	origin, leftmost := s.next+at, s.opts.Kind != multi.Overlapping
	for match := range s.keys.All(s.block.Bytes()[at:]) {
		if at+match.Start >= limit {
			break
		}
		if match.Start, match.End = origin+match.Start, origin+match.End; leftmost {
			s.free = match.End
		}
		if !yield(match) {
			return limit, false
		}
	}
	return limit, true
}

// takeMatches yields what multi chooses from the position at on. It returns limit,
// or the start of the first match that is rejected.
func (s *searcher) takeMatches(at, limit int, yield func(multi.Match) bool) (reached int, more bool) {
	for found := range s.keys.All(s.block.Bytes()[at:]) {
		if at+found.Start >= limit {
			break
		}
		start, canStart := s.startAt(at + found.Start)
		end, canEnd := s.endAt(at + found.End)
		if !canStart || !canEnd {
			return at + found.Start, true
		}
		if s.free = end; !yield(multi.Match{Pattern: found.Pattern, Start: start, End: end}) {
			return limit, false
		}
	}
	return limit, true
}

func newOverlapping(m *Matcher) *multi.Matcher {
	opts := multi.Options{Kind: multi.Overlapping, Fold: m.keys.Options().Fold}
	if opts == m.keys.Options() {
		return m.keys
	}
	overlapping, _ := multi.New(patternsOf(m.keys), opts) // it has taken these keys once
	return overlapping
}

// chooseAmongOccurrences yields the matches from the position at on. It returns
// limit, or the position at which it left the rest to the automaton.
func (s *searcher) chooseAmongOccurrences(at, limit int, yield func(multi.Match) bool) (reached int, more bool) {
	var best multi.Match // of those at position; none if its End is 0
	position, bestEnd, start, canStart, wasted := -1, 0, 0, false, 0
	for found := range s.overlapping.get(s.Matcher, newOverlapping).All(s.block.Bytes()[at:]) {
		if at+found.Start != position {
			if best.End > 0 && !s.report(best, yield) {
				return limit, false
			}
			if position, best = at+found.Start, (multi.Match{}); position >= limit {
				break
			}
			if wasted > s.tuning.budget*(found.Start+s.tuning.firstBlock) {
				if s.automatonPays(wasted) {
					// It is slow, so it keeps only enough text to pay for the next try here.
					s.crowded = max(s.tuning.maxBlock, s.keys.Len())
					return position, true
				}
				wasted = 0
			}
			start, canStart = s.startAt(position)
		}
		if wasted++; !canStart {
			continue
		}
		end, canEnd := s.endAt(at + found.End)
		switch match := (multi.Match{Pattern: found.Pattern, Start: start, End: end}); {
		case !canEnd:
		case s.opts.Kind == multi.Overlapping:
			if wasted--; !s.report(match, yield) {
				return limit, false
			}
		case best.End == 0, s.opts.Kind == multi.LeftmostLongest && found.End > bestEnd, s.opts.Kind == multi.LeftmostFirst && found.Pattern < best.Pattern:
			best, bestEnd = match, found.End
		}
	}
	return limit, best.End == 0 || s.report(best, yield)
}

// automatonPays counts wasted occurrences, and reports whether those of all searches
// have by now cost as much as building the automaton.
func (m *Matcher) automatonPays(wasted int) bool {
	return m.overrun.Add(int64(wasted)) > int64(m.tuning.budget)*int64(m.keyBytes)
}

// startAt returns the offset of a match that starts at position p, and whether one may.
func (s *searcher) startAt(p int) (offset int, ok bool) {
	offset, cut := s.block.Start(p)
	switch {
	case cut == normal.InValue || offset < s.free:
		return offset, false
	case !s.opts.hasWordRule():
		return offset, true
	case cut == normal.InTangle:
		return offset, s.partsTangle(p)
	}
	return offset, s.startsWord(offset)
}

// endAt is startAt for the end of a match.
func (s *searcher) endAt(p int) (offset int, ok bool) {
	offset, cut := s.block.End(p)
	switch {
	case cut == normal.InValue:
		return offset, false
	case !s.opts.hasWordRule():
		return offset, true
	case cut == normal.InTangle:
		return offset, s.partsTangle(p)
	}
	return offset, s.endsWord(offset)
}

// report yields a match, or keeps it until those that come before it are known.
func (s *searcher) report(match multi.Match, yield func(multi.Match) bool) bool {
	if s.opts.Kind != multi.Overlapping {
		if s.free = match.End; s.listed != nil {
			match.Pattern = int(s.listed[match.Pattern])
		}
	} else if s.block.Tangled() {
		if len(s.tied) > 0 && s.tied[0].Start != match.Start && !s.flushTied(yield) {
			return false
		}
		s.tied = append(s.tied, match)
		return true
	}
	return yield(match)
}

func (s *searcher) flushTied(yield func(multi.Match) bool) bool {
	if len(s.tied) == 0 {
		return true
	}
	tied := s.tied
	s.tied = s.tied[:0]
	slices.SortFunc(tied, compare)
	for _, match := range tied {
		if !yield(match) {
			return false
		}
	}
	return true
}

// compare is the order of overlapping matches.
func compare(a, b multi.Match) int { return cmp.Or(a.Start-b.Start, a.End-b.End, a.Pattern-b.Pattern) }
