package indexfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/internal/mmap"
)

// A File is an open index. Its methods are those of suffix.File, but trust that a
// document's number is in range.
type File struct {
	path       string
	parts      []*part           // at least one
	containers []*container.File // all of them, the head and the end too
	gaps       [][]byte          // the padding between them

	mu     sync.RWMutex // held for writing only to close
	closed bool
	mapped []byte    // nil if the file was read instead
	seals  [2][]byte // what ends the last part and the file
	copies [2][]byte // of the seals

	queriesLeft atomic.Int64 // before the file is read ahead
}

// A search reads scattered pages, and from a disk it is several times as quick if
// the system does not read ahead. But many searches, or a long list of positions,
// will want the neighbouring pages too.
const fewQueries = 200

// expect notes that the work of so many queries is coming.
func (f *File) expect(queries int) {
	if f.queriesLeft.Load() > 0 && f.queriesLeft.Add(-int64(queries)) <= 0 {
		mmap.ReadAhead(f.mapped, true)
	}
}

// Open maps source, which may then be closed. What cannot be mapped it reads whole.
func Open(source *os.File) (*File, error) {
	f := &File{path: source.Name(), mapped: mmap.Map(source)}
	if err := f.named(f.open(source)); err != nil {
		_ = f.Close() // the first error says more
		return nil, err
	}
	return f, nil
}

// open finds the parts in the mapping, or if there is none in all that r holds.
func (f *File) open(r io.Reader) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer catchDamage(&err)
	if f.mapped == nil {
		f.parse(must(readAll(r)))
		f.verify()
		return nil
	}
	mmap.ReadAhead(f.mapped, false)
	f.queriesLeft.Store(fewQueries)
	f.parse(f.mapped)
	for i, end := range [...]int{f.parts[len(f.parts)-1].end, len(f.mapped)} {
		f.seals[i] = f.mapped[end-16 : end]
		f.copies[i] = bytes.Clone(f.seals[i])
	}
	return nil
}

// readAll reads an index to its end, but no more of a foreign file than its start.
func readAll(r io.Reader) ([]byte, error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(container.BlockSize)
	if errors.Is(err, io.EOF) {
		return bytes.Clone(head), nil
	} else if err != nil {
		return nil, err
	}
	version, size, err := container.Measure(head, container.Index, versionInParts)
	switch {
	case err != nil:
		return nil, err
	case version == versionWhole:
		// One byte more than the file should have shows whether it ends there.
		return container.ReadUpTo(buffered, nil, size+1)
	}
	return io.ReadAll(buffered)
}

// parse follows the chain of containers, and reads only the first block of each.
func (f *File) parse(data []byte) {
	at, end := 0, 0
	next := func() *container.File {
		at = min(end+padding(int64(end)), len(data))
		_, size, err := container.Measure(data[at:], container.Index, versionInParts)
		if at > 0 && errors.Is(err, container.ErrForeign) {
			damaged("a part is missing")
		} else if err != nil {
			panic(damage{err})
		}
		if int64(len(data)-at) < size {
			panic(damage{fmt.Errorf("%w: %d of its bytes are there, and it has at least %d", container.ErrTruncated, len(data), int64(at)+size)})
		}
		f.gaps, end = append(f.gaps, data[end:at]), at+int(size)
		c := must(container.Open(data[at:end], container.Index, versionInParts))
		f.containers = append(f.containers, c)
		return c
	}
	switch first := next(); {
	case first.Version == versionWhole:
		f.add(newPart(first), at, end)
	case len(first.Sections) != 0:
		damaged("its head is missing")
	default:
		c := next()
		for ; len(c.Sections) != 1; c = next() {
			s := newPart(c)
			if s.Documents() == 0 {
				damaged("a part is empty")
			}
			f.add(s, at, end)
		}
		if len(f.parts) == 0 || number(c.Sections[0], 0, numberSize, maxOffset) != len(f.parts) {
			damaged("a part is missing")
		}
	}
	if end != len(data) {
		damaged("bytes follow its end")
	}
}

// add appends a part that lies at the given bytes of the file.
func (f *File) add(s *part, at, end int) {
	if s.at, s.end = at, end; len(f.parts) > 0 {
		s.first = f.Len()
	}
	if s.start.offset > 0 {
		if len(f.parts) == 0 {
			damaged("a part is missing")
		}
		f.parts[len(f.parts)-1].goesOn = true
		s.first--
	}
	f.parts = append(f.parts, s)
}

// verify checks every byte of the file.
func (f *File) verify() {
	f.expect(fewQueries)
	for i, c := range f.containers {
		if err := c.Verify(); err != nil {
			panic(damage{err})
		}
		if gap := f.gaps[i]; bytes.Count(gap, []byte{0}) != len(gap) {
			damaged("the padding between its parts is not zero")
		}
	}
}

func (f *File) named(err error) error {
	if _, named := err.(*fs.PathError); err == nil || named { //nolint:errorlint // only the outermost counts
		return err
	}
	return &fs.PathError{Op: "read", Path: f.path, Err: err}
}

// Close releases the file, once the queries under way have returned.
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

// Len returns the number of documents.
func (f *File) Len() int {
	last := f.parts[len(f.parts)-1]
	return last.first + last.Documents()
}

// ask returns the answer of a query, which must keep no part of the file.
func ask[T any](f *File, query func() T) (answer T, err error) {
	defer func() { err = f.named(err) }()
	f.mu.RLock()
	defer f.mu.RUnlock()
	if f.closed {
		return answer, fs.ErrClosed
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer catchDamage(&err)
	f.expect(1)
	result := query()
	// Blocks are checked only once, and a file cut in the middle of a page reads
	// as zeros there. The seals show that, and also a new file copied over it.
	if !bytes.Equal(f.seals[0], f.copies[0]) || !bytes.Equal(f.seals[1], f.copies[1]) {
		damaged("it changed while it was open")
	}
	return result, nil
}
