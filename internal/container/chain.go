package container

// For a file that is several containers, one after another.

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

// Measure checks the header at the start of data, and returns the version and the
// size of its container. The first [BlockSize] bytes always hold the header.
func Measure(data []byte, kind Kind, newest uint32) (version uint32, size int64, err error) {
	h, err := parseHeader(data, kind, newest)
	return h.version, h.fileSize(), err
}

// Copy copies the container at the start of r to w, and returns the number of bytes
// written. It holds only the checksums in memory, and fails if one is wrong.
func Copy(w io.Writer, r io.Reader, kind Kind, newest uint32) (int64, error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(headerSize(maxSections))
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	h, err := parseHeader(head, kind, newest)
	if err != nil {
		return 0, err
	}
	out, chunk := summingWriter{w: w}, make([]byte, min(h.bodySize, writeChunk))
	for out.written < h.bodySize && out.err == nil {
		chunk = chunk[:min(int64(len(chunk)), h.bodySize-out.written)]
		if err := readFull(buffered, chunk); err != nil {
			return out.written, err
		}
		out.writeSummed(chunk)
	}
	if out.finish(); out.err != nil {
		return out.written, out.err
	}
	table := make([]byte, len(out.table))
	if err = readFull(buffered, table); err == nil && !bytes.Equal(table, out.table) {
		err = Altered("a block fails its checksum")
	}
	return out.written, err
}

func readFull(r io.Reader, b []byte) error {
	_, err := io.ReadFull(r, b)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%w: it ends before its header says", ErrTruncated)
	}
	return err
}
