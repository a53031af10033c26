package suffix

// An index file is a container (see docs/formats.md) with five sections:
//
//	text       the joined documents
//	array      their suffix array, in entries of 4 or 8 bytes
//	documents  for each: where it ends in text, where its name ends in names, flags
//	names      end to end
//	lines      for each 1,024th place in text: the line feeds in its document before
//	           it, and the bytes since the last of them
//
// Numbers are little-endian, and take 8 bytes outside the array.

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/internal/atomicfile"
	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/view"
)

// Every error about the contents of an index file wraps one of these.
var (
	ErrTruncated = container.ErrTruncated // it ends too soon
	ErrAltered   = container.ErrAltered   // it is not as it was written
	ErrForeign   = container.ErrForeign   // it is no index
	ErrNewer     = container.ErrNewer     // a later release wrote it
)

const (
	version     = 1
	numberSize  = 8
	lineStep    = 1024
	lineColumns = 2
	flagUTF8    = 1
)

// The columns of the documents section.
const (
	textEndColumn = iota
	nameEndColumn
	flagsColumn
	documentColumns
)

// WriteTo writes the index, documents included, for [Open] or [Read]. The bytes
// are the same on every CPU: about 5n of them, or 9n from 2 GiB on.
//
// It takes O(n) time.
func (x *Index) WriteTo(w io.Writer) (int64, error) {
	var documents, names, lines []byte
	for d, end := range x.ends {
		start, flags := x.start(d), 0
		if utf8.Valid(x.text[start:end]) {
			flags = flagUTF8
		}
		names = append(names, x.names[d]...)
		documents = appendNumbers(documents, end, len(names), flags)

		var c cursor
		for mark := len(lines) / (lineColumns * numberSize) * lineStep; mark <= end; mark += lineStep {
			c.advance(x.text[start:mark])
			start, lines = mark, appendNumbers(lines, c.line, c.column)
		}
	}
	return container.Write(w, container.Index, version, x.text, x.arrays.encode(), documents, names, lines)
}

// WriteFile saves the index as [Index.WriteTo] does, and atomically: whenever the
// process stops, the file at path is wholly old or wholly new.
//
// It takes O(n) time.
func (x *Index) WriteFile(path string) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := x.WriteTo(w)
		return err
	})
}

func appendNumbers(b []byte, numbers ...int) []byte {
	for _, n := range numbers {
		b = binary.LittleEndian.AppendUint64(b, uint64(n))
	}
	return b
}

// A cursor is a line and a column, both from 0.
type cursor struct{ line, column int }

func (c *cursor) advance(text []byte) {
	if last := bytes.LastIndexByte(text, '\n'); last >= 0 {
		c.line, c.column = c.line+bytes.Count(text, []byte("\n")), -last-1
	}
	c.column += len(text)
}

var littleEndian = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

func (s *sorted[I]) encode() []byte {
	b := view.Memory(s.sa)
	if !littleEndian {
		b = slices.Clone(b)
		swapBytes(b, view.Width[I]())
	}
	return b
}

func swapBytes(b []byte, width int) {
	for entry := range slices.Chunk(b, width) {
		slices.Reverse(entry)
	}
}

// Read reads an index that [Index.WriteTo] wrote, up to the end of r, and checks
// all of it. To ask a few questions of a large file, [Open] is far quicker.
//
// It takes O(n) time, and for a moment twice the memory that the index holds.
func Read(r io.Reader) (x *Index, err error) {
	c, err := container.Read(r, container.Index, version)
	if err != nil {
		return nil, err
	}
	s, err := newSections(c)
	if err != nil {
		return nil, err
	}
	defer catchDamage(&err)
	return s.load(), nil
}

// load copies the sections, and proves that the copy is an index.
func (s *sections) load() *Index {
	x := &Index{joined: joined{hugepage.Make[byte](s.length()), make([]int, s.documents())}}
	copy(x.text, slice(s.text, 0, s.length()))
	for d := range x.ends {
		_, x.ends[d] = s.extent(d)
		x.names = append(x.names, s.name(d))
		if x.ends[d] < len(x.text) && x.text[x.ends[d]] != 0 {
			damaged("a separator is missing")
		}
	}
	if len(x.ends) > 0 && x.ends[len(x.ends)-1] != len(x.text) {
		damaged("text follows the last document")
	}
	if s.width == 4 {
		x.arrays = loadArray[int32](x.joined, slice(s.array, 0, s.array.Len()))
	} else {
		x.arrays = loadArray[int64](x.joined, slice(s.array, 0, s.array.Len()))
	}
	return x
}

func loadArray[I offset](j joined, encoded []byte) arrays {
	sa := hugepage.Make[I](len(j.text))
	if copy(view.Memory(sa), encoded); !littleEndian {
		swapBytes(view.Memory(sa), view.Width[I]())
	}
	if symbols := j.widened(); symbols == nil && !isSuffixArray(j.text, sa) || symbols != nil && !isSuffixArray(symbols, sa) {
		damaged("its suffixes are out of order")
	}
	return newSorted(j, sa)
}

// isSuffixArray repeats the induction: going through the suffixes in order, the
// one that starts just before each must be the next in its bucket. Since the
// empty suffix starts the chain, that also proves that none is missing.
func isSuffixArray[S byte | uint16, I offset](text []S, sa []I) bool {
	var next [257]int
	for _, c := range text {
		next[c]++
	}
	left := next
	countsToStarts(next[:])
	follows := func(p I) bool {
		c := text[p-1]
		next[c]++
		left[c]--
		return left[c] >= 0 && sa[next[c]-1] == p-1
	}
	if len(sa) > 0 && !follows(I(len(sa))) {
		return false
	}
	for _, p := range sa {
		if p < 0 || p >= I(len(sa)) || p > 0 && !follows(p) {
			return false
		}
	}
	return true
}

// newSections checks the sizes of the sections, and reads none of them.
func newSections(c *container.File) (*sections, error) {
	if len(c.Sections) != 5 {
		return nil, container.Altered("it does not have the sections of an index")
	}
	s := &sections{text: c.Sections[0], array: c.Sections[1], table: c.Sections[2], names: c.Sections[3], lines: c.Sections[4], width: 8}
	n := int64(s.length())
	if n <= math.MaxInt32 && int64(s.array.Len()) == 4*n {
		s.width = 4
	}
	marks := n/lineStep + 1
	if s.documents() == 0 {
		marks = 0
	}
	if int64(s.array.Len()) != int64(s.width)*n || int64(s.lines.Len()) != marks*lineColumns*numberSize ||
		s.table.Len()%(documentColumns*numberSize) != 0 || s.documents() == 0 && n > 0 {
		return nil, container.Altered("the sizes of its sections disagree")
	}
	return s, nil
}
