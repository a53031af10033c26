package keyword

import (
	"iter"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi"
)

// All returns the matches in text, in the order of the matcher's Kind. It takes
// O(len(text) + matches), and if stopped early has looked at little more than the
// text so far and what the longest keyword would span after it.
func (m *Matcher) All(text []byte) iter.Seq[multi.Match] {
	return func(yield func(multi.Match) bool) { m.each(text, yield) }
}

// AllString is [Matcher.All] for a string.
func (m *Matcher) AllString(text string) iter.Seq[multi.Match] {
	return func(yield func(multi.Match) bool) { m.each(view.Bytes(text), yield) }
}

func (m *Matcher) each(text []byte, yield func(multi.Match) bool) {
	if m.goesDirect() {
		m.eachDirect(text, yield)
	} else {
		m.eachFrom(text, 0, yield)
	}
}

// Find returns the first match that [Matcher.All] would, if there is one. Its time
// is linear in that match's position plus the text that the longest keyword would span there.
func (m *Matcher) Find(text []byte) (match multi.Match, ok bool) {
	if m.goesDirect() {
		match, ok = m.keys.Find(text)
		if (!ok || m.endsCleanly(text, match.End)) && (m.lookalikes == nil || !m.lookalikeHides(text, match, ok)) {
			return match, ok
		}
	}
	return m.findByNormalising(text)
}

// FindString is [Matcher.Find] for a string.
func (m *Matcher) FindString(text string) (match multi.Match, ok bool) {
	return m.Find(view.Bytes(text))
}

// Contains reports whether text has any match, at the cost of [Matcher.Find].
func (m *Matcher) Contains(text []byte) bool {
	_, ok := m.Find(text)
	return ok
}

// ContainsString is [Matcher.Contains] for a string.
func (m *Matcher) ContainsString(text string) bool { return m.Contains(view.Bytes(text)) }

// Count returns the number of matches in text, in O(len(text) + matches).
func (m *Matcher) Count(text []byte) (count int) {
	m.each(text, func(multi.Match) bool {
		count++
		return true
	})
	return count
}

// CountString is [Matcher.Count] for a string.
func (m *Matcher) CountString(text string) int { return m.Count(view.Bytes(text)) }
