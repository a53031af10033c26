package multi

import (
	"errors"
	"io"

	"github.com/strand/strand/internal/splice"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi/internal/choose"
	"github.com/strand/strand/multi/internal/engine"
)

// A Writer is [Matcher.Replace] for text that is pushed, as into a logger or a
// process's output. However the text is cut into writes, the underlying writer gets
// what Replace makes of the whole.
//
// A Writer holds back only the end of the text that could still become part of a
// match, and passes the rest on before Write returns, so a prompt appears at once.
// Under [FoldUnicode] or WholeWords it may also hold a character that is cut short.
// What it holds stays until more text or [Writer.Close] decides it.
//
// After an error from the underlying writer, every call returns that error and
// writes nothing. A Writer is not safe for concurrent use.
type Writer struct {
	m       *Matcher
	splicer splice.Splicer[Match] // its text is what is held back, after a little context
	next    int                   // where in that the next match may start
	open    []int                 // where more text could still make or change a match
	closed  bool                  // without an error
}

var errClosed = errors.New("multi: write to a closed Writer")

// NewWriter returns a writer to w that replaces each match of pattern i by with[i].
// It keeps with, and panics unless that has one replacement for each pattern.
//
// The first Writer of a matcher takes time linear in the patterns, unless
// [Matcher.Prepare] was called. Others take O(1).
func (m *Matcher) NewWriter(w io.Writer, with []string) *Writer {
	return m.newWriter(w, m.byTable(with))
}

// NewWriterFunc is like [Matcher.NewWriter], but calls with as [Matcher.ReplaceFunc]
// does. A match's offsets count from the start of the text, and wrap around if it is
// longer than an int can count.
func (m *Matcher) NewWriterFunc(w io.Writer, with func(dst []byte, match Match, matched []byte) []byte) *Writer {
	return m.newWriter(w, replacement{Func: with})
}

func (m *Matcher) newWriter(w io.Writer, with replacement) *Writer {
	if m.engine != nil {
		m.engine.PrepareOpenStarts()
	}
	return &Writer{m: m, splicer: m.newSplicer(w, with)}
}

// Write adds p to the text. It takes O(len(p) + [Writer.Buffered] + matches + output),
// and allocates nothing once its buffers have grown.
func (w *Writer) Write(p []byte) (n int, err error) {
	// Taking a long write in parts bounds the buffers.
	part := max(64<<10, w.m.MaxMatchLen())
	for w.splicer.Err == nil && n < len(p) {
		size := min(len(p)-n, part)
		w.splicer.Text = append(w.splicer.Text, p[n:n+size]...)
		if w.advance(); w.splicer.Err == nil {
			n += size
		}
	}
	return n, w.splicer.Err
}

// WriteString is [Writer.Write] for a string.
func (w *Writer) WriteString(s string) (n int, err error) { return w.Write(view.Bytes(s)) }

// advance writes out all that more text cannot change.
func (w *Writer) advance() {
	splicer := &w.splicer
	if w.m.engine == nil {
		w.open = append(w.open[:0], len(splicer.Text))
	} else {
		w.open = w.m.engine.AppendOpenStarts(w.open[:0], splicer.Text, w.next)
	}
	// The matches of the text so far are final up to the first open start. One that
	// lies inside a leftmost match does not count.
	open, last := w.open, w.open[len(w.open)-1]
	if splicer.Joins {
		last = open[0]
	}
	w.m.each(splicer.Text, w.next, last, func(batch []engine.Match) bool {
		for i, x := range batch {
			if x.Start >= open[0] {
				addAll(splicer, batch[:i])
				return false
			}
			for !splicer.Joins && len(open) > 1 && open[0] < x.End {
				open = open[1:]
			}
		}
		return addAll(splicer, batch)
	})
	// A union that was closed for its length may end after the start of a match that is still open.
	if w.next = open[0]; !splicer.Joins {
		w.next = max(w.next, splicer.Done)
	}
	splicer.Settle(w.next)

	if drop := min(splicer.Done, w.next) - choose.Context; drop > 0 {
		splicer.Text = splicer.Text[:copy(splicer.Text, splicer.Text[drop:])]
		splicer.Move(drop)
		splicer.Base, w.next = splicer.Base+drop, w.next-drop
	}
}

// Buffered returns the number of bytes of the text that are held back, in O(1).
func (w *Writer) Buffered() int { return len(w.splicer.Text) - w.splicer.Done }

// Close ends the text, and writes out what was held back, with its matches replaced.
// It does not close the underlying writer. After it Write is an error, and Close
// does nothing. It takes O([Writer.Buffered] + matches + output).
func (w *Writer) Close() error {
	splicer := &w.splicer
	if w.closed {
		return nil
	}
	if splicer.Err == nil {
		w.m.each(splicer.Text, w.next, len(splicer.Text), func(batch []engine.Match) bool { return addAll(splicer, batch) })
		splicer.Settle(len(splicer.Text))
	}
	err := splicer.Err
	if err == nil {
		splicer.Err, w.closed = errClosed, true
	}
	return err
}

// Reset drops what is held back, and any error, and starts a new text that goes to dst, in O(1).
func (w *Writer) Reset(dst io.Writer) {
	w.next, w.closed = 0, false
	w.splicer.Reset(dst)
}
