package patterns

import (
	"cmp"
	"io"
	"unicode/utf8"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi"
)

// A Replacement appends to dst what stands in for matched, which is a match of
// the listed pattern with that index.
type Replacement func(dst []byte, pattern int, matched []byte) []byte

// Fixed replaces every match by text.
func Fixed(text string) Replacement {
	return func(dst []byte, _ int, _ []byte) []byte { return append(dst, text...) }
}

// ByTable replaces a match of pattern i by with[i].
func ByTable(with []string) Replacement {
	return func(dst []byte, pattern int, _ []byte) []byte { return append(dst, with[pattern]...) }
}

// Mask puts mask once for each character of a match, counted in its composed
// spelling, or once for each byte if opts.Raw is set.
func Mask(mask string, opts input.Options) Replacement {
	return func(dst []byte, _ int, matched []byte) []byte {
		n := len(matched)
		if !opts.Raw && !input.ASCII(matched) {
			n = utf8.RuneCountInString(opts.Compose(view.String(matched)))
		}
		for range n {
			dst = append(dst, mask...)
		}
		return dst
	}
}

// Replace returns text with its matches replaced.
func (s *Set) Replace(text []byte, with Replacement) []byte {
	return s.Matcher.ReplaceFunc(text, func(dst []byte, m multi.Match, matched []byte) []byte {
		return with(dst, s.Origin(m.Pattern), matched)
	})
}

// Rewrite writes the file that r reads to w, unpacked, with its matches replaced
// and every other byte as it was stored. It returns the number of replacements.
func (s *Set) Rewrite(w io.Writer, r *input.Reader, with Replacement) (replaced int, err error) {
	editor, err := r.Edit(w)
	if err != nil {
		return 0, err
	}
	progress := &editing{editor: editor}
	var buf []byte
	replaced, err = s.Matcher.CopyFunc(progress, r, func(dst []byte, m multi.Match, matched []byte) []byte {
		if progress.err == nil {
			buf = with(buf[:0], s.Origin(m.Pattern), matched)
			progress.err = editor.Replace(int64(m.Start), int64(m.End), buf)
		}
		return append(dst, matched...)
	})
	if err = cmp.Or(progress.err, err); err != nil {
		return replaced, err
	}
	return replaced, editor.Finish()
}

// An editing is written the text, unchanged, as its matches are settled, and
// so learns how much of the file its editor can let go.
type editing struct {
	editor  *input.Editor
	settled int64
	err     error
}

func (e *editing) Write(text []byte) (int, error) {
	if e.settled += int64(len(text)); e.err == nil {
		e.err = e.editor.Keep(e.settled)
	}
	return len(text), e.err
}
