package multi

import (
	"iter"

	"github.com/strand/strand/internal/view"
)

// All returns the matches in text, in the order of the matcher's [Kind]. It
// takes O(len(text) + matches), and if stopped early has looked at little more
// than the text so far.
func (m *Matcher) All(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { m.each(text, yield) }
}

// AllString is [Matcher.All] for a string.
func (m *Matcher) AllString(text string) iter.Seq[Match] {
	return func(yield func(Match) bool) { m.each(view.Bytes(text), yield) }
}

func (m *Matcher) each(text []byte, yield func(Match) bool) {
	m.searchText(text, firstBlock, func(batch []Match) bool {
		for _, match := range batch {
			if !yield(match) {
				return false
			}
		}
		return true
	})
}

// Find returns the first match that [Matcher.All] would, if there is one. Its
// time is linear in that match's position plus the longest pattern.
func (m *Matcher) Find(text []byte) (match Match, ok bool) {
	m.searchText(text, firstBlock, func(batch []Match) bool {
		match, ok = batch[0], true
		return false
	})
	return match, ok
}

// FindString is [Matcher.Find] for a string.
func (m *Matcher) FindString(text string) (match Match, ok bool) { return m.Find(view.Bytes(text)) }

// Contains reports whether text has any match, at the cost of [Matcher.Find].
func (m *Matcher) Contains(text []byte) bool {
	_, ok := m.Find(text)
	return ok
}

// ContainsString is [Matcher.Contains] for a string.
func (m *Matcher) ContainsString(text string) bool { return m.Contains(view.Bytes(text)) }

// Count returns the number of matches in text, in O(len(text) + matches).
func (m *Matcher) Count(text []byte) int {
	count := 0
	s := m.newSearcher(m.tuning.block)
	s.unordered = m.opts.Kind == Overlapping
	m.search(s, text, 0, len(text), func(batch []Match) bool {
		count += len(batch)
		return true
	})
	searchers.Put(s)
	return count
}

// CountString is [Matcher.Count] for a string.
func (m *Matcher) CountString(text string) int { return m.Count(view.Bytes(text)) }
