// Package outfile writes the files that a user names, and tells of whatever a
// file loses by being replaced.
package outfile

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strand/strand/internal/atomicfile"
	"github.com/strand/strand/internal/input"
)

// Write replaces the file at path with what fill writes, unless the user may not
// write to it. If fill fails, the file stays as it was.
func Write(path string, warn func(error), fill func(io.Writer) error) error {
	if err := atomicfile.CheckWritable(path); err != nil {
		return err
	}
	f, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer f.Close()
	if err := fill(f); err != nil {
		return err
	}
	if err := f.Commit(); err != nil {
		return err
	}
	for _, loss := range f.Losses() {
		warn(input.FileError(path, loss))
	}
	return nil
}

// WritePlain is Write for content that is neither packed nor encoded, and that
// was made from the files in sources. It warns if the file's name says otherwise,
// or if the file is a source that was stored in another form.
func WritePlain(path string, sources []string, opts input.Options, fill func(io.Writer) error) error {
	var change error
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case isAmong(path, sources):
		if form := input.StoredForm(path, opts); form != "" {
			change = fmt.Errorf("it is now plain UTF-8 with LF line ends, and no longer has %s", form)
		}
	case slices.Contains(input.PackedExtensions, extension):
		change = fmt.Errorf("it is written plain, not packed, although its name ends in %s", extension)
	}
	err := Write(path, opts.Warn, fill)
	if err == nil && change != nil {
		opts.Warn(input.FileError(path, change))
	}
	return err
}

func isAmong(path string, sources []string) bool {
	target, err := os.Stat(path)
	return err == nil && target.Mode().IsRegular() && slices.ContainsFunc(sources, func(source string) bool {
		info, _ := os.Stat(source) // nil is the same as no file
		if source == input.Stdin {
			info, _ = os.Stdin.Stat()
		}
		return os.SameFile(info, target)
	})
}
