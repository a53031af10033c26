package keyword

// Keywords of plain ASCII, under options that package multi also has, are searched
// for directly, in text that has not been looked at. Normalising could change the
// answer in only two ways, and the search turns to normalising when it meets either:
//
//   - a mark follows a match, and may compose with its last letter;
//   - the text has one of the three characters whose composed form is ASCII.

import (
	"unicode/utf8"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/keyword/internal/normal"
	"github.com/strand/strand/multi"
	"github.com/strand/strand/search"
)

// planDirect is for keywords that are ASCII, and have the bytes that are used.
func (m *Matcher) planDirect(used *[256]bool) {
	o := m.opts
	m.direct = !o.IgnoreCase && !o.IgnoreAccents && !o.IgnoreWidth && !o.WholeWords && o.Skip == ""
	for _, l := range normal.Lookalikes {
		needed := used[l.ASCII]
		if l.ASCII == 'K' && o.Fold != multi.FoldNone {
			needed = o.Fold == multi.FoldASCII && (needed || used['k']) // simple folding knows the kelvin sign
		}
		if needed {
			m.lookalikes = append(m.lookalikes, l.Other)
		}
	}
}

// goesDirect reports whether to try the direct search. That can run far past a
// match that has a lookalike, so after the first it is not tried again.
func (m *Matcher) goesDirect() bool { return m.direct && !m.sawLookalike.Load() }

func (m *Matcher) endsCleanly(text []byte, end int) bool {
	return end == len(text) || text[end] < utf8.RuneSelf || m.table.NextBoundary(text, end) == end
}

func (m *Matcher) hasLookalike(text []byte) bool {
	if text = text[normal.ASCIIPrefix(text):]; len(text) == 0 {
		return false
	}
	for _, other := range m.lookalikes {
		if search.Index(view.String(text), other) >= 0 {
			m.sawLookalike.Store(true)
			return true
		}
	}
	return false
}

// lookalikeHides reports whether a lookalike could hide a match that comes before
// the first one found directly, or any match if none was found.
func (m *Matcher) lookalikeHides(text []byte, first multi.Match, found bool) bool {
	if found {
		text = text[:min(first.Start+m.reach, len(text))]
	}
	return m.hasLookalike(text)
}

func (m *Matcher) eachDirect(text []byte, yield func(multi.Match) bool) {
	const ahead = 1024   // bytes searched for lookalikes at least, so that close matches share a call
	checked := len(text) // no lookalike ends in text[:checked]
	if m.lookalikes != nil {
		checked = 0
	}
	checkTo := func(to int) bool {
		from := max(checked-utf8.UTFMax, 0)
		checked = min(max(to, checked+ahead), len(text))
		return !m.hasLookalike(text[from:checked])
	}
	last, sure := multi.Match{Pattern: -1}, true
	for match := range m.keys.All(text) {
		sure = m.endsCleanly(text, match.End) && (checked == len(text) || match.Start+m.reach <= checked || checkTo(match.Start+m.reach))
		if !sure {
			break
		}
		if last = match; !yield(match) {
			return
		}
	}
	switch {
	case sure && (checked == len(text) || checkTo(len(text))):
	case m.opts.Kind != multi.Overlapping:
		m.eachFrom(text, last.End, yield)
	default:
		m.eachFrom(text, last.Start, func(match multi.Match) bool { return compare(match, last) <= 0 || yield(match) })
	}
}
