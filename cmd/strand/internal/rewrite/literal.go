package rewrite

import (
	"cmp"
	"io"

	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/multi"
)

// A Literal is the Replacer of patterns that are plain text.
type Literal struct {
	Set        *matcher.Set // its Engine is a matcher.Streamer
	With       Replacement
	WritesUTF8 bool // a replacement is not ASCII
}

func (l Literal) streamer() matcher.Streamer { return l.Set.Engine.(matcher.Streamer) }

// Open implements [Replacer].
func (l Literal) Open(path string, opts input.Options) (*input.Reader, error) {
	opts.AnyEnds = true // plain patterns know nothing of lines
	return openText(path, opts, l.Set, l.WritesUTF8)
}

// Matches implements [Replacer].
func (l Literal) Matches(text *input.Reader) (bool, error) {
	for _, err := range l.streamer().Scan(text) {
		return err == nil, err
	}
	return false, nil
}

// Rewrite implements [Replacer].
func (l Literal) Rewrite(w io.Writer, text *input.Reader) (replaced int, err error) {
	editor, err := text.Edit(w)
	if err != nil {
		return 0, err
	}
	progress := &editing{editor: editor}
	var buf []byte
	replaced, err = l.streamer().CopyFunc(progress, text, func(dst []byte, m multi.Match, matched []byte) []byte {
		if progress.err == nil {
			buf = l.With(buf[:0], m.Pattern, matched)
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
