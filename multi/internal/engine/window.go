package engine

import (
	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/choose"
	"github.com/strand/strand/multi/internal/filter"
	"github.com/strand/strand/multi/internal/fold"
	"github.com/strand/strand/multi/internal/raw"
)

// A window is one block, ready to search: matches start in its text[From:to].
type window struct {
	choose.Block
	to       int
	copied   []byte // its text, or nil if that is the caller's
	origin   int    // of the copy in the caller's text
	unfolded bool   // open has left ASCII as it is
	shrunk   bool   // folding has moved positions, so Shift is 0 and they are mapped

	padded []byte
	folded fold.Buffer
}

// text returns the window's text. It keeps no pointer to the caller's, which would
// then escape to the heap.
func (w *window) text(callers []byte) []byte {
	if w.copied != nil {
		return w.copied
	}
	return callers
}

// open sets w to the starts in text[from:end], and returns end, which is near to.
func (e *Engine) open(w *window, text []byte, from, to int) (end int) {
	// The filters look as far as the longest key. Near the end of the text, a padded
	// copy spares them all bounds checks, unless the page has the room.
	safe := len(text) - e.longest - filter.Overread
	if e.tuning.Level >= cpu.AVX2 && mappedPast(text, filter.Overread) {
		safe = len(text)
	}
	w.Free, w.shrunk = 0, false
	asItIs := e.folder == nil || w.unfolded
	if asItIs && (to <= safe || safe-from > 2*firstBlock) {
		w.From, w.to, w.Shift, w.copied = from, min(to, safe), 0, nil
		return w.to
	}
	if e.folder != nil && !e.folder.OnlyASCII() {
		to = choose.RuneStartFrom(text, to)
	}
	w.origin = max(from-choose.Context, 0)
	w.From, w.to, w.Shift = from-w.origin, to-w.origin, w.origin
	source := text[w.origin : to+min(e.span+choose.Context, len(text)-to)]
	if asItIs {
		w.padded = raw.Sized(w.padded, len(source)+filter.Overread)
		w.copied = w.padded[:copy(w.padded, source)]
	} else if w.copied = e.folder.Fold(&w.folded, source, filter.Overread); w.folded.Shrunk() {
		w.From, w.to, w.Shift, w.shrunk = w.folded.Folded(w.From), w.folded.Folded(w.to), 0, true
	}
	return to
}

// foldLate folds a window that was opened unfolded. Only ASCII changes, so what
// counts from w.From stays valid.
func (e *Engine) foldLate(w *window, text []byte) {
	free := w.Free
	w.unfolded = false
	e.open(w, text, w.From+w.Shift, w.to+w.Shift)
	w.Free = free
}

// toSource maps matches in a shrunk window to the caller's text.
func (w *window) toSource(matches []Match) {
	for i := range matches {
		x := &matches[i]
		x.Start, x.End = w.origin+w.folded.Source(x.Start), w.origin+w.folded.Source(x.End)
	}
}
