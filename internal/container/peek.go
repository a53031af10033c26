package container

import (
	"bytes"
	"encoding/binary"
	"io"
)

// Peek returns the kind that the file in r claims to be, or 0, and a reader of
// the whole file. It checks nothing: that is for the reader of the kind.
func Peek(r io.Reader) (Kind, io.Reader, error) {
	const size = len(magic) + 4
	head, err := io.ReadAll(io.LimitReader(r, int64(size)))
	if err != nil || len(head) < size {
		return 0, bytes.NewReader(head), err
	}
	return Kind(binary.LittleEndian.Uint32(head[len(magic):])), io.MultiReader(bytes.NewReader(head), r), nil
}
