package multi

import (
	"io"

	"github.com/strand/strand/multi/internal/engine"
)

const (
	maxUnion  = 1 << 20
	flushSize = 256 << 10
)

// A replacement says what stands for a match: a function's result, or else a table's entry.
type replacement struct {
	call  func(dst []byte, match Match, matched []byte) []byte
	table []string
}

// A rewriter turns text and its matches into output.
type rewriter struct {
	with  replacement
	joins bool
	w     io.Writer // nil to keep all the output
	err   error

	text     []byte
	base     int   // offset of text in the stream
	done     int   // text[:done] is in the output
	union    Match // not yet replaced, since it may grow; none if empty
	out      []byte
	replaced int
}

func (rw *rewriter) add(batch []engine.Match) bool {
	for _, match := range batch {
		switch x, u := Match(match), &rw.union; {
		case !rw.joins:
			rw.put(x)
		case x.Start >= u.End:
			rw.closeUnion()
			*u = x
		case x.End <= u.End:
		case x.Start == u.Start:
			*u = x
		case u.End-u.Start >= maxUnion:
			x.Start = u.End
			rw.closeUnion()
			*u = x
		default:
			u.End = x.End
		}
	}
	return rw.err == nil
}

func (rw *rewriter) closeUnion() {
	if rw.union.Start < rw.union.End {
		rw.put(rw.union)
		rw.union = Match{}
	}
}

func (rw *rewriter) put(x Match) {
	if rw.out == nil && rw.w == nil {
		rw.out = make([]byte, 0, len(rw.text)+len(rw.text)/16)
	}
	rw.out = append(rw.out, rw.text[rw.done:x.Start]...)
	if rw.with.call == nil {
		rw.out = append(rw.out, rw.with.table[x.Pattern]...)
	} else {
		rw.out = rw.with.call(rw.out, Match{Pattern: x.Pattern, Start: rw.base + x.Start, End: rw.base + x.End}, rw.text[x.Start:x.End:x.End])
	}
	rw.done = x.End
	rw.replaced++
	if rw.w != nil && len(rw.out) >= flushSize {
		rw.flush()
	}
}

// settle outputs what it can, given that no more matches start before next.
func (rw *rewriter) settle(next int) {
	if rw.union.End <= next {
		rw.closeUnion()
	} else {
		next = min(next, rw.union.Start)
	}
	if next > rw.done {
		rw.out = append(rw.out, rw.text[rw.done:next]...)
		rw.done = next
	}
}

// move follows the text when a stream drops its first bytes.
func (rw *rewriter) move(by int) {
	rw.done -= by
	if rw.union.Start < rw.union.End {
		rw.union.Start -= by
		rw.union.End -= by
	}
}

func (rw *rewriter) flush() {
	if rw.err == nil && len(rw.out) > 0 {
		var n int
		if n, rw.err = rw.w.Write(rw.out); rw.err == nil && n < len(rw.out) {
			rw.err = io.ErrShortWrite
		}
	}
	rw.out = rw.out[:0]
}
