package suffix

import (
	"bytes"
	"io/fs"
	"iter"
	"os"
	"runtime/debug"
	"sync"

	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/internal/mmap"
	"github.com/strand/strand/internal/view"
)

// A File is a saved [Index], searched where it lies. A query reads only the few
// blocks that it needs and checks each against its checksum, so damage gives an
// error, never a wrong answer. So does a file that is cut short while it is open.
// Replacing the file by a rename, as [Index.WriteFile] does, disturbs nothing.
//
// It is safe for any number of goroutines. Its errors are of type [*fs.PathError].
type File struct {
	path     string
	sections *sections

	mu     sync.RWMutex // held for writing only to close
	closed bool
	mapped []byte // nil if the file was read instead
	tail   []byte // a copy of the last bytes of mapped
}

// Open opens a saved index. It maps the file into memory, in O(1) time. What
// cannot be mapped, such as a pipe, it reads whole.
func Open(path string) (*File, error) {
	source, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer source.Close() //nolint:errcheck // it is only read
	f := &File{path: path, mapped: mmap.Map(source)}
	if err := f.named(f.open(source)); err != nil {
		_ = f.Close() // the first error says more
		return nil, err
	}
	return f, nil
}

func (f *File) open(source *os.File) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer catchDamage(&err)
	var c *container.File
	if f.mapped != nil {
		f.tail = bytes.Clone(f.mapped[max(len(f.mapped)-16, 0):])
		c, err = container.Open(f.mapped, container.Index, version)
	} else {
		c, err = container.Read(source, container.Index, version)
	}
	if err == nil {
		f.sections, err = newSections(c)
	}
	return err
}

func (f *File) named(err error) error {
	if _, named := err.(*fs.PathError); err == nil || named { //nolint:errorlint // only the outermost counts
		return err
	}
	return &fs.PathError{Op: "read", Path: f.path, Err: err}
}

// Close releases the file, once the queries under way have returned. Later ones
// fail with [fs.ErrClosed].
func (f *File) Close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.closed {
		return f.named(fs.ErrClosed)
	}
	if f.closed = true; f.mapped == nil {
		return nil
	}
	return f.named(mmap.Unmap(f.mapped))
}

// ask returns the answer of a query, which must keep no part of the sections.
func ask[T any](f *File, query func(*sections) T) (answer T, err error) {
	defer func() { err = f.named(err) }()
	f.mu.RLock()
	defer f.mu.RUnlock()
	if f.closed {
		return answer, fs.ErrClosed
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer catchDamage(&err)
	result := query(f.sections)
	// Blocks are checked only once, and a file cut in the middle of a page reads
	// as zeros there. Its end shows that, and also a new file copied over it.
	if !bytes.HasSuffix(f.mapped, f.tail) {
		damaged("it changed while it was open")
	}
	return result, nil
}

// Load returns the whole index in memory, as [Read] does, for the questions that
// need all of it. It takes O(n) time, and the result outlives f.
func (f *File) Load() (*Index, error) { return ask(f, (*sections).load) }

// Count is [Index.Count].
func (f *File) Count(pattern []byte) (int, error) {
	ranks, err := f.ranks(pattern)
	return ranks[1] - ranks[0], err
}

// CountString is [File.Count] for a string.
func (f *File) CountString(pattern string) (int, error) { return f.Count(view.Bytes(pattern)) }

func (f *File) ranks(pattern []byte) ([2]int, error) {
	return ask(f, func(s *sections) [2]int {
		lo, hi := ranksOf(s, pattern)
		return [2]int{lo, hi}
	})
}

// Locate is [Index.Locate]. An error is the last thing that it yields.
func (f *File) Locate(pattern []byte) iter.Seq2[Position, error] {
	ranks, searchErr := f.ranks(pattern)
	return func(yield func(Position, error) bool) {
		// The caller's code runs between batches, outside the lock and the recovery.
		var room [64]Position
		err := searchErr
		for lo := ranks[0]; lo < ranks[1] && err == nil; lo += len(room) {
			var batch []Position
			batch, err = ask(f, func(s *sections) []Position {
				part := room[:min(len(room), ranks[1]-lo)]
				for i := range part {
					part[i], _ = s.position(s.suffix(lo + i))
				}
				return part
			})
			for _, at := range batch {
				if !yield(at, nil) {
					return
				}
			}
		}
		if err != nil {
			yield(Position{}, err)
		}
	}
}

// LocateString is [File.Locate] for a string.
func (f *File) LocateString(pattern string) iter.Seq2[Position, error] {
	return f.Locate(view.Bytes(pattern))
}

// LongestPrefix is [Index.LongestPrefix].
func (f *File) LongestPrefix(query []byte) (Span, error) {
	return ask(f, func(s *sections) Span { return longestPrefix(s, query) })
}

// LongestPrefixString is [File.LongestPrefix] for a string.
func (f *File) LongestPrefixString(query string) (Span, error) {
	return f.LongestPrefix(view.Bytes(query))
}

// Len returns the number of documents, in O(1) time.
func (f *File) Len() int { return f.sections.documents() }

// A DocumentInfo describes a document of a [File].
type DocumentInfo struct {
	Name string
	Len  int  // of its text
	UTF8 bool // its text is valid UTF-8
}

// Stat describes document i, in time linear in its name. It panics if i is out of range.
func (f *File) Stat(i int) (DocumentInfo, error) {
	f.checkDocument(i)
	return ask(f, func(s *sections) DocumentInfo { return s.info(i) })
}

// Text returns a copy of part of a document, in time linear in that part. It
// panics if the document is out of range; the span is cut to fit it.
func (f *File) Text(span Span) ([]byte, error) {
	f.checkDocument(span.Document)
	return ask(f, func(s *sections) []byte {
		start, end := s.extent(span.Document)
		to := min(max(span.End, 0), end-start)
		return bytes.Clone(slice(s.text, start+min(max(span.Start, 0), to), start+to))
	})
}

// Line returns the line and the column of a position, both from 1. Lines end in
// a line feed, and columns count bytes. It takes O(1) time, and panics if the
// document is out of range; the offset is cut to fit it.
func (f *File) Line(at Position) (line, column int, err error) {
	f.checkDocument(at.Document)
	c, err := ask(f, func(s *sections) cursor {
		start, end := s.extent(at.Document)
		return s.cursor(start, start+min(max(at.Offset, 0), end-start))
	})
	if err != nil {
		return 0, 0, err
	}
	return c.line + 1, c.column + 1, nil
}

func (f *File) checkDocument(i int) {
	if i < 0 || i >= f.Len() {
		panic(outOfRange)
	}
}
