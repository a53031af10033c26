package keyword

import (
	"errors"
	"io"

	"github.com/strand/strand/internal/splice"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi"
)

// A Writer replaces matches in the text that is written to it, and writes the
// result to another writer. That gets the bytes that [Matcher.Replace] would make of
// the whole text, however the writes are cut.
//
// Each write passes on all that cannot become part of a match, so a prompt with no
// line end appears at once. Held back are the beginning of a keyword, with any
// accents, and a whole one that a mark or a letter could still spoil. Only when
// kilobytes of a keyword arrive a few bytes at a time are they held for longer.
//
// A Writer is not safe for concurrent use. The first error from the underlying
// writer is returned by every later call.
type Writer struct {
	st      stream
	splicer splice.Splicer[multi.Match]
	closed  bool // without an error
}

var errClosed = errors.New("keyword: write to a closed Writer")

// NewWriter returns a Writer that replaces each match of keyword i by with[i], in
// O(1). It panics unless there is one replacement for each keyword.
func (m *Matcher) NewWriter(w io.Writer, with []string) *Writer {
	return m.newWriter(w, m.byTable(with))
}

// NewWriterFunc is like [Matcher.NewWriter], but the Writer calls with as
// [Matcher.ReplaceFunc] does. A match's offsets count from the start of the text, and
// wrap around if it is longer than an int can count.
func (m *Matcher) NewWriterFunc(w io.Writer, with func(dst []byte, match multi.Match, matched []byte) []byte) *Writer {
	return m.newWriter(w, replacement{Func: with})
}

func (m *Matcher) newWriter(w io.Writer, with replacement) *Writer {
	writer := &Writer{st: m.newStream(), splicer: m.newSplicer(w, with)}
	writer.st.eager = true
	return writer
}

// Write adds p to the text. All writes together take O(text + matches + output).
// The first that does not end a line builds an automaton of the keywords, unless
// [Matcher.Prepare] has.
func (w *Writer) Write(p []byte) (n int, err error) {
	st, splicer := &w.st, &w.splicer
	for n < len(p) && splicer.Err == nil {
		piece := p[n:min(len(p), n+4*st.tuning.maxBlock)]
		splicer.Move(st.makeRoom(len(piece), min(splicer.Done, st.next)))
		st.source = append(st.source, piece...)
		if st.spliceInto(splicer, false); splicer.Err == nil {
			n += len(piece)
		}
	}
	return n, splicer.Err
}

// WriteString is [Writer.Write] for a string.
func (w *Writer) WriteString(s string) (n int, err error) { return w.Write(view.Bytes(s)) }

// Buffered returns the number of bytes that are held back, in O(1).
func (w *Writer) Buffered() int { return len(w.st.source) - w.splicer.Done }

// Close ends the text, and writes what was held back, in time linear in that. It
// does not close the underlying writer. A later Write is an error, until [Writer.Reset].
func (w *Writer) Close() error {
	if w.splicer.Err == nil {
		if w.st.spliceInto(&w.splicer, true); w.splicer.Err == nil {
			w.splicer.Err, w.closed = errClosed, true
		}
	}
	if w.closed {
		return nil
	}
	return w.splicer.Err
}

// Reset drops what is held back and any error, and starts a new text that goes to
// dst. It takes O(1), and keeps the Writer's memory.
func (w *Writer) Reset(dst io.Writer) {
	st := &w.st
	st.source, st.base, st.next, st.free, st.examined, st.credit = st.source[:0], 0, 0, 0, 0, maxCredit
	w.closed = false
	w.splicer.Reset(dst)
}
