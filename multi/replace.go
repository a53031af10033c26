package multi

import (
	"errors"
	"fmt"
	"io"

	"github.com/strand/strand/internal/view"
)

// Replace returns a copy of text in which each match of pattern i is replaced by
// with[i]. Replacements are not searched, so two words can be swapped. It panics
// unless there is one replacement for each pattern.
//
// An [Overlapping] matcher joins matches that share a byte, and replaces each
// such union once, as a match of the longest pattern at its start. No byte of any
// match is left, which is what redaction needs. So that streams need bounded
// memory, a union is closed once it holds 1 MiB, and goes on as another.
//
// Replace takes O(len(text) + matches + the length of the result).
func (m *Matcher) Replace(text []byte, with []string) []byte {
	return m.replace(text, m.byTable(with))
}

// ReplaceString is [Matcher.Replace] for a string.
func (m *Matcher) ReplaceString(text string, with []string) string {
	return view.String(m.Replace(view.Bytes(text), with))
}

// ReplaceFunc is like [Matcher.Replace], but calls with for each match, in order.
// That appends the replacement to dst and returns the result. It must not change
// or keep matched, which is the text of the match.
func (m *Matcher) ReplaceFunc(text []byte, with func(dst []byte, match Match, matched []byte) []byte) []byte {
	return m.replace(text, with)
}

// ReplaceStringFunc is [Matcher.ReplaceFunc] for a string.
func (m *Matcher) ReplaceStringFunc(text string, with func(dst []byte, match Match, matched string) []byte) string {
	out := m.replace(view.Bytes(text), func(dst []byte, match Match, _ []byte) []byte {
		return with(dst, match, text[match.Start:match.End])
	})
	return string(out) // a copy, since with may have kept the memory
}

// Copy writes to w what [Matcher.Replace] would make of all that r gives, and
// returns the number of replacements. It writes as promptly as [Matcher.Scan]
// yields, in as little memory. After an error from r it holds back the end of the
// text, which may be the beginning of a match.
//
// Copy takes O(text + matches + output).
func (m *Matcher) Copy(w io.Writer, r io.Reader, with []string) (replaced int, err error) {
	return m.CopyFunc(w, r, m.byTable(with))
}

// CopyFunc is like [Matcher.Copy], but calls with as [Matcher.ReplaceFunc] does.
// A match's offsets count from the start of the stream.
func (m *Matcher) CopyFunc(w io.Writer, r io.Reader, with func(dst []byte, match Match, matched []byte) []byte) (replaced int, err error) {
	st := m.newStream(r)
	defer st.close()
	rw := rewriter{with: with, w: w, joins: m.opts.Kind == Overlapping}
	for st.err == nil && rw.err == nil {
		rw.move(st.fill(min(rw.done, st.next)))
		if st.err != nil && !errors.Is(st.err, io.EOF) {
			return rw.replaced, st.err
		}
		rw.text, rw.base = st.buf, st.base
		st.search(rw.add)
		rw.settle(st.next)
		rw.flush()
	}
	return rw.replaced, rw.err
}

type replacement = func(dst []byte, match Match, matched []byte) []byte

func (m *Matcher) byTable(with []string) replacement {
	if len(with) != m.Len() {
		panic(fmt.Sprintf("multi: %d replacements for %d patterns", len(with), m.Len()))
	}
	return func(dst []byte, match Match, _ []byte) []byte { return append(dst, with[match.Pattern]...) }
}

func (m *Matcher) replace(text []byte, with replacement) []byte {
	rw := rewriter{with: with, joins: m.opts.Kind == Overlapping, text: text, out: make([]byte, 0, len(text)+len(text)/16)}
	m.searchText(text, m.tuning.block, rw.add)
	rw.settle(len(text))
	return rw.out
}

const (
	maxUnion  = 1 << 20
	flushSize = 256 << 10
)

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

func (rw *rewriter) add(batch []Match) bool {
	for _, x := range batch {
		switch u := &rw.union; {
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
	rw.out = append(rw.out, rw.text[rw.done:x.Start]...)
	rw.out = rw.with(rw.out, Match{x.Pattern, rw.base + x.Start, rw.base + x.End}, rw.text[x.Start:x.End:x.End])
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
