// Package container reads and writes the one file format that holds Strand's
// saved matchers and indexes. docs/formats.md specifies it.
//
// A file is a header, some sections of bytes, and a table with a checksum for
// each block of everything before it. Opening checks the header alone; a block
// is checked when it is first asked for, so a mapped file of any size opens at
// once and still never yields a damaged byte.
//
// Checksums find accidents, not forgeries: the reader of a section must still
// check that what it holds makes sense, and report [ErrAltered] if not.
package container

import (
	"errors"
	"fmt"
	"hash/crc32"
)

// A Kind says what a file holds. Each kind numbers its own versions, from 1.
type Kind uint32

// The kinds.
const (
	Matcher  Kind = 1
	Index    Kind = 2
	Keywords Kind = 3
	RegexSet Kind = 4
)

func (k Kind) String() string {
	switch k {
	case Matcher:
		return "matcher"
	case Index:
		return "index"
	case Keywords:
		return "keyword matcher"
	case RegexSet:
		return "set of regular expressions"
	}
	return fmt.Sprintf("file of kind %d", uint32(k))
}

// Every error about the contents of a file wraps one of these.
var (
	ErrTruncated = errors.New("truncated file")
	ErrAltered   = errors.New("altered or damaged file")
	ErrForeign   = errors.New("foreign file")
	ErrNewer     = errors.New("file of a newer version")
)

// Altered returns an error that wraps [ErrAltered] and gives the evidence.
func Altered(evidence string) error { return fmt.Errorf("%w: %s", ErrAltered, evidence) }

// BlockSize is the number of bytes under one checksum: a page, so that checking
// a byte of a mapped file reads no more of the disk than the byte itself does.
const BlockSize = 4096

const (
	magic        = "\x89Strand\n" // the high bit and the newline expose transfers in text mode
	preambleSize = 24             // magic, kind, version, section count, checksum
	sumSize      = 4
	lengthSize   = 8
	alignment    = 8
	maxSections  = 255
	maxLength    = 1 << 54 // of a section, so that no sum of lengths overflows
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func checksum(b []byte) uint32 { return crc32.Checksum(b, castagnoli) }

// headerSize returns the size of the preamble, the lengths and their checksum.
func headerSize(sections int) int { return preambleSize + sections*lengthSize + sumSize }

// padding returns the number of zero bytes that come before a section at offset.
func padding(offset int64) int64 { return -offset & (alignment - 1) }

func blockCount(bodySize int64) int64 { return (bodySize + BlockSize - 1) / BlockSize }
