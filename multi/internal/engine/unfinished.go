package engine

// What streams need to know of a text that has not ended.

import (
	"unicode/utf8"

	"github.com/strand/strand/multi/internal/choose"
	"github.com/strand/strand/multi/internal/fold"
)

func (e *Engine) findBarriers() {
	var used [256]bool
	for _, b := range e.list.Data {
		used[b] = true
	}
	for b := range byte(utf8.RuneSelf) {
		e.barrier[b] = !used[b] && (e.folder == nil || !used[fold.LowerByte(b)])
	}
}

// AfterBarrier returns the position after the last byte of text[from:] that is ASCII
// and in no key, or -1. No match spans such a byte, and none depends on what follows it.
func (e *Engine) AfterBarrier(text []byte, from int) int {
	for i := len(text) - 1; i >= from; i-- {
		if e.barrier[text[i]] {
			return i + 1
		}
	}
	return -1
}

// AppendOpenStarts appends, ascending, the positions from from on at which more text
// could make or change a match. The last is the end of the text, or the start of a
// character that is cut short there, if characters matter. It takes O(longest key).
func (e *Engine) AppendOpenStarts(open []int, text []byte, from int) []int {
	end, edges := len(text), e.chooser.Edges
	changesRunes := e.folder != nil && !e.folder.OnlyASCII()
	if changesRunes || edges.Any() {
		end = max(wholeRunes(text), from)
	}
	from = max(from, end-e.span)
	if from = max(from, e.AfterBarrier(text[:end], from)); changesRunes {
		from = choose.RuneStartFrom(text, from)
	}
	if from >= end {
		return append(open, end)
	}
	s := NewSearch(0)
	defer s.Close()
	origin := max(from-choose.Context, 0)
	window, source := text[origin:end], func(at int) int { return origin + at }
	if from -= origin; e.folder != nil {
		window = e.folder.Fold(&s.folded, window, 0)
		from, source = s.folded.Folded(from), func(at int) int { return origin + s.folded.Source(at) }
	}
	for length, goesOn := range e.forward().Overhangs(window[from:]) {
		// A whole word needs the next character too.
		if start := len(window) - length; (goesOn || edges.Words) && edges.CanStart(window, start) {
			open = append(open, source(start))
		}
	}
	return append(open, end)
}

// wholeRunes returns the length of text without a character that is cut short at its end.
func wholeRunes(text []byte) int {
	for i := len(text) - 1; i >= 0 && i > len(text)-utf8.UTFMax; i-- {
		if utf8.RuneStart(text[i]) {
			if !utf8.FullRune(text[i:]) {
				return i
			}
			break
		}
	}
	return len(text)
}
