package extsort

// Sorted lines lie all over memory, so gathering them for output takes as long as
// the system takes to write them. Each core therefore gathers a piece of its own
// while another writes, and they take turns in the order of the pieces.

import (
	"io"

	"github.com/strand/strand/internal/prefetch"
)

// pieceSize is about how much text a piece has. Tests lower it.
var pieceSize = 512 << 10

// A relay passes the right to write from each piece to the next, and with it the
// first error. Piece i waits on channel i.
type relay []chan error

// A turn writes one piece, once those before it are written.
type turn struct {
	dst     io.Writer
	relay   relay
	piece   int
	started bool
	err     error
}

func (t *turn) Write(p []byte) (n int, err error) {
	if !t.started {
		t.started, t.err = true, <-t.relay[t.piece]
	}
	if t.err == nil && len(p) > 0 {
		n, t.err = t.dst.Write(p)
	}
	return n, t.err
}

// writeAll writes lines, which hold about size bytes, to out, which must be fresh.
func (s *Sorter) writeAll(out *writer, lines []string, size int) error {
	pieces := min(size/pieceSize+1, max(len(lines), 1))
	cut := func(piece int) int { return int(int64(len(lines)) * int64(piece) / int64(pieces)) }
	baton, longest := make(relay, pieces+1), make([]int, pieces)
	for i := range baton {
		baton[i] = make(chan error, 1)
	}
	baton[0] <- nil
	share(s.Workers, pieces, func(next func() (int, bool)) {
		w := *out
		w.full = 2 * pieceSize
		w.buf = make([]byte, 0, min(size, w.full)+minBuffer)
		for piece, ok := next(); ok; piece, ok = next() {
			t := &turn{dst: out.dst, relay: baton, piece: piece}
			w.dst = t
			_ = w.gather(lines, cut(piece), cut(piece+1)) // t holds any error
			_ = w.drain()                                 // likewise
			longest[piece] = w.longest
			if baton[piece+1] <- t.err; t.err != nil {
				// The pieces that others have taken hear of it; the rest are dropped.
				for piece, ok = next(); ok; piece, ok = next() {
					baton[piece+1] <- t.err
				}
			}
		}
	})
	for _, n := range longest {
		out.longest = max(out.longest, n)
	}
	return <-baton[pieces]
}

// gather writes lines[start:end]. A run of equal lines that is to be folded
// belongs to the piece in which it starts.
func (w *writer) gather(lines []string, start, end int) error {
	for w.unique && 0 < start && start < end && lines[start] == lines[start-1] {
		start++
	}
	for i, fetched := start, start; i < end; {
		if i+prefetch.Batch > fetched && fetched < end {
			const usualLine = 64
			from := max(fetched, i)
			fetched = min(from+prefetch.Batch, end)
			prefetch.Keys(lines[from:fetched], 0, usualLine)
		}
		line, count := lines[i], 1
		for w.unique && i+count < len(lines) && lines[i+count] == line {
			count++
		}
		w.longest = max(w.longest, len(line))
		if err := w.emit(line, int64(count)); err != nil {
			return err
		}
		i += count
	}
	return nil
}
