package rewrite

import (
	"cmp"
	"errors"
	"io"
	"sync"

	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/regexset"
)

// regexps is the Replacer of regular expressions, which works a line at a time, as sed does.
type regexps struct {
	engine *matcher.Regexps
	with   expansion

	set        *matcher.Set
	writesUTF8 bool // a replacement is not ASCII
}

// An expansion appends to dst what stands in for m, which is a match in text. If
// other matches overlap it, it stands in for them too, and they go on to end.
type expansion func(dst, text []byte, m regexset.Match, end int) []byte

// verbatim returns the expansion that is with, and knows no groups.
func verbatim(with Replacement) expansion {
	return func(dst, text []byte, m regexset.Match, end int) []byte {
		return with(dst, m.Pattern, text[m.Start:end])
	}
}

var blockBuffers = sync.Pool{New: func() any { return new([input.BlockSize]byte) }}

// eachBlock passes use the blocks of text, until it returns false.
func eachBlock(text *input.Reader, use func(block []byte) bool) error {
	buf := blockBuffers.Get().(*[input.BlockSize]byte)
	defer blockBuffers.Put(buf)
	for {
		block, err := text.Block(buf[:])
		if !use(block) || errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// Matches implements [Replacer].
func (r regexps) Matches(text *input.Reader) (found bool, err error) {
	err = eachBlock(text, func(block []byte) bool {
		_, found = r.engine.Find(block)
		return !found
	})
	return found, err
}

// Rewrite implements [Replacer].
func (r regexps) Rewrite(w io.Writer, text *input.Reader) (replaced int, err error) {
	editor, err := text.Edit(w)
	if err != nil {
		return 0, err
	}
	var buf []byte
	var origin int64
	var editErr error
	err = eachBlock(text, func(block []byte) bool {
		for offset, piece := range r.engine.Pieces(block) {
			at := origin + int64(offset)
			for m, end := range r.engine.Joined(piece) {
				buf = r.with(buf[:0], piece, m, end)
				if editErr = editor.Replace(at+int64(m.Start), at+int64(end), buf); editErr != nil {
					return false
				}
				replaced++
			}
		}
		origin += int64(len(block))
		editErr = editor.Keep(origin)
		return editErr == nil
	})
	if err = cmp.Or(editErr, err); err != nil {
		return replaced, err
	}
	return replaced, editor.Finish()
}

// Open implements [Replacer].
func (r regexps) Open(path string, opts input.Options) (*input.Reader, error) {
	return openText(path, opts, r.set, r.writesUTF8)
}
