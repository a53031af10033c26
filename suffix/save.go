package suffix

import (
	"io"

	"github.com/strand/strand/internal/atomicfile"
	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/suffix/internal/indexfile"
)

// Every error about the contents of an index file wraps one of these.
var (
	ErrTruncated = container.ErrTruncated // it ends too soon
	ErrAltered   = container.ErrAltered   // it is not as it was written
	ErrForeign   = container.ErrForeign   // it is no index
	ErrNewer     = container.ErrNewer     // a later release wrote it
)

// WriteTo writes the index, documents included, for [Open] or [Read]. The bytes
// are the same on every CPU: about 5n of them, or 9n from 2 GiB on.
//
// It takes O(n) time.
func (x *Index) WriteTo(w io.Writer) (int64, error) {
	contents := indexfile.Contents{Joined: x.joined, Array: x.array}
	for _, name := range x.names {
		contents.Labels.Add(name, "")
	}
	out := indexfile.NewWriter(w)
	err := out.Finish(&contents)
	return out.Written(), err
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

// Read reads a saved index, up to the end of r, and checks all of it. To ask a few
// questions of a large file, [Open] is far quicker.
//
// It takes O(n) time, and for a moment up to twice the memory that the index holds.
// An index that was built in parts is sorted again as one, and takes up to four
// times that memory.
func Read(r io.Reader) (*Index, error) { return loaded(indexfile.Read(r)) }

func loaded(x indexfile.Loaded, err error) (*Index, error) {
	if err != nil {
		return nil, err
	}
	return &Index{joined: x.Joined, names: x.Names, array: x.Array}, nil
}
