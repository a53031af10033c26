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

	"github.com/strand/strand/internal/hugepage"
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
	// A long line is gathered in chunks and joined once, so that an endless one
	// is refused having taken no more memory than the limit. In a plain file, a very
	// long one is measured first, and so is held only once.
	var chunks [][]byte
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
			chunks = append(chunks, buf)
			rest, known := int64(0), false
			if length > smallInput {
				limit = int(r.lineLimit().Max)
				rest, known = r.restOfLine(limit - length)
			}
			if rest > int64(limit-length) {
				r.err = r.lineTooLong()
				break
			}
			if known {
				buf, filled = hugepage.Make[byte](length+int(rest)+1), 0
				for _, chunk := range chunks {
					filled += copy(buf[filled:], chunk)
				}
				chunks = nil
			} else {
				buf, filled = newChunk(int64(length), int64(limit-length)), 0
			}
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
			return join(chunks, buf[:end]), nil
		}
	}
	if errors.Is(r.err, io.EOF) && length > 0 {
		return join(chunks, buf[:filled]), nil
	}
	return nil, r.err
}

func (r *Reader) maxLine() int { return cmp.Or(r.opts.MaxLine, DefaultMaxLine) }

// lineLimit is maxLine, or less if memory is short. A long line is held twice as
// it is read, beside the one before it, and addresses are not always used again.
func (r *Reader) lineLimit() Limit {
	return r.opts.withinMemory(Limit{Name: "line length", Max: int64(r.maxLine())}, 5)
}

func (r *Reader) lineTooLong() error {
	var err error = &LimitError{r.lineLimit()}
	if !r.lineLimit().ByMemory {
		err = fmt.Errorf("%w (--max-line raises it)", err)
	}
	return r.named(err)
}

// newChunk returns memory for more of a text that has grown to size, and may
// grow by room. Large chunks lie on huge pages, since page faults are most of
// the time that it takes to refuse an endless line.
func newChunk(size, room int64) []byte {
	if size < 16*BlockSize || room < BlockSize {
		return make([]byte, min(BlockSize, room+1))
	}
	return hugepage.Make[byte](int(min(size, room, 32<<20)))
}

func join(chunks [][]byte, last []byte) []byte {
	if len(chunks) == 0 {
		return last
	}
	return bytes.Join(append(chunks, last), nil)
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

// TrimsCR reports whether a CR before an LF is part of the line end.
func (o *Options) TrimsCR() bool { return !o.Raw && !o.NULEnds && !o.KeepCR }

// CutLine returns the first line of block, without its line end, and the rest.
func (o *Options) CutLine(block []byte) (line, rest []byte) {
	end := bytes.IndexByte(block, o.LineEnd())
	if end < 0 {
		return block, nil
	}
	line, rest = block[:end], block[end+1:]
	if end > 0 && line[end-1] == '\r' && o.TrimsCR() {
		line = line[:end-1]
	}
	return line, rest
}

// TrimLineEnd returns line without its line end, if it has one.
func (o Options) TrimLineEnd(line []byte) []byte {
	n := len(line)
	if n > 0 && line[n-1] == o.LineEnd() {
		if n--; n > 0 && line[n-1] == '\r' && o.TrimsCR() {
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
	// The spare byte lets the read that meets the end go to the same chunk.
	chunk := slices.Grow(dst, int(size)+1)
	var chunks [][]byte
	for {
		if len(chunk) == cap(chunk) {
			chunks = append(chunks, chunk)
			chunk = newChunk(limit.Max-room, room)[:0]
		}
		n, err := r.Read(chunk[len(chunk):cap(chunk)])
		chunk = chunk[:len(chunk)+n]
		switch room -= int64(n); {
		case room < 0:
			return nil, r.named(&LimitError{limit})
		case errors.Is(err, io.EOF):
			return join(chunks, chunk), nil
		case err != nil:
			return nil, err
		}
	}
}
