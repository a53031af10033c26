package rewrite

import (
	"errors"
	"fmt"

	"github.com/strand/strand/cmd/strand/internal/walk"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/jsonl"
)

// A Total is what a Job replaced, or under Diff would replace.
type Total struct{ Files, Replacements int64 }

func (t Total) String() string {
	return counted(t.Replacements, "replacement") + " in " + counted(t.Files, "file")
}

func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// A report tells of the files, in order. A tree has many binary and packed ones,
// so it sums those up.
type report struct {
	*Job
	total       Total
	packed      input.PackedTally
	binaries    int // that were found in a folder, and have a match
	firstBinary string
}

// add tells of a file. An error is a failure to write the output.
func (r *report) add(f *file) error {
	if f.replaced > 0 {
		r.total.Files++
		r.total.Replacements += int64(f.replaced)
	}
	if r.JSON && f.Err == nil && !f.spared && (!f.InFolder || f.replaced > 0) {
		line := jsonl.Begin(r.Out.AvailableBuffer()).String("file", f.Path).Int("replaced", f.replaced).End()
		_, _ = r.Out.Write(line) // Flush repeats the error
	}
	if err := r.Out.Flush(); err != nil {
		return err
	}
	if f.binary {
		r.addBinary(f)
	} else {
		for _, warning := range f.warnings {
			r.Input.Warn(warning)
		}
	}
	if errors.Is(f.Err, walk.ErrLoop) {
		r.Input.Warn(f.Err)
	} else if f.Err != nil {
		r.Fail(f.Err)
	}
	return nil
}

// addBinary gives the one warning that says most about a file that is left alone.
func (r *report) addBinary(f *file) {
	reason := errBinary
	for _, warning := range f.warnings {
		if packed, ok := errors.AsType[*input.PackedError](warning); ok && f.InFolder {
			r.packed.Add(f.Path, packed)
			return
		} else if ok {
			reason = fmt.Errorf("a binary file (%s), so it is left alone; --raw replaces in its bytes", packed.Format)
		} else if errors.Is(warning, input.ErrUnmarkedUTF16) {
			r.Input.Warn(input.FileError(input.Name(f.Path), fmt.Errorf("left alone, as it %w", input.Cause(warning))))
			return
		}
	}
	switch {
	case !f.InFolder:
		r.Input.Warn(input.FileError(input.Name(f.Path), reason))
	case f.matches:
		if r.binaries++; r.binaries == 1 {
			r.firstBinary = f.Path
		}
	}
}

func (r *report) finish() {
	if r.binaries == 1 {
		r.Input.Warn(input.FileError(r.firstBinary, errBinary))
	} else if r.binaries > 1 {
		r.Input.Warn(fmt.Errorf("%d binary files with a match, such as %s, are left alone; --raw replaces in their bytes", r.binaries, r.firstBinary))
	}
	if warning := r.packed.Warning(); warning != nil {
		r.Input.Warn(warning)
	}
}
