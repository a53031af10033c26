package suffix

import (
	"iter"
	"os"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/suffix/internal/indexfile"
	"github.com/strand/strand/suffix/internal/lookup"
)

// A File is a saved [Index], searched where it lies. A query reads only the few
// blocks that it needs and checks each against its checksum, so damage gives an
// error, never a wrong answer. So does a file that is cut short while it is open.
// Replacing the file by a rename, as [Index.WriteFile] does, disturbs nothing.
//
// An index that was built from readers, or added to, may be in several parts, p
// in the costs below. A search then takes p times as long as in an Index.
//
// It is safe for any number of goroutines. Its errors are of type [*io/fs.PathError].
type File struct{ file *indexfile.File }

// Open opens a saved index. It maps the file into memory, in O(p) time. What
// cannot be mapped, such as a pipe, it reads whole.
func Open(path string) (*File, error) {
	source, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer source.Close() //nolint:errcheck // it is only read
	file, err := indexfile.Open(source)
	if err != nil {
		return nil, err
	}
	return &File{file: file}, nil
}

// Close releases the file, once the queries under way have returned. Later ones
// fail with [io/fs.ErrClosed].
func (f *File) Close() error { return f.file.Close() }

// Load returns the whole index in memory, as [Read] does, for the questions that
// need all of it. It takes O(n) time, and the result outlives f.
func (f *File) Load() (*Index, error) { return loaded(f.file.Load()) }

// Count is [Index.Count].
func (f *File) Count(pattern []byte) (int, error) { return f.file.Count(pattern) }

// CountString is [File.Count] for a string.
func (f *File) CountString(pattern string) (int, error) { return f.Count(view.Bytes(pattern)) }

// Locate is [Index.Locate], but keeps that order only within each part. An error
// is the last thing that it yields.
func (f *File) Locate(pattern []byte) iter.Seq2[Position, error] {
	return positions(f.file.Locate(pattern, false))
}

// LocateString is [File.Locate] for a string.
func (f *File) LocateString(pattern string) iter.Seq2[Position, error] {
	return f.Locate(view.Bytes(pattern))
}

// LocateInOrder is [File.Locate], ordered by document and then by offset.
//
// It sorts the occurrences of one part at a time, in O(log n) time for each. That
// takes at most a bit of memory for each byte of the part, beside O(p) words.
func (f *File) LocateInOrder(pattern []byte) iter.Seq2[Position, error] {
	return positions(f.file.Locate(pattern, true))
}

// LocateInOrderString is [File.LocateInOrder] for a string.
func (f *File) LocateInOrderString(pattern string) iter.Seq2[Position, error] {
	return f.LocateInOrder(view.Bytes(pattern))
}

func positions(all iter.Seq2[lookup.Position, error]) iter.Seq2[Position, error] {
	return func(yield func(Position, error) bool) {
		all(func(at lookup.Position, err error) bool { return yield(Position(at), err) })
	}
}

// LongestPrefix is [Index.LongestPrefix].
func (f *File) LongestPrefix(query []byte) (Span, error) {
	span, err := f.file.LongestPrefix(query)
	return Span(span), err
}

// LongestPrefixString is [File.LongestPrefix] for a string.
func (f *File) LongestPrefixString(query string) (Span, error) {
	return f.LongestPrefix(view.Bytes(query))
}

// Len returns the number of documents, in O(1) time.
func (f *File) Len() int { return f.file.Len() }

// A DocumentInfo describes a document of a [File].
type DocumentInfo struct {
	Name string
	Len  int  // of its text
	UTF8 bool // its text is valid UTF-8
}

// Stat describes document i, in time linear in its name and in p. It panics if i
// is out of range.
func (f *File) Stat(i int) (DocumentInfo, error) {
	f.checkDocument(i)
	info, err := f.file.Stat(i)
	return DocumentInfo(info), err
}

// Origin returns the [Source.Origin] of document i, or "" if it has none. An
// [Index] keeps no origins. It takes O(log p + log d) time beside the copy, and
// panics if i is out of range.
func (f *File) Origin(i int) (string, error) {
	f.checkDocument(i)
	return f.file.Origin(i)
}

// Text returns a copy of some of a document, in time linear in that and in log p.
// It panics if the document is out of range; the span is cut to fit it.
func (f *File) Text(span Span) ([]byte, error) {
	f.checkDocument(span.Document)
	return f.file.Text(lookup.Span(span))
}

// Line returns the line and the column of a position, both from 1. Lines end in
// a line feed, and columns count bytes. It takes O(log p) time, and panics if the
// document is out of range; the offset is cut to fit it.
func (f *File) Line(at Position) (line, column int, err error) {
	f.checkDocument(at.Document)
	return f.file.Line(lookup.Position(at))
}

func (f *File) checkDocument(i int) {
	if i < 0 || i >= f.Len() {
		panic(outOfRange)
	}
}
