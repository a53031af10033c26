package indexfile

import (
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/suffix/internal/enhanced"
)

// Labels holds the names and origins of a part's documents, packed as they are stored.
type Labels struct {
	names, origins, originNames []byte
	nameEnds                    []int
	origin                      string // of the last document
}

// Add labels the next document.
func (l *Labels) Add(name, origin string) {
	if origin != l.origin {
		l.origin, l.originNames = origin, append(l.originNames, origin...)
		l.origins = appendNumbers(l.origins, len(l.nameEnds), len(l.originNames))
	}
	l.names = append(l.names, name...)
	l.nameEnds = append(l.nameEnds, len(l.names))
}

// Size returns the bytes that the labels take, with the documents' rows in the file.
func (l *Labels) Size() int {
	return len(l.names) + len(l.origins) + len(l.originNames) + len(l.nameEnds)*(1+documentColumns)*numberSize
}

// Contents is what a part holds.
type Contents struct {
	enhanced.Joined
	Array  enhanced.Array
	Labels Labels
	Start  Start // of the first document's text
}

// sections returns the five sections of version 1.
func (c *Contents) sections() [][]byte {
	documents := make([]byte, 0, len(c.Ends)*documentColumns*numberSize)
	lines := make([]byte, 0, (len(c.Text)/lineStep+1)*lineColumns*numberSize)
	mark := int64(0)
	for d, end := range c.Ends {
		start, flags := c.Joined.Start(d), 0
		if utf8.Valid(c.Text[start:end]) {
			flags = flagUTF8
		}
		documents = appendNumbers(documents, end, c.Labels.nameEnds[d], flags)
		for at := (cursor{}); mark <= int64(end); mark += lineStep {
			at.advance(c.Text[start:mark])
			start, lines = int(mark), appendNumbers(lines, at.line, at.column)
		}
	}
	array, width := c.Array.Entries()
	if !littleEndian {
		array = slices.Clone(array)
		swapBytes(array, width)
	}
	return [][]byte{c.Text, array, documents, c.Labels.names, lines}
}

func appendNumbers[N int | int64](b []byte, numbers ...N) []byte {
	for _, n := range numbers {
		b = binary.LittleEndian.AppendUint64(b, uint64(n))
	}
	return b
}

// A Writer writes an index, part by part.
type Writer struct {
	w       io.Writer
	written int64
	parts   int
}

// NewWriter returns a Writer to w, which need not be able to seek.
func NewWriter(w io.Writer) *Writer { return &Writer{w: w} }

// Written returns the number of bytes written.
func (w *Writer) Written() int64 { return w.written }

// Add writes a part that is not the last. It has at least one document.
func (w *Writer) Add(c *Contents) error {
	if err := w.beginPart(); err != nil {
		return err
	}
	start := appendNumbers(nil, c.Start.offset, c.Start.line, c.Start.column)
	return w.container(versionInParts, slices.Concat([][]byte{start}, c.sections(), [][]byte{c.Labels.origins, c.Labels.originNames})...)
}

// Finish writes the last part, which may have no document, and ends the file. What
// version 1 can hold is written in it, so that earlier releases read it too.
func (w *Writer) Finish(c *Contents) error {
	if w.parts == 0 && len(c.Labels.origins) == 0 {
		return w.container(versionWhole, c.sections()...)
	}
	if len(c.Ends) > 0 {
		if err := w.Add(c); err != nil {
			return err
		}
	}
	if err := w.pad(); err != nil {
		return err
	}
	return w.container(versionInParts, appendNumbers(nil, w.parts))
}

// Copy writes the parts of the index at path as they are, and checks them on the
// way. It describes the file as it found it.
func (w *Writer) Copy(path string) (fs.FileInfo, error) {
	source, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer source.Close() //nolint:errcheck // it is only read
	info, err := source.Stat()
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, &fs.PathError{Op: "read", Path: path, Err: errors.New("not a regular file")}
	}
	return info, w.copyParts(source)
}

func (w *Writer) copyParts(source *os.File) error {
	old, err := Open(source)
	if err != nil {
		return err
	}
	defer old.Close() //nolint:errcheck // it is only read
	// The mapping only finds the parts: all that is read through it would count as memory in use.
	for _, s := range old.parts {
		if s.Documents() == 0 {
			continue
		}
		if err := w.beginPart(); err != nil {
			return err
		}
		n, err := container.Copy(w.w, io.NewSectionReader(source, int64(s.at), int64(s.end-s.at)), container.Index, versionInParts)
		if w.written += n; err != nil {
			return old.named(err)
		}
	}
	return nil
}

func (w *Writer) beginPart() error {
	if w.parts++; w.parts == 1 {
		if err := w.container(versionInParts); err != nil {
			return err
		}
	}
	return w.pad()
}

func (w *Writer) pad() error {
	zeros := make([]byte, padding(w.written))
	n, err := w.w.Write(zeros)
	if w.written += int64(n); err == nil && n < len(zeros) {
		return io.ErrShortWrite
	}
	return err
}

func (w *Writer) container(version uint32, sections ...[]byte) error {
	n, err := container.Write(w.w, container.Index, version, sections...)
	w.written += n
	return err
}
