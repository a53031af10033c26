package indexfile

// A document's pieces lie in successive parts. All but its first piece are the
// first of their part.

import (
	"iter"
	"slices"
	"sort"

	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/suffix/internal/lookup"
)

// A piece is the bytes of a document that one part holds.
type piece struct {
	*part
	number   int // among the part's documents
	from, to int // in the part's text
	offset   int // in the document
}

func (s *part) piece(number int) piece {
	from, to := s.extent(number)
	return piece{part: s, number: number, from: from, to: to, offset: s.base(number)}
}

// limit returns the offset in the document at which p ends.
func (p piece) limit() int { return p.offset + p.to - p.from }

// piecesFrom yields a piece of part i, and then the rest of its document.
func (f *File) piecesFrom(i, number int) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		for p := f.parts[i].piece(number); yield(p) && p.isCut(p.number); {
			i++
			next := f.parts[i].piece(0)
			if next.offset != p.limit() {
				damaged("its parts do not join")
			}
			p = next
		}
	}
}

// partOf returns the part that holds an offset of a document, or else the
// document's last, and the number of its piece there.
func (f *File) partOf(document, offset int) (i, number int) {
	i = sort.Search(len(f.parts), func(i int) bool {
		s := f.parts[i]
		return s.first > document || s.first == document && s.base(0) > offset
	}) - 1
	return i, document - f.parts[i].first
}

// Info describes a document.
type Info struct {
	Name string
	Len  int
	UTF8 bool
}

// Stat describes a document.
func (f *File) Stat(document int) (Info, error) {
	return ask(f, func() Info {
		i, number := f.partOf(document, 0)
		info := Info{Name: f.parts[i].name(number), UTF8: true}
		for p := range f.piecesFrom(i, number) {
			// No cut parts the bytes of a character.
			info.Len, info.UTF8 = p.limit(), info.UTF8 && p.isUTF8(p.number)
		}
		return info
	})
}

// Origin returns what a document was taken from, if that was given.
func (f *File) Origin(document int) (string, error) {
	return ask(f, func() string {
		i, number := f.partOf(document, 0)
		return f.parts[i].origin(number)
	})
}

// Text returns a copy of as much of a span as its document has.
func (f *File) Text(span lookup.Span) ([]byte, error) {
	return ask(f, func() []byte {
		start, end := max(span.Start, 0), max(span.End, 0)
		stretches := make([][]byte, 0, 2)
		for p := range f.piecesFrom(f.partOf(span.Document, start)) {
			from, to := max(start, p.offset), min(end, p.limit())
			if from < to {
				f.expect((to - from) / container.BlockSize)
				stretches = append(stretches, slice(p.text, p.from+(from-p.offset), p.from+(to-p.offset)))
			}
			if to == end {
				break
			}
		}
		if len(stretches) == 0 {
			return []byte{}
		}
		return slices.Concat(stretches...)
	})
}

// Line returns the line and the column of a position, both from 1.
func (f *File) Line(at lookup.Position) (line, column int, err error) {
	c, err := ask(f, func() cursor {
		offset := max(at.Offset, 0)
		i, number := f.partOf(at.Document, offset)
		p := f.parts[i].piece(number)
		c := p.cursor(p.from, p.from+(min(offset, p.limit())-p.offset))
		if number == 0 {
			if c.line == 0 {
				c.column += p.start.column
			}
			c.line += p.start.line
		}
		return c
	})
	if err != nil {
		return 0, 0, err
	}
	return int(c.line) + 1, int(c.column) + 1, nil
}
