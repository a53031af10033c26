package rewrite

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/strand/strand/internal/atomicfile"
	"github.com/strand/strand/internal/input"
)

func (j *Job) toItself(path string) (replaced int, err error) {
	if matches, err := j.hasMatch(path); !matches {
		return 0, err
	}
	text, err := j.open(path, j.Input.Warn)
	if err != nil {
		return 0, err
	}
	err = atomicfile.Write(path, func(w io.Writer) error {
		defer text.Close() // Windows replaces no file that is open
		packer, err := text.Repack(w)
		if err != nil {
			return err
		}
		if replaced, err = j.Replacer.Rewrite(packer, text); err != nil {
			return err
		}
		if err := packer.Close(); err != nil {
			return err
		}
		return text.CheckUnchanged()
	})
	if text.Close(); err != nil {
		return 0, err
	}
	return replaced, nil
}

// hasMatch reads a file up to its first match, so that one with none is not
// written at all. It gives warnings only then, since no second reading will.
func (j *Job) hasMatch(path string) (matches bool, err error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return false, input.FileError(path, errors.New("not a regular file"))
	}
	var warnings []error
	text, err := j.open(path, func(err error) { warnings = append(warnings, err) })
	if err != nil {
		return false, err
	}
	defer text.Close()
	if matches, err := j.Replacer.Matches(text); matches || err != nil {
		return err == nil, err
	}
	for _, warning := range warnings {
		j.Input.Warn(warning)
	}
	return false, nil
}

// distinctFiles drops each path that leads where an earlier one does, since a
// second pass would undo a swap.
func distinctFiles(paths []string) []string {
	here, _ := os.Getwd()                 // without it, relative paths are compared as they are
	here, _ = filepath.EvalSymlinks(here) // likewise
	seen := map[string]bool{}
	return slices.DeleteFunc(paths, func(path string) bool {
		target, err := filepath.EvalSymlinks(path)
		if err == nil && !filepath.IsAbs(target) {
			target = filepath.Join(here, target)
		}
		again := err == nil && seen[target]
		seen[target] = true
		return again
	})
}
