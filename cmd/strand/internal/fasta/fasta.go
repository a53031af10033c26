// Package fasta reads the records of FASTA and FASTQ files, each with its
// sequence in one piece however it was wrapped.
package fasta

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/strand/strand/internal/input"
)

// A Reader reads records. Each record's first byte tells its format.
type Reader struct {
	src   *input.Reader
	limit int
	buf   []byte
	err   error // due once rest is used up

	rest    []byte // what is read but not yet taken
	line    int64  // lines begun
	midLine bool   // rest continues a line

	header, name []byte
	isFASTQ      bool
	inSequence   bool
	length       int // of the sequence so far
}

// maxHeader is how much of a header is kept. The name must end within it.
const maxHeader = 64 << 10

// NewReader reads the records of src, and refuses a sequence of more than
// maxLength bytes. If that is 0, the limit is input.DefaultMaxLine.
func NewReader(src *input.Reader, maxLength int) *Reader {
	return &Reader{src: src, limit: cmp.Or(maxLength, input.DefaultMaxLine)}
}

// Next appends the next record's sequence to dst, without white space. The name
// is the first word of the header, and is valid until the next call. After the
// last record the error is io.EOF; any other names the file, and ends the reading.
// With an error, dst comes back at its old length.
func (r *Reader) Next(dst []byte) (name, extended []byte, err error) {
	start := len(dst)
	for name, err = r.Begin(); err == nil; {
		if len(dst) == cap(dst) {
			// Doubling copies a chromosome twice, where append would five times.
			dst = slices.Grow(dst, 1+min(max(r.length, 255), r.limit-r.length))
		}
		var n int
		n, err = r.Read(dst[len(dst):cap(dst)])
		if dst = dst[:len(dst)+n]; errors.Is(err, io.EOF) {
			return name, dst, nil
		}
	}
	return nil, dst[:start], err
}

// Buffered reports whether more of the file has been read than Next has returned.
func (r *Reader) Buffered() bool { return len(r.rest) > 0 }

// Begin is Next for a sequence that is not to be held whole. It returns the name,
// and Read must then be called until the sequence ends.
func (r *Reader) Begin() (name []byte, err error) {
	var header []byte
	for len(header) == 0 || header[0] == ';' {
		if !r.more() {
			return nil, r.err
		}
		header = bytes.TrimSpace(r.takeLine())
	}
	if r.midLine && !errors.Is(r.err, io.EOF) {
		return nil, r.err
	}
	if header[0] != '>' && header[0] != '@' {
		return nil, r.errorf("not FASTA or FASTQ: a record starts with > or @")
	}
	name = bytes.TrimLeft(header[1:], " \t")
	switch end := bytes.IndexAny(name, " \t\r"); {
	case bytes.IndexByte(name, '\r') >= 0:
		return nil, r.errorf("lines end in CR alone; convert them to LF")
	case end >= 0:
		name = name[:end]
	case len(header) == maxHeader:
		return nil, r.errorf("a record's name is over %s", input.FormatSize(maxHeader))
	}
	r.name = append(r.name[:0], name...)
	r.isFASTQ, r.inSequence, r.length = header[0] == '@', true, 0
	return r.name, nil
}

// Read reads the sequence of the record that Begin began, without white space.
func (r *Reader) Read(p []byte) (n int, err error) {
	if !r.inSequence {
		return 0, io.EOF
	}
	for n < len(p) {
		if !r.more() || !r.midLine && (r.rest[0] == '>' || r.rest[0] == '@' || r.isFASTQ && r.rest[0] == '+') {
			r.inSequence = false
			break
		}
		if !r.midLine && r.rest[0] == ';' {
			r.takeLine()
			continue
		}
		if n += copy(p[n:], r.take(len(p)-n)); n > r.limit-r.length {
			tooLong := &input.LimitError{Limit: input.Limit{Name: "sequence length", Max: int64(r.limit)}}
			return 0, r.errorf("record %q is %w", r.name, tooLong)
		}
	}
	n = len(withoutSpace(p[:n]))
	switch r.length += n; {
	case r.inSequence:
		return n, nil
	case !r.more() && !errors.Is(r.err, io.EOF):
		return n, r.err
	case r.isFASTQ:
		return n, cmp.Or(r.skipQuality(), io.EOF)
	}
	return n, io.EOF
}

// skipQuality passes over the end of a FASTQ record. Only its length tells where
// the quality ends, since a line of it may start with any mark.
func (r *Reader) skipQuality() error {
	if !r.more() || !bytes.HasPrefix(r.takeLine(), []byte("+")) {
		return r.errorf("record %q has no + line", r.name)
	}
	scores := 0
	for (scores < r.length || r.midLine) && r.more() {
		scores += len(bytes.TrimSpace(r.take(len(r.rest))))
	}
	switch {
	case scores == r.length:
		return nil
	case scores < r.length && !errors.Is(r.err, io.EOF):
		return r.err
	}
	return r.errorf("record %q has %d letters but %d quality scores", r.name, r.length, scores)
}

// more reports whether there is another byte. If not, r.err says why.
func (r *Reader) more() bool { return len(r.rest) > 0 || r.fill() }

func (r *Reader) fill() bool {
	if r.buf == nil {
		size, known := r.src.Size()
		if !known || size == 0 {
			size = input.BlockSize
		}
		r.buf = make([]byte, min(size+1, input.BlockSize))
	}
	for len(r.rest) == 0 && r.err == nil {
		var n int
		n, r.err = r.src.Read(r.buf)
		r.rest = r.buf[:n]
	}
	return len(r.rest) > 0
}

// take returns up to size more bytes of a line, without its line end.
func (r *Reader) take(size int) []byte {
	if !r.midLine {
		r.line++
	}
	piece := r.rest[:min(size, len(r.rest))]
	end := bytes.IndexByte(piece, '\n')
	if r.midLine = end < 0; r.midLine {
		r.rest = r.rest[len(piece):]
		return piece
	}
	if r.rest = r.rest[end+1:]; end > 0 && piece[end-1] == '\r' {
		end--
	}
	return piece[:end]
}

// takeLine passes over a line, and returns up to maxHeader bytes of it.
func (r *Reader) takeLine() []byte {
	for r.header = r.header[:0]; ; {
		piece := r.take(len(r.rest))
		r.header = append(r.header, piece[:min(len(piece), maxHeader-len(r.header))]...)
		if !r.midLine || !r.more() {
			return r.header
		}
	}
}

// errorf ends the reading with a complaint about the current line.
func (r *Reader) errorf(format string, args ...any) error {
	r.rest, r.inSequence = nil, false
	r.err = &fs.PathError{Op: "read", Path: r.src.Name(), Err: fmt.Errorf("line %d: %w", r.line, fmt.Errorf(format, args...))}
	return r.err
}

// withoutSpace removes spaces, tabs and CRs, in place. They are rare, so it looks first.
func withoutSpace(sequence []byte) []byte {
	if bytes.IndexByte(sequence, ' ') < 0 && bytes.IndexByte(sequence, '\t') < 0 && bytes.IndexByte(sequence, '\r') < 0 {
		return sequence
	}
	return slices.DeleteFunc(sequence, func(c byte) bool { return c == ' ' || c == '\t' || c == '\r' })
}
