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
	out, changed := m.replace(text, m.byTable(with))
	if !changed {
		return append([]byte{}, text...)
	}
	return out
}

// ReplaceString is [Matcher.Replace] for a string. If there is no match it allocates nothing.
func (m *Matcher) ReplaceString(text string, with []string) string {
	out, changed := m.replace(view.Bytes(text), m.byTable(with))
	if !changed {
		return text
	}
	return view.String(out)
}

// ReplaceFunc is like [Matcher.Replace], but calls with for each match, in order.
// That appends the replacement to dst and returns the result. It must not change
// or keep matched, which is the text of the match.
func (m *Matcher) ReplaceFunc(text []byte, with func(dst []byte, match Match, matched []byte) []byte) []byte {
	out, changed := m.replace(text, replacement{call: with})
	if !changed {
		return append([]byte{}, text...)
	}
	return out
}

// ReplaceStringFunc is [Matcher.ReplaceFunc] for a string.
func (m *Matcher) ReplaceStringFunc(text string, with func(dst []byte, match Match, matched string) []byte) string {
	out, changed := m.replace(view.Bytes(text), replacement{call: func(dst []byte, match Match, _ []byte) []byte {
		return with(dst, match, text[match.Start:match.End])
	}})
	if !changed {
		return text
	}
	return string(out) // a copy, since with may have kept the memory
}

// Copy writes to w what [Matcher.Replace] would make of all that r gives, and
// returns the number of replacements. It writes as promptly as [Matcher.Scan]
// yields, in as little memory. After an error from r it holds back the end of the
// text, which may be the beginning of a match.
//
// Copy takes O(text + matches + output).
func (m *Matcher) Copy(w io.Writer, r io.Reader, with []string) (replaced int, err error) {
	return m.copy(w, r, m.byTable(with))
}

// CopyFunc is like [Matcher.Copy], but calls with as [Matcher.ReplaceFunc] does.
// A match's offsets count from the start of the stream.
func (m *Matcher) CopyFunc(w io.Writer, r io.Reader, with func(dst []byte, match Match, matched []byte) []byte) (replaced int, err error) {
	return m.copy(w, r, replacement{call: with})
}

func (m *Matcher) copy(w io.Writer, r io.Reader, with replacement) (replaced int, err error) {
	st := m.newStream(r)
	defer st.close()
	rw := rewriter{with: with, w: w, joins: m.opts.Kind == Overlapping}
	for st.err == nil && rw.err == nil {
		rw.move(st.fill(min(rw.done, st.next)))
		if st.err != nil && !errors.Is(st.err, io.EOF) {
			return rw.replaced, st.err
		}
		rw.text, rw.base = st.buf, st.base
		st.emitDecided(rw.add)
		rw.settle(st.next)
		rw.flush()
	}
	return rw.replaced, rw.err
}

func (m *Matcher) byTable(with []string) replacement {
	if len(with) != m.Len() {
		panic(fmt.Sprintf("multi: %d replacements for %d patterns", len(with), m.Len()))
	}
	return replacement{table: with}
}

// replace returns the text with its matches replaced, or reports that it has none.
func (m *Matcher) replace(text []byte, with replacement) (out []byte, changed bool) {
	if m.byByte != nil && with.call == nil && len(text) <= maxByByte {
		return m.byByte.replace(text, with.table)
	}
	rw := rewriter{with: with, joins: m.opts.Kind == Overlapping, text: text}
	m.each(text, 0, len(text), rw.add)
	if rw.closeUnion(); rw.replaced == 0 {
		return nil, false
	}
	rw.settle(len(text))
	return rw.out, true
}
