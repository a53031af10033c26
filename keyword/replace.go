package keyword

import (
	"errors"
	"io"

	"github.com/strand/strand/internal/splice"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi"
)

// Replace returns a copy of text in which each match of keyword i is replaced by
// with[i], and every other byte is as it was. Replacements are not searched. It
// panics unless there is one replacement for each keyword.
//
// An overlapping matcher joins matches that share a byte, and replaces each such
// union once, as [multi.Matcher.Replace] does. That is what redaction needs.
//
// Replace takes O(len(text) + matches + the length of the result).
func (m *Matcher) Replace(text []byte, with []string) []byte {
	return m.replaceCopy(text, m.byTable(with))
}

// ReplaceString is [Matcher.Replace] for a string.
func (m *Matcher) ReplaceString(text string, with []string) string {
	if out, changed := m.replace(view.Bytes(text), m.byTable(with)); changed {
		return view.String(out)
	}
	return text
}

// ReplaceFunc is like [Matcher.Replace], but calls with for each match, in order.
// That appends the replacement to dst and returns the result. It must not change
// or keep matched, which is the text of the match.
func (m *Matcher) ReplaceFunc(text []byte, with func(dst []byte, match multi.Match, matched []byte) []byte) []byte {
	return m.replaceCopy(text, replacement{Func: with})
}

func (m *Matcher) replaceCopy(text []byte, with replacement) []byte {
	out, changed := m.replace(text, with)
	if !changed {
		return append([]byte{}, text...)
	}
	return out
}

// replace makes no copy of a text that has no match.
func (m *Matcher) replace(text []byte, with replacement) (out []byte, changed bool) {
	splicer := m.newSplicer(nil, with)
	splicer.Text = text
	m.each(text, splicer.Add)
	return splicer.Result()
}

// ReplaceStringFunc is [Matcher.ReplaceFunc] for a string.
func (m *Matcher) ReplaceStringFunc(text string, with func(dst []byte, match multi.Match, matched string) []byte) string {
	out, changed := m.replace(view.Bytes(text), replacement{Func: func(dst []byte, match multi.Match, _ []byte) []byte {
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
func (m *Matcher) CopyFunc(w io.Writer, r io.Reader, with func(dst []byte, match multi.Match, matched []byte) []byte) (replaced int, err error) {
	return m.copy(w, r, replacement{Func: with})
}

func (m *Matcher) copy(w io.Writer, r io.Reader, with replacement) (replaced int, err error) {
	st, splicer := m.newStream(), m.newSplicer(w, with)
	defer st.block.Free()
	for ended := false; !ended && splicer.Err == nil; {
		moved, err := st.read(r, min(splicer.Done, st.next))
		ended = errors.Is(err, io.EOF)
		splicer.Move(moved)
		if st.spliceInto(&splicer, ended); err != nil && !ended {
			return splicer.Replaced, err
		}
	}
	return splicer.Replaced, splicer.Err
}

type replacement = splice.Replacement[multi.Match]

func (m *Matcher) byTable(with []string) replacement {
	return splice.ByTable[multi.Match]("keyword", with, m.Len())
}

func (m *Matcher) newSplicer(w io.Writer, with replacement) splice.Splicer[multi.Match] {
	return splice.Splicer[multi.Match]{With: with, W: w, Joins: m.opts.Kind == multi.Overlapping}
}

// spliceInto writes what st has newly decided.
func (st *stream) spliceInto(splicer *splice.Splicer[multi.Match], ended bool) {
	splicer.Text, splicer.Base = st.source, st.base
	if st.advance(ended, splicer.Add) {
		splicer.Settle(st.next)
	}
}
