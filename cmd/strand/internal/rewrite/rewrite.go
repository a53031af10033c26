// Package rewrite writes files again with their matches replaced, to the output
// or in place. It knows of matching only through a [Replacer].
package rewrite

import (
	"bufio"
	"io"
	"io/fs"
	"os"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/jsonl"
)

// A Replacer finds matches and knows what stands in for each. It is safe for
// concurrent use.
type Replacer interface {
	// Matches reads text up to its first match, and reports whether it has one.
	Matches(text *input.Reader) (bool, error)
	// Rewrite passes text through text.Edit(w), and returns how many matches it replaced.
	Rewrite(w io.Writer, text *input.Reader) (replaced int, err error)
	// IfNotUTF8 returns the warning for a text that is not UTF-8, or nil if that does no harm.
	IfNotUTF8() error
}

// A Job says what to replace, and where the result goes.
type Job struct {
	Replacer Replacer
	Input    input.Options
	InPlace  bool
	JSON     bool // with InPlace, print a line for each file

	Out     *bufio.Writer
	OutFile fs.FileInfo // if Out is a regular file, so that it is not read
	Fail    func(error) // hears of a file that could not be rewritten
}

// Run rewrites the files and reports whether it replaced anything. An error is a
// failure to write to j.Out.
func (j *Job) Run(paths []string) (changed bool, err error) {
	rewrite := j.toOutput
	if j.InPlace {
		rewrite, paths = j.toItself, distinctFiles(paths)
	}
	for _, path := range paths {
		n, err := rewrite(path)
		changed = changed || n > 0
		if err == nil && j.JSON {
			line := jsonl.Begin(j.Out.AvailableBuffer()).String("file", path).Int("replaced", n).End()
			_, _ = j.Out.Write(line) // Flush repeats the error
		}
		if err := j.Out.Flush(); err != nil {
			return changed, err
		}
		if err != nil {
			j.Fail(err)
		}
	}
	return changed, nil
}

// open opens a file, with a warning if it should prove not to be UTF-8 and that matters.
func (j *Job) open(path string, warn func(error)) (*input.Reader, error) {
	opts := j.Input
	opts.Warn, opts.AnyEnds = warn, true
	text, err := input.Open(path, opts)
	if err == nil {
		text.ExpectUTF8(j.Replacer.IfNotUTF8())
	}
	return text, err
}

func (j *Job) toOutput(path string) (replaced int, err error) {
	text, err := j.open(path, j.Input.Warn)
	if err != nil {
		return 0, err
	}
	defer text.Close()
	if os.SameFile(text.Stat(), j.OutFile) {
		return 0, input.FileError(text.Name(), input.ErrIsOutput)
	}
	return j.Replacer.Rewrite(flushing{j.Out}, text)
}

// A flushing passes each write on at once, so that a slow pipe flows.
type flushing struct{ w *bufio.Writer }

func (f flushing) Write(p []byte) (int, error) {
	n, _ := f.w.Write(p) // Flush repeats the error
	return n, f.w.Flush()
}
