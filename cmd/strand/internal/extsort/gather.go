package extsort

// Sorted lines lie all over memory, so gathering them for output takes as long as
// the system takes to write them. So the cores gather pieces side by side, and
// whichever finds the next piece ready, and nobody writing, writes.

import (
	"io"
	"sync"

	"github.com/strand/strand/internal/prefetch"
)

// pieceSize is about how much text a piece has. Tests lower it.
var pieceSize = 256 << 10

// maxGatherers is enough cores to keep one writing.
const maxGatherers = 8

// A queue writes numbered pieces in order.
type queue struct {
	dst  io.Writer
	most int // pieces that may wait

	mu      sync.Mutex
	moved   sync.Cond // next has gone up
	next    int
	ready   map[int][]byte
	spare   [][]byte // buffers that have been written
	err     error    // the first, after which nothing is written
	longest int      // line
}

// write is for the one goroutine that has piece q.next. It must hold q.mu, which
// is free meanwhile.
func (q *queue) write(p []byte) {
	if q.err == nil && len(p) > 0 {
		q.mu.Unlock()
		_, err := q.dst.Write(p)
		q.mu.Lock()
		q.err = err
	}
}

// finish takes the end of a piece from w, and gives it another buffer. It reports
// whether to go on.
func (q *queue) finish(piece int, w *writer) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.ready[piece], q.longest = w.buf, max(q.longest, w.longest)
	for buf, ok := q.ready[q.next]; ok; buf, ok = q.ready[q.next] {
		delete(q.ready, q.next)
		q.write(buf)
		q.next, q.spare = q.next+1, append(q.spare, buf[:0])
		q.moved.Broadcast()
	}
	for len(q.ready) >= q.most && q.err == nil {
		q.moved.Wait()
	}
	if n := len(q.spare); n > 0 {
		w.buf, q.spare = q.spare[n-1], q.spare[:n-1]
	} else {
		w.buf = make([]byte, 0, cap(w.buf))
	}
	return q.err == nil
}

// An overflow writes the start of a piece that outgrows its buffer, once its turn has come.
type overflow struct {
	*queue
	piece int
}

func (o overflow) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for o.next != o.piece {
		o.moved.Wait()
	}
	o.write(p)
	return len(p), o.err
}

// writeAll writes lines, which hold about size bytes, to out, which must be fresh.
func (s *Sorter) writeAll(out *writer, lines []string, size int) error {
	pieces := min(size/pieceSize+1, max(len(lines), 1))
	cut := func(piece int) int { return int(int64(len(lines)) * int64(piece) / int64(pieces)) }
	cores := min(s.Workers, maxGatherers)
	q := &queue{dst: out.dst, most: cores, ready: map[int][]byte{}}
	q.moved.L = &q.mu
	share(cores, pieces, func(next func() (int, bool)) {
		w := *out
		w.full = 3 * pieceSize
		w.buf = make([]byte, 0, min(size, w.full)+minBuffer)
		for piece, ok := next(); ok; piece, ok = next() {
			w.dst = overflow{queue: q, piece: piece}
			_ = w.gather(lines, cut(piece), cut(piece+1)) // q holds any error
			if !q.finish(piece, &w) {
				return
			}
		}
	})
	out.longest = q.longest
	return q.err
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
