package indexfile

import (
	"encoding/binary"
	"math"
	"sort"

	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/internal/prefetch"
	"github.com/strand/strand/suffix/internal/lookup"
)

// A part is a suffix array of some documents, as a [lookup.Store]. Its first and
// last may be only pieces of the index's documents. It checks each block as it
// first reads it, and trusts no number.
type part struct {
	text, array, table, names, lines container.Section
	origins, originNames             container.Section // empty in version 1
	width                            int               // of an entry of array

	start   Start // of its first piece
	first   int   // the number in the index of its first document
	goesOn  bool  // the next part continues its last document
	at, end int   // where it lies in the file
}

// newPart checks the sizes of the sections, and reads only the start.
func newPart(c *container.File) *part {
	s, sections := &part{width: 8}, c.Sections
	switch {
	case c.Version == versionInParts && len(sections) == partSections && sections[0].Len() == startColumns*numberSize:
		offset := number(sections[0], 0, numberSize, maxOffset)
		s.start = Start{offset: int64(offset), cursor: cursor{
			line:   int64(number(sections[0], 1, numberSize, offset)),
			column: int64(number(sections[0], 2, numberSize, offset)),
		}}
		s.origins, s.originNames, sections = sections[6], sections[7], sections[1:6]
	case c.Version != versionWhole || len(sections) != wholeSections:
		damaged("it does not have the sections of an index")
	}
	s.text, s.array, s.table, s.names, s.lines = sections[0], sections[1], sections[2], sections[3], sections[4]
	n := int64(s.Len())
	if n <= math.MaxInt32 && int64(s.array.Len()) == 4*n {
		s.width = 4
	}
	marks := n/lineStep + 1
	if s.Documents() == 0 {
		marks = 0
	}
	if int64(s.array.Len()) != int64(s.width)*n || int64(s.lines.Len()) != marks*lineColumns*numberSize ||
		s.table.Len()%(documentColumns*numberSize) != 0 || s.origins.Len()%(originColumns*numberSize) != 0 ||
		s.Documents() == 0 && n > 0 {
		damaged("the sizes of its sections disagree")
	}
	return s
}

func slice(s container.Section, start, end int) []byte {
	if start < 0 || start > end || end > s.Len() {
		damaged("an offset is out of range")
	}
	if start == end {
		return nil // the sections that version 1 lacks belong to no file
	}
	return must(s.Slice(start, end))
}

// number returns the ith number of a section, which must be at most limit.
func number(s container.Section, i, width, limit int) int {
	var n uint64
	if b := slice(s, i*width, (i+1)*width); width == 4 {
		n = uint64(binary.LittleEndian.Uint32(b))
	} else {
		n = binary.LittleEndian.Uint64(b)
	}
	if n > uint64(limit) {
		damaged("a number is out of range")
	}
	return int(n)
}

func (s *part) Documents() int { return s.table.Len() / (documentColumns * numberSize) }
func (s *part) Len() int       { return s.text.Len() }

func (s *part) Suffix(rank int) int {
	if rank == 0 {
		return s.Len()
	}
	if p, ok := s.known(rank); ok {
		return p
	}
	return number(s.array, rank-1, s.width, s.Len()-1)
}

// known is Suffix, for a rank above 0 with a sound entry in a block that has been read before.
func (s *part) known(rank int) (p int, ok bool) {
	at := (rank - 1) * s.width
	if !s.array.Checked(at) {
		return 0, false
	}
	entry := s.array.Unchecked()[at:]
	n := uint64(binary.LittleEndian.Uint32(entry))
	if s.width == 8 {
		n = binary.LittleEndian.Uint64(entry)
	}
	return int(n), n < uint64(s.Len())
}

// Prefetch keeps to blocks that have been read before: another could cost a read from the disk.
func (s *part) Prefetch(below, above int) {
	var starts [lookup.ProbeRanks]int64
	for i, rank := range lookup.NextProbes(below, above) {
		starts[i] = -1
		if p, ok := s.known(rank); ok && s.text.Checked(p) {
			starts[i] = int64(p)
		}
	}
	prefetch.Elements(s.text.Unchecked(), starts[:])
}

// From returns little, since most comparisons end soon and a further block would
// have to be read and checked.
func (s *part) From(p int) []byte {
	end := min(p+64, s.Len())
	if p < end && s.text.Checked(p) && s.text.Checked(end-1) {
		return s.text.Unchecked()[p:end]
	}
	return slice(s.text, p, end)
}

func (s *part) cell(document, column, limit int) int {
	return number(s.table, document*documentColumns+column, numberSize, limit)
}

// extent returns where a document starts and ends in the text.
func (s *part) extent(document int) (start, end int) {
	end = s.cell(document, textEndColumn, s.Len())
	if document > 0 {
		start = s.cell(document-1, textEndColumn, s.Len()) + 1
	}
	if start > end {
		damaged("its documents overlap")
	}
	return start, end
}

func (s *part) name(document int) string {
	start := 0
	if document > 0 {
		start = s.cell(document-1, nameEndColumn, s.names.Len())
	}
	return string(slice(s.names, start, s.cell(document, nameEndColumn, s.names.Len())))
}

func (s *part) Position(p int) (at lookup.Position, room int) {
	d := sort.Search(s.Documents()-1, func(d int) bool { return s.cell(d, textEndColumn, s.Len()) >= p })
	start, end := s.extent(d)
	if p < start || p > end {
		damaged("a suffix is in no document")
	}
	return lookup.Position{Document: d, Offset: p - start}, end - p
}

// cursor returns the line and the column of p, in the document that begins at start.
func (s *part) cursor(start, p int) (c cursor) {
	if mark := p / lineStep; mark*lineStep > start {
		start = mark * lineStep
		c.line = int64(number(s.lines, mark*lineColumns, numberSize, start))
		c.column = int64(number(s.lines, mark*lineColumns+1, numberSize, start))
	}
	c.advance(slice(s.text, start, p))
	return c
}

func (s *part) isUTF8(document int) bool {
	return s.cell(document, flagsColumn, math.MaxInt32)&flagUTF8 != 0
}

func (s *part) origin(document int) string {
	cell := func(row, column int) int { return number(s.origins, row*originColumns+column, numberSize, math.MaxInt) }
	row := sort.Search(s.origins.Len()/(originColumns*numberSize), func(row int) bool { return cell(row, originFirstColumn) > document }) - 1
	if row < 0 {
		return ""
	}
	start := 0
	if row > 0 {
		start = cell(row-1, originEndColumn)
	}
	return string(slice(s.originNames, start, cell(row, originEndColumn)))
}

// base returns the offset of a piece in its document.
func (s *part) base(piece int) int {
	if piece == 0 {
		return int(s.start.offset)
	}
	return 0
}

// isCut reports whether a piece's document goes on in the next part.
func (s *part) isCut(piece int) bool { return s.goesOn && piece == s.Documents()-1 }

// inIndex turns a position in a piece into one in the index.
func (s *part) inIndex(at lookup.Position) lookup.Position {
	return lookup.Position{Document: s.first + at.Document, Offset: s.base(at.Document) + at.Offset}
}
