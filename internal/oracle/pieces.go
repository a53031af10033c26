package oracle

import (
	"io"
	"strings"
)

// InPieces returns a reader that gives text at most size bytes at a time.
func InPieces(text string, size int) io.Reader { return pieces{strings.NewReader(text), size} }

type pieces struct {
	r    io.Reader
	size int
}

func (p pieces) Read(buf []byte) (int, error) { return p.r.Read(buf[:min(len(buf), p.size)]) }
