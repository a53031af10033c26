package keyword

import (
	"io"

	"github.com/strand/strand/multi"
)

const (
	maxUnion  = 1 << 20 // as in package multi, so that streams need bounded memory
	flushSize = 256 << 10
)

// A rewriter turns text and its matches into output.
type rewriter struct {
	with  replacement
	joins bool
	w     io.Writer // nil to keep all the output
	err   error

	text     []byte
	base     int         // the offset of text in the stream
	done     int         // text[:done] is in the output
	union    multi.Match // not yet replaced, since it may grow; none if empty
	out      []byte
	replaced int
}

func (m *Matcher) newRewriter(w io.Writer, with replacement) rewriter {
	return rewriter{with: with, w: w, joins: m.opts.Kind == multi.Overlapping}
}

// follow writes what st has newly decided.
func (rw *rewriter) follow(st *stream, ended bool) {
	rw.text, rw.base = st.source, st.base
	if st.advance(ended, rw.add) {
		rw.settle(st.next)
		rw.flush()
	}
}

func (rw *rewriter) add(match multi.Match) bool {
	switch union := &rw.union; {
	case !rw.joins:
		rw.put(match)
	case match.Start >= union.End:
		rw.closeUnion()
		*union = match
	case match.End <= union.End:
	case match.Start == union.Start:
		*union = match
	case union.End-union.Start >= maxUnion:
		match.Start = union.End
		rw.closeUnion()
		*union = match
	default:
		union.End = match.End
	}
	return rw.err == nil
}

func (rw *rewriter) closeUnion() {
	if rw.union.Start < rw.union.End {
		rw.put(rw.union)
		rw.union = multi.Match{}
	}
}

func (rw *rewriter) put(match multi.Match) {
	if rw.out == nil && rw.w == nil {
		rw.out = make([]byte, 0, len(rw.text)+len(rw.text)/16)
	}
	rw.out = append(rw.out, rw.text[rw.done:match.Start]...)
	inStream := multi.Match{Pattern: match.Pattern, Start: rw.base + match.Start, End: rw.base + match.End}
	rw.out = rw.with(rw.out, inStream, rw.text[match.Start:match.End:match.End])
	rw.done = match.End
	if rw.replaced++; rw.w != nil && len(rw.out) >= flushSize {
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
		rw.out, rw.done = append(rw.out, rw.text[rw.done:next]...), next
	}
}

// move follows the text when a stream drops its first bytes.
func (rw *rewriter) move(by int) {
	if rw.done -= by; rw.union.Start < rw.union.End {
		rw.union.Start, rw.union.End = rw.union.Start-by, rw.union.End-by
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
