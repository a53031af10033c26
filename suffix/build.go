package suffix

import (
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"

	"github.com/strand/strand/internal/atomicfile"
	"github.com/strand/strand/suffix/internal/builder"
	"github.com/strand/strand/suffix/internal/indexfile"
)

// A Source is a document that is still to be read.
type Source struct {
	// Name is a label, as that of a [Document] is.
	Name string
	// Origin may name what the document was taken from, such as the file that holds
	// a record. It is stored once for a run of documents. See [File.Origin].
	Origin string
	// Text is read to its end before the next Source is asked for.
	Text io.Reader

	_ struct{}
}

// BuildOptions bounds a build from readers. The zero value takes 1 GiB of memory
// and starts no goroutine.
type BuildOptions struct {
	// Memory is the budget of the build in bytes, beside 2 MiB for each worker. Most
	// texts take little over half of it, and a contrived one may pass it by a fifth.
	// Garbage comes on top: see [runtime/debug.SetMemoryLimit].
	Memory int64
	// Workers is the most parts to sort at once, each in a goroutine of its own.
	// They share Memory, so more workers make more parts.
	Workers int
	// Size is the length of all the texts, if it is known. It only helps to share
	// them out evenly among the workers, and may be wrong.
	Size int64
	// Progress, if not nil, is called now and then with the bytes of text sorted so
	// far. Workers call it one at a time.
	Progress func(sorted int64)

	_ struct{}
}

const defaultMemory = 1 << 30

// BuildTo indexes any amount of text within a bound on memory, and writes the index
// to w for [Open] or [Read]. It returns the number of bytes written, which is about
// 5n. It stops at the first error from sources, from a Text or from w, and what it
// has written is then no index.
//
// It takes O(n) time. The text is sorted in parts of up to a tenth of each worker's
// memory, and a document may lie in several. Answers do not depend on where the
// cuts fall, but a query searches each part.
func BuildTo(w io.Writer, sources iter.Seq2[Source, error], opts BuildOptions) (int64, error) {
	out := indexfile.NewWriter(w)
	err := build(out, sources, opts)
	return out.Written(), err
}

func build(out *indexfile.Writer, sources iter.Seq2[Source, error], opts BuildOptions) error {
	if opts.Memory <= 0 {
		opts.Memory = defaultMemory
	}
	b := builder.New(out, builder.Options{Memory: opts.Memory, Size: opts.Size, Workers: opts.Workers, Progress: opts.Progress})
	defer b.Abandon()
	for source, err := range sources {
		if err == nil {
			err = b.Add(source.Name, source.Origin, source.Text)
		}
		if err != nil {
			return err
		}
	}
	return b.Finish()
}

// BuildFile saves an index as [BuildTo] does and at the same cost, and atomically:
// whenever the process stops, the file at path is wholly old or wholly new.
func BuildFile(path string, sources iter.Seq2[Source, error], opts BuildOptions) error {
	return atomicfile.Write(path, func(w io.Writer) error { return build(indexfile.NewWriter(w), sources, opts) })
}

// AppendTo writes to w the saved index at path with more documents at its end. It
// fails if it finds that another writer has changed that index meanwhile.
//
// It costs what [BuildTo] does for the new text, which goes into parts of its own.
// The old parts are checked and copied, but not sorted again.
func AppendTo(w io.Writer, path string, sources iter.Seq2[Source, error], opts BuildOptions) (int64, error) {
	out := indexfile.NewWriter(w)
	before, err := out.Copy(path)
	if err == nil {
		err = build(out, sources, opts)
	}
	if err != nil {
		return out.Written(), err
	}
	after, err := os.Stat(path)
	if err == nil && (!os.SameFile(before, after) || !before.ModTime().Equal(after.ModTime())) {
		err = &fs.PathError{Op: "append", Path: path, Err: errors.New("it changed while documents were being added")}
	}
	return out.Written(), err
}

// AppendFile replaces the index at path with what [AppendTo] writes, at the same
// cost, and as atomically as [BuildFile].
func AppendFile(path string, sources iter.Seq2[Source, error], opts BuildOptions) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := AppendTo(w, path, sources, opts)
		return err
	})
}
