package multi

import (
	"iter"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi/internal/engine"
)

// All returns the matches in text, in the order of the matcher's [Kind]. It
// takes O(len(text) + matches), and if stopped early has looked at little more
// than the text so far and the length of the longest pattern.
func (m *Matcher) All(text []byte) iter.Seq[Match] {
	// The loops are here, so that the compiler can put the caller's own body in them.
	return func(yield func(Match) bool) {
		if len(text) < m.shortest || m.engine == nil {
			return
		}
		s := m.engine.Start(text, 0, len(text), true)
		if s == nil {
			return
		}
		for batch := m.engine.Next(s, text); len(batch) > 0; batch = m.engine.Next(s, text) {
			for _, match := range batch {
				if !yield(Match(match)) {
					s.Close()
					return
				}
			}
		}
		s.Close()
	}
}

// AllString is [Matcher.All] for a string.
func (m *Matcher) AllString(text string) iter.Seq[Match] { return m.All(view.Bytes(text)) }

// Find returns the first match that [Matcher.All] would, if there is one. Its
// time is linear in that match's position plus the longest pattern.
func (m *Matcher) Find(text []byte) (match Match, ok bool) {
	if len(text) < m.shortest || m.engine == nil {
		return Match{}, false
	}
	first, ok := m.engine.Find(text)
	return Match(first), ok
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
	m.each(text, 0, len(text), func(batch []engine.Match) bool {
		count += len(batch)
		return true
	})
	return count
}

// CountString is [Matcher.Count] for a string.
func (m *Matcher) CountString(text string) int { return m.Count(view.Bytes(text)) }

// each passes emit the matches that start in text[from:to], in batches, until it returns false.
func (m *Matcher) each(text []byte, from, to int, emit func([]engine.Match) bool) {
	if m.engine == nil {
		return
	}
	if s := m.engine.Start(text, from, to, false); s != nil {
		emitAll(m.engine, s, text, emit)
		s.Close()
	}
}

func emitAll(e *engine.Engine, s *engine.Search, text []byte, emit func([]engine.Match) bool) (more bool) {
	for batch := e.Next(s, text); len(batch) > 0; batch = e.Next(s, text) {
		if !emit(batch) {
			return false
		}
	}
	return true
}
