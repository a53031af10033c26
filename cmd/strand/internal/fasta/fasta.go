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
	rest  []byte // whole lines that are not yet taken
	line  int64  // lines taken
	name  []byte
	err   error // due once rest is used up
}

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
	if dst, err = r.record(dst); err != nil {
		r.rest, r.err = nil, err
		return nil, dst[:start], err
	}
	return r.name, dst, nil
}

// Buffered reports whether more of the file has been read than Next has returned.
func (r *Reader) Buffered() bool { return len(r.rest) > 0 }

func (r *Reader) record(dst []byte) ([]byte, error) {
	var header []byte
	for len(header) == 0 || header[0] == ';' {
		if !r.more() {
			return dst, r.err
		}
		header = bytes.TrimSpace(r.take())
	}
	if header[0] != '>' && header[0] != '@' {
		return dst, r.errorf("not FASTA or FASTQ: a record starts with > or @")
	}
	isFASTQ := header[0] == '@'
	name := bytes.TrimLeft(header[1:], " \t")
	if end := bytes.IndexAny(name, " \t\r"); end >= 0 {
		if bytes.IndexByte(name, '\r') >= 0 {
			return dst, r.errorf("lines end in CR alone; convert them to LF")
		}
		name = name[:end]
	}
	r.name = append(r.name[:0], name...)

	start := len(dst)
	for r.more() && r.rest[0] != '>' && r.rest[0] != '@' && (!isFASTQ || r.rest[0] != '+') {
		line := r.take()
		if len(line) > 0 && line[0] == ';' {
			continue
		}
		if len(line) > r.limit-(len(dst)-start) {
			tooLong := &input.LimitError{Limit: input.Limit{Name: "sequence length", Max: int64(r.limit)}}
			return dst, r.errorf("record %q is %w", r.name, tooLong)
		}
		if len(line) > cap(dst)-len(dst) {
			// Doubling copies a chromosome twice, where append would five times.
			dst = slices.Grow(dst, max(len(line), min(len(dst)-start, r.limit-(len(dst)-start))))
		}
		dst = append(dst, line...)
	}
	if !r.more() && !errors.Is(r.err, io.EOF) {
		return dst, r.err
	}
	dst = dst[:start+len(withoutSpace(dst[start:]))]
	if isFASTQ {
		return dst, r.skipQuality(len(dst) - start)
	}
	return dst, nil
}

// skipQuality passes over the end of a FASTQ record. Only its length tells where
// the quality ends, since a line of it may start with any mark.
func (r *Reader) skipQuality(length int) error {
	if !r.more() || !bytes.HasPrefix(r.take(), []byte("+")) {
		return r.errorf("record %q has no + line", r.name)
	}
	scores := 0
	for scores < length && r.more() {
		scores += len(bytes.TrimSpace(r.take()))
	}
	switch {
	case scores == length:
		return nil
	case scores < length && !errors.Is(r.err, io.EOF):
		return r.err
	}
	return r.errorf("record %q has %d letters but %d quality scores", r.name, length, scores)
}

// more reports whether there is another line. If not, r.err says why.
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
		r.rest, r.err = r.src.Block(r.buf)
	}
	return len(r.rest) > 0
}

// take returns the next line without its line end.
func (r *Reader) take() []byte {
	line := r.rest
	if end := bytes.IndexByte(line, '\n'); end >= 0 {
		line, r.rest = line[:end], line[end+1:]
	} else {
		r.rest = nil
	}
	r.line++
	if n := len(line); n > 0 && line[n-1] == '\r' {
		return line[:n-1]
	}
	return line
}

func (r *Reader) errorf(format string, args ...any) error {
	return &fs.PathError{Op: "read", Path: r.src.Name(), Err: fmt.Errorf("line %d: %w", r.line, fmt.Errorf(format, args...))}
}

// withoutSpace removes spaces and tabs, in place. They are rare, so it looks first.
func withoutSpace(sequence []byte) []byte {
	if bytes.IndexByte(sequence, ' ') < 0 && bytes.IndexByte(sequence, '\t') < 0 {
		return sequence
	}
	return slices.DeleteFunc(sequence, func(c byte) bool { return c == ' ' || c == '\t' })
}
