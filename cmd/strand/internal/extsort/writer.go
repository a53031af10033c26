package extsort

import (
	"io"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/view"
)

// A writer buffers lines that come in order, and folds equal ones if asked.
type writer struct {
	dst      io.Writer
	end      byte
	unique   bool
	format   Format
	spilling bool // dst is a run, not the final output

	full    int // the size at which buf is written
	buf     []byte
	held    []byte // with unique, the last line, which is not in buf yet
	count   int64  // how often held has come
	longest int    // of the lines so far
}

func (s *Sorter) newOutput(w io.Writer) *writer {
	return &writer{dst: w, end: s.Input.LineEnd(), unique: s.Unique, format: s.Format, full: input.BlockSize}
}

// write takes a line, which need not stay valid afterwards.
func (w *writer) write(line string) error {
	w.longest = max(w.longest, len(line))
	if !w.unique {
		return w.emit(line, 1)
	}
	if w.count > 0 && line == string(w.held) {
		w.count++
		return nil
	}
	err := w.emitHeld()
	w.held, w.count = append(w.held[:0], line...), 1
	return err
}

func (w *writer) emitHeld() error {
	if w.count == 0 {
		return nil
	}
	return w.emit(view.String(w.held), w.count)
}

func (w *writer) emit(line string, count int64) error {
	switch {
	case w.format != nil:
		w.buf = w.format(w.buf, line, count)
	case len(line) < input.BlockSize:
		w.buf = append(append(w.buf, line...), w.end)
	default: // too long to be worth a copy
		if err := w.drain(); err != nil {
			return err
		}
		w.buf = append(w.buf, w.end)
		_, err := w.dst.Write(view.Bytes(line))
		return err
	}
	if len(w.buf) >= w.full {
		return w.drain()
	}
	return nil
}

func (w *writer) drain() error {
	_, err := w.dst.Write(w.buf)
	w.buf = w.buf[:0]
	return err
}

// finish writes what is still held back.
func (w *writer) finish() error {
	if err := w.emitHeld(); err != nil {
		return err
	}
	return w.drain()
}
