package multi

import (
	"errors"
	"io"

	"github.com/strand/strand/internal/splice"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi/internal/engine"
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
	return m.replaceCopy(text, m.byTable(with))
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
	return m.replaceCopy(text, replacement{Func: with})
}

func (m *Matcher) replaceCopy(text []byte, with replacement) []byte {
	out, changed := m.replace(text, with)
	if !changed {
		return append([]byte{}, text...)
	}
	return out
}

// ReplaceStringFunc is [Matcher.ReplaceFunc] for a string.
func (m *Matcher) ReplaceStringFunc(text string, with func(dst []byte, match Match, matched string) []byte) string {
	out, changed := m.replace(view.Bytes(text), replacement{Func: func(dst []byte, match Match, _ []byte) []byte {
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
	return m.copy(w, r, replacement{Func: with})
}

func (m *Matcher) copy(w io.Writer, r io.Reader, with replacement) (replaced int, err error) {
	st := m.newStream(r)
	defer st.close()
	splicer := m.newSplicer(w, with)
	for st.err == nil && splicer.Err == nil {
		splicer.Move(st.fill(min(splicer.Done, st.next)))
		if st.err != nil && !errors.Is(st.err, io.EOF) {
			return splicer.Replaced, st.err
		}
		splicer.Text, splicer.Base = st.buf, st.base
		st.emitDecided(func(batch []engine.Match) bool { return addAll(&splicer, batch) })
		splicer.Settle(st.next)
	}
	return splicer.Replaced, splicer.Err
}

type replacement = splice.Replacement[Match]

func (m *Matcher) byTable(with []string) replacement {
	return splice.ByTable[Match]("multi", with, m.Len())
}

func (m *Matcher) newSplicer(w io.Writer, with replacement) splice.Splicer[Match] {
	return splice.Splicer[Match]{With: with, W: w, Joins: m.opts.Kind == Overlapping}
}

func addAll(splicer *splice.Splicer[Match], batch []engine.Match) bool {
	for _, match := range batch {
		if !splicer.Add(Match(match)) {
			return false
		}
	}
	return true
}

// replace returns the text with its matches replaced, or reports that it has none.
func (m *Matcher) replace(text []byte, with replacement) (out []byte, changed bool) {
	if m.byByte != nil && with.Func == nil && len(text) <= maxByByte {
		return m.byByte.replace(text, with.Table)
	}
	splicer := m.newSplicer(nil, with)
	splicer.Text = text
	m.each(text, 0, len(text), func(batch []engine.Match) bool { return addAll(&splicer, batch) })
	return splicer.Result()
}
