package grep

import (
	"cmp"
	"fmt"
	"iter"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/strand/strand/internal/input"
)

// A File is one to search, or a folder that could not be listed.
type File struct {
	Path     string
	InFolder bool // it was found, not named
	Err      error
}

// A Filter chooses files by globs. The last glob that matches decides. A file
// that none matches is left out only if the first glob includes.
type Filter []rule

type rule struct {
	glob    string
	include bool
}

// Add appends a glob.
func (f *Filter) Add(glob string, include bool) error {
	glob, err := fromShell(strings.TrimRight(glob, "/"))
	if err == nil {
		_, err = path.Match(glob, "")
	}
	if err != nil {
		return fmt.Errorf("bad glob: %w", err)
	}
	*f = append(*f, rule{glob, include})
	return nil
}

// admits tries each glob on name, and on what follows each slash in it.
func (f Filter) admits(name string) bool {
	admitted := len(f) == 0 || !f[0].include
	for _, r := range f {
		for rest, more := filepath.ToSlash(name), true; more; _, rest, more = strings.Cut(rest, "/") {
			if matched, _ := path.Match(r.glob, rest); matched { // Add checked the glob
				admitted = r.include
			}
		}
	}
	return admitted
}

// A Walk turns the paths on a command line into files.
type Walk struct {
	Recursive      bool
	Files, Folders Filter
}

// All yields the files under paths, those in a folder by name. Inside a folder
// it passes over symbolic links, devices and pipes. With no paths it yields
// standard input or, if w.Recursive, what is in the current folder.
func (w Walk) All(paths []string) iter.Seq[File] {
	return func(yield func(File) bool) {
		if len(paths) == 0 && w.Recursive {
			w.folder("", yield)
		} else if len(paths) == 0 {
			yield(File{Path: input.Stdin})
		}
		for _, p := range paths {
			more := true
			switch {
			case p != input.Stdin && w.Recursive && isFolder(p):
				if p == "." || w.Folders.admits(p) {
					more = w.folder(strings.TrimRight(filepath.FromSlash(p), separator)+separator, yield)
				}
			case p == input.Stdin || w.Files.admits(p):
				more = yield(File{Path: p})
			}
			if !more {
				return
			}
		}
	}
}

const separator = string(filepath.Separator)

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// folder yields what lies under prefix, which is empty or ends in a separator.
func (w Walk) folder(prefix string, yield func(File) bool) bool {
	entries, err := os.ReadDir(cmp.Or(prefix, "."))
	more := err == nil || yield(File{Path: prefix, Err: err})
	for _, e := range entries {
		switch {
		case !more:
			return false
		case e.IsDir() && w.Folders.admits(e.Name()):
			more = w.folder(prefix+e.Name()+separator, yield)
		case e.Type().IsRegular() && w.Files.admits(e.Name()):
			name := prefix + e.Name()
			if name == input.Stdin {
				name = "." + separator + name
			}
			more = yield(File{Path: name, InFolder: true})
		}
	}
	return more
}
