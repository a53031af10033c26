package regexset

import (
	"iter"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/regexset/internal/engine"
)

// Contains reports whether any expression matches text. It stops soon after the
// first match that it finds, though an attempt at one expression is always finished.
func (s *Set) Contains(text []byte) bool { return s.engine.Contains(text) }

// ContainsString is [Set.Contains] for a string.
func (s *Set) ContainsString(text string) bool { return s.Contains(view.Bytes(text)) }

// Matching yields the indexes of the expressions that match text, ascending. It makes
// one pass over the text before the first, and tries no expression after it has matched.
func (s *Set) Matching(text []byte) iter.Seq[int] {
	return func(yield func(int) bool) { s.engine.Matching(text, yield) }
}

// MatchingString is [Set.Matching] for a string.
func (s *Set) MatchingString(text string) iter.Seq[int] {
	return func(yield func(int) bool) { s.engine.Matching(view.Bytes(text), yield) }
}

// First returns the lowest index of an expression that matches text, and that one's
// [regexp.Regexp.FindSubmatchIndex]. It costs about [Set.Matching] and [Set.Groups],
// and stops once no lower expression can match.
func (s *Set) First(text []byte) (pattern int, groups []int, ok bool) {
	pattern, groups = s.engine.First(text)
	return pattern, groups, groups != nil
}

// FirstString is [Set.First] for a string.
func (s *Set) FirstString(text string) (pattern int, groups []int, ok bool) {
	return s.First(view.Bytes(text))
}

// All yields each expression's [regexp.Regexp.FindAllIndex], ordered by Start and
// then by Pattern. So the matches of different expressions may overlap.
//
// It makes one pass over the text, and yields a match once no other can come before
// it. An expression such as (?s).*end, which can reach back any distance from its
// literal, makes it hold the other matches in memory meanwhile.
func (s *Set) All(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { s.all(text, yield) }
}

// AllString is [Set.All] for a string.
func (s *Set) AllString(text string) iter.Seq[Match] {
	return func(yield func(Match) bool) { s.all(view.Bytes(text), yield) }
}

func (s *Set) all(text []byte, yield func(Match) bool) {
	s.engine.All(text, func(m engine.Match) bool { return yield(Match(m)) })
}

// Leftmost yields matches that do not overlap, as replacing or splitting needs: those
// that one expression would have, if it joined them all with |. Of the matches that
// start first, the lowest Pattern wins or, with [Options].Longest, the longest and
// then the lowest. It costs [Set.All] and, where a winner overruns another
// expression's match, a search for that one from the winner's end.
func (s *Set) Leftmost(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { s.leftmost(text, yield) }
}

// LeftmostString is [Set.Leftmost] for a string.
func (s *Set) LeftmostString(text string) iter.Seq[Match] {
	return func(yield func(Match) bool) { s.leftmost(view.Bytes(text), yield) }
}

func (s *Set) leftmost(text []byte, yield func(Match) bool) {
	s.engine.Leftmost(text, func(m engine.Match) bool { return yield(Match(m)) })
}

// Groups returns the start and end of m and of each of its groups, as
// [regexp.Regexp.FindSubmatchIndex] does, or nil if the expression cannot match just
// that span of text. It reads the span and a character on each side, in time linear
// in that times the size of the expression. It panics if m is out of range.
func (s *Set) Groups(text []byte, m Match) []int {
	_ = text[m.Start:m.End:len(text)]
	return s.engine.Groups(text, engine.Match(m))
}

// GroupsString is [Set.Groups] for a string.
func (s *Set) GroupsString(text string, m Match) []int { return s.Groups(view.Bytes(text), m) }
