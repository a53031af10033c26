package multi

import (
	"errors"
	"io"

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
	m    *Matcher
	rw   rewriter // its text is what is held back, after a little context
	next int      // where in that the next match may start
	open []int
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
	return m.newWriter(w, replacement{call: with})
}

func (m *Matcher) newWriter(w io.Writer, with replacement) *Writer {
	if m.engine != nil {
		m.engine.PrepareOpenStarts()
	}
	return &Writer{m: m, rw: rewriter{with: with, w: w, joins: m.opts.Kind == Overlapping}}
}

// Write adds p to the text. It takes O(len(p) + [Writer.Buffered] + matches + output),
// and allocates nothing once its buffers have grown.
func (w *Writer) Write(p []byte) (n int, err error) {
	// Taking a long write in parts bounds the buffers.
	part := max(64<<10, w.m.MaxMatchLen())
	for w.rw.err == nil && n < len(p) {
		size := min(len(p)-n, part)
		w.rw.text = append(w.rw.text, p[n:n+size]...)
		if w.advance(); w.rw.err == nil {
			n += size
		}
	}
	return n, w.rw.err
}

// WriteString is [Writer.Write] for a string.
func (w *Writer) WriteString(s string) (n int, err error) { return w.Write(view.Bytes(s)) }

// advance writes out all that more text cannot change.
func (w *Writer) advance() {
	rw := &w.rw
	if w.m.engine == nil {
		w.open = append(w.open[:0], len(rw.text))
	} else {
		w.open = w.m.engine.AppendOpenStarts(w.open[:0], rw.text, w.next)
	}
	// The matches of the text so far are final up to the first open start. One that
	// lies inside a leftmost match does not count.
	open, last := w.open, w.open[len(w.open)-1]
	if rw.joins {
		last = open[0]
	}
	w.m.each(rw.text, w.next, last, func(batch []engine.Match) bool {
		for i, x := range batch {
			if x.Start >= open[0] {
				rw.add(batch[:i])
				return false
			}
			for !rw.joins && len(open) > 1 && open[0] < x.End {
				open = open[1:]
			}
		}
		return rw.add(batch)
	})
	w.next = max(open[0], rw.done)
	rw.settle(w.next)
	rw.flush()

	if drop := min(rw.done, w.next) - choose.Context; drop > 0 {
		rw.text = rw.text[:copy(rw.text, rw.text[drop:])]
		rw.move(drop)
		rw.base, w.next = rw.base+drop, w.next-drop
	}
}

// Buffered returns the number of bytes of the text that are held back, in O(1).
func (w *Writer) Buffered() int { return len(w.rw.text) - w.rw.done }

// Close ends the text, and writes out what was held back, with its matches replaced.
// It does not close the underlying writer. After it Write is an error, and Close
// does nothing. It takes O([Writer.Buffered] + matches + output).
func (w *Writer) Close() error {
	rw := &w.rw
	if errors.Is(rw.err, errClosed) {
		return nil
	}
	if rw.err == nil {
		w.m.each(rw.text, w.next, len(rw.text), rw.add)
		rw.settle(len(rw.text))
		rw.flush()
	}
	err := rw.err
	if err == nil {
		rw.err = errClosed
	}
	return err
}

// Reset drops what is held back, and any error, and starts a new text that goes to dst, in O(1).
func (w *Writer) Reset(dst io.Writer) {
	w.next, w.rw = 0, rewriter{with: w.rw.with, joins: w.rw.joins, w: dst, text: w.rw.text[:0], out: w.rw.out[:0]}
}
