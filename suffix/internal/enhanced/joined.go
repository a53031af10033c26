package enhanced

import (
	"bytes"
	"slices"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/suffix/internal/lookup"
)

// Joined is documents end to end, with a zero byte between each and the next.
// Such a separator sorts below every byte, a document's own zeros included.
type Joined struct {
	Text []byte
	Ends []int // of each document
}

// Join joins count documents. A single one is kept without a copy.
func Join(count int, text func(document int) []byte) Joined {
	j := Joined{Ends: make([]int, count)}
	end := -1
	for d := range count {
		end += 1 + len(text(d))
		j.Ends[d] = end
	}
	if count == 1 {
		j.Text = text(0)
		return j
	}
	j.Text = hugepage.Make[byte](max(end, 0))
	for d := range count {
		copy(j.Text[j.Start(d):], text(d))
	}
	return j
}

// widened returns the text with 0 for each separator and 1 added to every other
// byte, or nil if the bytes themselves sort that way.
func (j Joined) widened() []uint16 {
	if len(j.Ends) < 2 || bytes.Count(j.Text, []byte{0}) == len(j.Ends)-1 {
		return nil
	}
	symbols := hugepage.Make[uint16](len(j.Text))
	for d, end := range j.Ends {
		for p := j.Start(d); p < end; p++ {
			symbols[p] = uint16(j.Text[p]) + 1
		}
	}
	return symbols
}

// Start returns where a document starts in the text.
func (j Joined) Start(document int) int {
	if document == 0 {
		return 0
	}
	return j.Ends[document-1] + 1
}

// Document returns the text of a document.
func (j Joined) Document(document int) []byte {
	return slices.Clip(j.Text[j.Start(document):j.Ends[document]])
}

// Documents is that of a [lookup.Store].
func (j Joined) Documents() int { return len(j.Ends) }

// Len is that of a [lookup.Store].
func (j Joined) Len() int { return len(j.Text) }

// From is that of a [lookup.Store].
func (j Joined) From(p int) []byte { return j.Text[p:] }

// Position is that of a [lookup.Store].
func (j Joined) Position(p int) (at lookup.Position, room int) {
	d, _ := slices.BinarySearch(j.Ends, p)
	return lookup.Position{Document: d, Offset: p - j.Start(d)}, j.Ends[d] - p
}
