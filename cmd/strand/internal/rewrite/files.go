package rewrite

// What is done with one file.

import (
	"bufio"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strand/strand/cmd/strand/internal/diff"
	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/cmd/strand/internal/outfile"
	"github.com/strand/strand/cmd/strand/internal/walk"
	"github.com/strand/strand/internal/input"
)

// A file is the work on one file, and what came of it.
type file struct {
	*Job
	walk.File
	done chan struct{} // closed once prepare has returned

	wanted   bool // it is text with a match, or cannot be read twice to find out
	matches  bool
	binary   bool
	spared   bool // it is the command's own list or output
	replaced int
	warnings []error // of the last reading
}

// open opens the file. Its warnings take the place of those of an earlier reading.
func (f *file) open(warn func(error)) (*input.Reader, error) {
	opts := f.Input
	opts.Warn, f.warnings = warn, nil
	text, err := f.Replacer.Open(f.Path, opts)
	if err != nil {
		return nil, err
	}
	if f.Mode != InPlace && os.SameFile(text.Stat(), f.OutFile) && !f.InFolder {
		text.Close()
		return nil, input.FileError(text.Name(), input.ErrIsOutput)
	}
	text.WatchBinary()
	return text, nil
}

func (f *file) warn(err error) { f.warnings = append(f.warnings, err) }

// prepare does the part of the work that may run beside that on other files.
func (f *file) prepare() (err error) {
	if f.Mode == Print {
		return nil
	}
	info, _ := os.Stat(f.Path) // opening it will report an error
	switch {
	case f.Path == input.Stdin || info != nil && !info.Mode().IsRegular() && !info.IsDir():
		if f.wanted = f.Mode == Diff; !f.wanted {
			return input.FileError(f.Path, errors.New("not a regular file"))
		}
		return nil
	case f.InFolder && slices.ContainsFunc(f.own, func(own os.FileInfo) bool { return os.SameFile(own, info) }):
		f.spared = true
		return nil
	}
	if err = f.probe(); err == nil && f.wanted && f.Mode == InPlace {
		err = f.replaceItself()
	}
	return err
}

// probe reads up to the first match, so that a file with none is not written at all.
func (f *file) probe() error {
	text, err := f.open(f.warn)
	if err != nil {
		return err
	}
	defer text.Close()
	if f.matches, err = f.Replacer.Matches(text); f.matches && f.Mode == Diff && !text.Binary() {
		_, err = io.Copy(io.Discard, text) // a hunk that is printed cannot be taken back
	}
	f.binary = text.Binary()
	f.wanted = f.matches && !f.binary && err == nil
	return err
}

var errBinary = errors.New("a binary file, so it is left alone; --raw replaces in its bytes")

func (f *file) replaceItself() error {
	text, err := f.open(f.warn)
	if err != nil {
		return err
	}
	defer text.Close()
	var replaced int
	err = outfile.Write(f.Path, f.warn, func(w io.Writer) error {
		defer text.Close() // Windows replaces no file that is open
		packer, err := text.Repack(w)
		if err != nil {
			return err
		}
		if replaced, err = f.Replacer.Rewrite(textOnly{Writer: packer, text: text}, text); text.Binary() {
			return errBinary
		} else if err != nil {
			return err
		}
		if err := packer.Close(); err != nil {
			return input.FileError(f.Path, err)
		}
		return text.CheckUnchanged()
	})
	if f.binary = errors.Is(err, errBinary); f.binary {
		return nil
	}
	if err == nil {
		f.replaced = replaced
	}
	return err
}

// A textOnly stops the rewriting of a file once that proves binary.
type textOnly struct {
	io.Writer
	text *input.Reader
}

func (t textOnly) Write(p []byte) (int, error) {
	if t.text.Binary() {
		return 0, errBinary
	}
	return t.Writer.Write(p)
}

func (f *file) print() error {
	text, err := f.open(f.Input.Warn)
	if err != nil {
		return err
	}
	defer text.Close()
	f.replaced, err = f.Replacer.Rewrite(flushing{f.Out}, text)
	return err
}

// A flushing passes each write on at once, so that a slow pipe flows.
type flushing struct{ w *bufio.Writer }

func (f flushing) Write(p []byte) (int, error) {
	n, _ := f.w.Write(p) // Flush repeats the error
	return n, f.w.Flush()
}

func (f *file) printDiff() error {
	text, err := f.open(f.warn)
	if err != nil {
		return err
	}
	defer text.Close()
	out := f.Out
	packed := text.Compression() != input.Uncompressed
	if packed {
		out = bufio.NewWriter(io.Discard)
	}
	limit := input.Limit{Name: "diff hunk", Max: memory.Share(8), ByMemory: true}
	changes := diff.NewWriter(out, f.diffPath(), f.Style, limit)
	replaced, err := f.Replacer.Rewrite(textSplicer{textOnly: textOnly{Writer: changes, text: text}, changes: changes}, text)
	if f.binary = text.Binary(); f.binary {
		return nil
	}
	if err == nil {
		f.replaced, err = replaced, changes.Close()
	}
	if packed && f.replaced > 0 {
		f.warn(input.FileError(text.Name(), errors.New("it would change, but a diff of a packed file cannot be applied, so none is shown")))
	}
	if _, over := errors.AsType[*input.LimitError](err); over {
		return input.FileError(text.Name(), err)
	}
	return err
}

// A textSplicer is a textOnly that passes on the edits too.
type textSplicer struct {
	textOnly
	changes *diff.Writer
}

func (t textSplicer) Splice(old, with []byte) error { return t.changes.Splice(old, with) }

// diffPath returns the path that git apply wants: from the current folder if the
// file is inside that, and through no symbolic link.
func (f *file) diffPath() string {
	path := f.Path
	if path == input.Stdin {
		return input.Name(path)
	}
	if inside, err := filepath.Rel(f.here, f.resolve(path)); err == nil && filepath.IsLocal(inside) {
		path = inside
	}
	return strings.TrimLeft(filepath.ToSlash(filepath.Clean(path[len(filepath.VolumeName(path)):])), "/")
}
