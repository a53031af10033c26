package input

import (
	"bytes"
	"io"
	"os"
)

// A seekable is a source whose bytes can be read again.
type seekable interface {
	io.ReaderAt
	io.Seeker
}

// seekable returns the source of the text if that is a plain file, or else nil.
func (r *Reader) seekable() seekable {
	source := r.text
	if r.stored != nil {
		source = r.stored.src
	}
	if !r.Plain() || r.info != nil && !r.info.Mode().IsRegular() {
		return nil
	}
	switch source := source.(type) {
	case *os.File:
		return source
	case *io.SectionReader:
		return source
	}
	return nil
}

// restOfLine looks ahead for the end of the line that is being read, and returns
// how far that is, or some distance beyond most. It reports false if it cannot.
func (r *Reader) restOfLine(most int) (distance int64, known bool) {
	source := r.seekable()
	if source == nil || r.stored != nil && len(r.stored.head) > 0 {
		return 0, false
	}
	offset, err := source.Seek(0, io.SeekCurrent)
	if err != nil {
		return 0, false
	}
	for buf := make([]byte, BlockSize); err == nil && distance <= int64(most); {
		var n int
		n, err = source.ReadAt(buf, offset+distance) // reading on will meet the error again
		if end := bytes.IndexByte(buf[:n], r.opts.LineEnd()); end >= 0 {
			return distance + int64(end), true
		}
		distance += int64(n)
	}
	return distance, true
}
