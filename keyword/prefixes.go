package keyword

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/keyword/internal/automaton"
	"github.com/strand/strand/keyword/internal/normal"
	"github.com/strand/strand/multi"
)

// prefixes tells how much of a stream's end could still become a match. Marks that
// are yet to come can change the last character, so it compares only starters: e is
// the beginning of é, and 하 of 한.
type prefixes struct {
	*automaton.Automaton

	// cautious is set if starters do not show everything: a key starts with a mark, or
	// a mark can decide whether a character is skipped. A little more is then held.
	cautious bool
}

// trailingMark ends a key that ends in a mark, which is so never complete at its last starter.
const trailingMark = unicode.MaxRune + 1

func newPrefixes(m *Matcher) *prefixes {
	t, p := m.table, new(prefixes)
	x := t.NewText()
	defer x.Free()
	symbols, bounds := make([]rune, 0, m.keyBytes), make([]int, 1, m.keys.Len()+1)
	for i := range m.keys.Len() {
		key := view.Bytes(m.keys.Pattern(i))
		first, _ := utf8.DecodeRune(key)
		p.cautious = p.cautious || t.Joins(first) || t.Fold(first) == t.Fold(normal.IotaSubscript)
		for len(key) > 0 {
			symbol, size := nextSymbol(key)
			n := len(symbols)
			if symbols, key = appendStarters(x, symbols, symbol), key[size:]; len(key) == 0 && len(symbols) == n {
				symbols = append(symbols, trailingMark)
			}
		}
		bounds = append(bounds, len(symbols))
	}
	if m.opts.Skip != "" {
		for _, symbol := range symbols {
			p.cautious = p.cautious || symbol <= unicode.MaxRune && t.Skips(symbol) // as the = of ≠ may be
		}
		p.cautious = p.cautious || t.SkipsComposed()
	}
	p.Automaton = automaton.New(symbols, bounds)
	return p
}

func appendStarters(x *normal.Text, dst []rune, symbol rune) []rune {
	if symbol > unicode.MaxRune {
		return append(dst, symbol)
	}
	return x.AppendStarters(dst, symbol)
}

// heldFrom returns the offset from which the source could still become part of a
// match. The block is source[start:open], and source[open:end] is the open segment.
func (st *stream) heldFrom(start, open, end int) int {
	p, x := st.forward.get(st.Matcher, newPrefixes), st.block
	// An iota subscript folds to a starter, and yet a later mark can come before it.
	cautious := p.cautious || bytes.ContainsRune(st.source[open:end], normal.IotaSubscript)
	if !cautious {
		x.Extend(end)
	}
	text, state, positions := x.Bytes(), automaton.Root, st.positions[:0]
	for at := 0; at < len(text); {
		symbol, size := nextSymbol(text[at:])
		st.symbols = appendStarters(x, st.symbols[:0], symbol)
		for _, starter := range st.symbols {
			state, positions = p.Step(state, starter), append(positions, at)
		}
		at += size
	}
	st.positions = positions
	segmentAt := func(offset int) int { return st.table.PreviousBoundary(st.source[:end], offset, start) }
	if cautious {
		if before := len(positions) - p.Depth(state) - 1; before >= 0 {
			offset, _ := x.Start(positions[before])
			return segmentAt(offset)
		}
		return start
	}
	// A whole key is decided once nothing can change its last character or its word's end.
	settled := false
	if state != automaton.Root {
		lastEnd, _ := x.End(len(text))
		settled = lastEnd < open || open == end && !st.opts.hasWordRule()
	}
	for ; state != automaton.Root; state = p.Fail(state) {
		offset, cut := x.Start(positions[len(positions)-p.Depth(state)])
		switch {
		case settled && p.IsLeaf(state):
		case st.opts.Kind != multi.Overlapping && offset < st.free:
		case st.opts.hasWordRule() && cut == normal.Clean && !st.startsWord(offset):
		default:
			return segmentAt(offset)
		}
	}
	return end
}
