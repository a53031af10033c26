package multi

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/strand/strand/multi/internal/choose"
	"github.com/strand/strand/multi/internal/engine"
	"github.com/strand/strand/multi/internal/raw"
)

// Scan returns the matches in what r gives, as [Matcher.All] would find them,
// with offsets counted from the start of the stream. An error from r ends the
// text, and is yielded after the matches before it.
//
// A match is yielded as soon as an ASCII byte that is in no pattern follows it,
// such as a line end, and otherwise within twice [Matcher.MaxMatchLen] bytes
// and a few more. Scan takes O(text + matches), and memory in proportion to the
// longest pattern, not to the stream.
func (m *Matcher) Scan(r io.Reader) iter.Seq2[Match, error] {
	return func(yield func(Match, error) bool) {
		st := m.newStream(r)
		defer st.close()
		for st.err == nil {
			st.fill(st.next)
			more := st.emitDecided(func(batch []engine.Match) bool {
				for _, x := range batch {
					if !yield(Match{Pattern: x.Pattern, Start: st.base + x.Start, End: st.base + x.End}, nil) {
						return false
					}
				}
				return true
			})
			if !more {
				return
			}
		}
		if !errors.Is(st.err, io.EOF) {
			yield(Match{}, st.err)
		}
	}
}

// A stream holds the part of a reader's text that is still needed.
type stream struct {
	engine *engine.Engine // nil if there are no patterns
	search *engine.Search
	block  int
	r      io.Reader
	err    error // from r, once it has ended

	buf     []byte
	base    int // offset of buf in the stream
	next    int // where in buf the next match may start
	decided int // more text cannot change the matches that start before this
	known   int // buf[:known] is all that those matches depend on
}

func (m *Matcher) newStream(r io.Reader) *stream {
	st := &stream{engine: m.engine, block: engine.DefaultTuning().Block, r: r}
	if m.engine != nil {
		st.block = m.engine.Block()
	}
	st.search = engine.NewSearch(st.block)
	return st
}

func (st *stream) close() { st.search.Close() }

// fill reads until more of the text is decided or r ends. It may drop the text
// before buf[keep], and returns by how much the rest has moved.
func (st *stream) fill(keep int) (moved int) {
	const maxEmptyReads = 100 // as in bufio
	for empty := 0; ; {
		if cap(st.buf)-len(st.buf) <= cap(st.buf)/8 {
			moved += st.makeRoom(keep - moved)
		}
		old := len(st.buf)
		n, err := st.r.Read(st.buf[old:cap(st.buf)])
		switch empty = (empty + 1) * raw.Bit(n == 0); {
		case n > math.MaxInt-st.base-old:
			n, err = 0, fmt.Errorf("%w: the stream's offsets overflow int", ErrTooLarge)
		case err == nil && empty == maxEmptyReads:
			err = io.ErrNoProgress
		}
		st.buf = st.buf[:old+n]
		if err != nil || st.engine == nil && n > 0 {
			st.err, st.decided, st.known = err, len(st.buf), len(st.buf)
			return moved
		}
		if n == 0 {
			continue
		}
		lookahead := st.engine.Span() + choose.Context
		// Each search reads the lookahead again, so it waits for as much new text, or for a barrier.
		decided, from := len(st.buf)-lookahead, old
		enough := decided-st.next >= st.engine.Span()
		if enough {
			from = max(from, decided) // an earlier barrier would decide less
		}
		if after := st.engine.AfterBarrier(st.buf, from); after >= 0 {
			st.decided, st.known = after, after
			return moved
		}
		if enough {
			st.decided, st.known = decided, len(st.buf)
			return moved
		}
	}
}

// makeRoom drops the text before keep, but for some context, and leaves at least
// half the buffer free. The buffer starts small, for short streams.
func (st *stream) makeRoom(keep int) (moved int) {
	moved = max(keep-choose.Context, 0)
	st.buf = st.buf[:copy(st.buf, st.buf[moved:])]
	st.base, st.next = st.base+moved, st.next-moved
	block := st.block
	st.buf = slices.Grow(st.buf, max(len(st.buf), min(block/4+4*min(st.base, 2*block), 8*block), 1))
	return moved
}

// emitDecided passes emit the matches that are newly decided, with offsets into buf.
func (st *stream) emitDecided(emit func([]engine.Match) bool) (more bool) {
	if st.engine == nil {
		st.next = st.decided
		return true
	}
	st.search.Aim(st.next, st.decided)
	more = emitAll(st.engine, st.search, st.buf[:st.known], emit)
	st.next = st.search.Resume()
	return more
}
