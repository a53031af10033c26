// Package indexfile writes saved indexes, and searches them where they lie.
// docs/formats.md specifies the format.
//
// Version 1 is one container with five sections:
//
//	text       the joined documents
//	array      their suffix array, in entries of 4 or 8 bytes
//	documents  for each: where it ends in text, where its name ends in names, flags
//	names      end to end
//	lines      for each 1,024th place in text: the line feeds in its document before
//	           it, and the bytes since the last of them
//
// Version 2 is a chain of containers, each at a multiple of 4,096 bytes: a head, the
// parts, and an end that counts them. A part is sorted by itself, and says nothing
// of its place in the file, so parts are written as a stream and copied as they are.
// It is a whole file of version 1, or else has three more sections:
//
//	start         (first) the offset, line and column in its document at which its text starts
//	origins       for each run of documents with one origin: the first, and where that ends in origin names
//	origin names  end to end
//
// A document may be cut into pieces in successive parts. A query asks each part,
// and scans the text around each cut: see cuts.go.
//
// Numbers are little-endian, and take 8 bytes outside the array.
package indexfile

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"

	"github.com/strand/strand/internal/container"
)

const (
	versionWhole   = 1
	versionInParts = 2

	wholeSections = 5
	partSections  = 8

	numberSize   = 8
	lineStep     = 1024
	lineColumns  = 2
	startColumns = 3
	flagUTF8     = 1

	// maxOffset keeps the sum of an offset and a length from overflowing.
	maxOffset = math.MaxInt / 2
)

// The columns of the documents section.
const (
	textEndColumn = iota
	nameEndColumn
	flagsColumn
	documentColumns
)

// The columns of the origins section.
const (
	originFirstColumn = iota
	originEndColumn
	originColumns
)

// padding returns the number of zero bytes that come before a container at offset.
// They make each of its blocks one page of the file.
func padding(offset int64) int { return int(-offset & (container.BlockSize - 1)) }

// A cursor is a line and a column, both from 0.
type cursor struct{ line, column int64 }

func (c *cursor) advance(text []byte) {
	if lines := bytes.Count(text, []byte("\n")); lines > 0 {
		c.line, c.column = c.line+int64(lines), int64(-bytes.LastIndexByte(text, '\n')-1)
	}
	c.column += int64(len(text))
}

// A Start is the place in a document at which a piece of it begins. The zero Start
// is the beginning.
type Start struct {
	offset int64
	cursor
}

// After returns the Start of what follows piece, which begins at s.
func (s Start) After(piece []byte) Start {
	s.offset += int64(len(piece))
	s.advance(piece)
	return s
}

var littleEndian = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

func swapBytes(b []byte, width int) {
	for entry := range slices.Chunk(b, width) {
		slices.Reverse(entry)
	}
}
