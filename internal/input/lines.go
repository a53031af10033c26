package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
)

// BlockSize is a good size for the buffer of Block: it stays in a core's cache
// between being read and being searched.
const BlockSize = 256 << 10

// Block returns the next whole lines, with their line ends; only the last line
// of the file may lack one. It returns as soon as it has a line, so it never
// waits on a slow pipe with work in hand. The block lies in buf, which must not
// be empty, unless a line is too long for that. After the last block, the error
// is io.EOF.
func (r *Reader) Block(buf []byte) ([]byte, error) {
	// A long line is gathered in pieces and joined once, so that an endless one
	// is refused having taken no more memory than the limit.
	var pieces [][]byte
	limit := r.maxLine()
	if len(buf) > limit {
		buf = buf[:limit+1] // so that only the first line can be too long
	}
	if len(r.partial) >= len(buf) {
		buf = make([]byte, len(r.partial)+1)
	}
	filled := copy(buf, r.partial)
	length := filled // of the first line, so far
	r.partial = r.partial[:0]
	for r.err == nil {
		if filled == len(buf) {
			pieces = append(pieces, buf)
			buf, filled = make([]byte, min(BlockSize, limit)), 0
		}
		var n int
		n, r.err = r.Read(buf[filled:])
		fresh := buf[filled : filled+n]
		filled += n
		first := bytes.IndexByte(fresh, r.opts.LineEnd())
		if first >= 0 {
			n = first
		}
		if n > limit-length {
			r.err = r.lineTooLong()
			break
		}
		length += n
		if first >= 0 {
			end := filled - len(fresh) + bytes.LastIndexByte(fresh, r.opts.LineEnd()) + 1
			r.partial = append(r.partial, buf[end:filled]...)
			return join(pieces, buf[:end]), nil
		}
	}
	if errors.Is(r.err, io.EOF) && length > 0 {
		return join(pieces, buf[:filled]), nil
	}
	return nil, r.err
}

func (r *Reader) maxLine() int { return cmp.Or(r.opts.MaxLine, DefaultMaxLine) }

func (r *Reader) lineTooLong() error {
	return r.named(fmt.Errorf("%w (--max-line raises it)", &LimitError{Limit{Name: "line length", Max: int64(r.maxLine())}}))
}

func join(pieces [][]byte, last []byte) []byte {
	if len(pieces) == 0 {
		return last
	}
	return bytes.Join(append(pieces, last), nil)
}

// Lines yields each line without its line end. A line is valid until the next
// is asked for. An error is the last thing yielded.
func (r *Reader) Lines() iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		buf := make([]byte, BlockSize)
		for {
			block, err := r.Block(buf)
			if err != nil {
				if !errors.Is(err, io.EOF) {
					yield(nil, err)
				}
				return
			}
			for len(block) > 0 {
				var line []byte
				if line, block = r.opts.CutLine(block); !yield(line, nil) {
					return
				}
			}
		}
	}
}

// LineEnd returns the last byte of a line.
func (o *Options) LineEnd() byte {
	if o.NULEnds {
		return 0
	}
	return '\n'
}

// CutLine returns the first line of block, without its line end, and the rest.
func (o *Options) CutLine(block []byte) (line, rest []byte) {
	end := bytes.IndexByte(block, o.LineEnd())
	if end < 0 {
		return block, nil
	}
	line, rest = block[:end], block[end+1:]
	if end > 0 && line[end-1] == '\r' && !o.Raw && !o.NULEnds {
		line = line[:end-1]
	}
	return line, rest
}

// TrimLineEnd returns line without its final LF or, unless o.Raw, CRLF.
func (o Options) TrimLineEnd(line []byte) []byte {
	n := len(line)
	if n > 0 && line[n-1] == '\n' {
		if n--; n > 0 && line[n-1] == '\r' && !o.Raw {
			n--
		}
	}
	return line[:n]
}

// ReadFile returns the text of the file at path, line ends unchanged.
func ReadFile(path string, opts Options, limit Limit) ([]byte, error) {
	r, err := Open(path, opts)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return r.AppendAll(nil, limit)
}

// AppendAll appends the text to dst, whose length counts towards the limit too.
// A file whose size is known to be over it is refused unread.
func (r *Reader) AppendAll(dst []byte, limit Limit) ([]byte, error) {
	room := min(limit.Max, math.MaxInt-1) - int64(len(dst))
	size, _ := r.Size()
	if size > room {
		return nil, r.named(&LimitError{limit})
	}
	// The spare byte lets the read that meets the end go to the same piece.
	piece := slices.Grow(dst, int(size)+1)
	var pieces [][]byte
	for {
		if len(piece) == cap(piece) {
			pieces = append(pieces, piece)
			piece = make([]byte, 0, BlockSize)
		}
		n, err := r.Read(piece[len(piece):cap(piece)])
		piece = piece[:len(piece)+n]
		switch room -= int64(n); {
		case room < 0:
			return nil, r.named(&LimitError{limit})
		case errors.Is(err, io.EOF):
			return join(pieces, piece), nil
		case err != nil:
			return nil, err
		}
	}
}
