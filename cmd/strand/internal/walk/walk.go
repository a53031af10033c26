// Package walk turns the paths on a command line into the files to read. It
// chooses them as grep does, and can also leave out what ripgrep's globs or git's
// ignore files exclude.
package walk

import (
	"cmp"
	"errors"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strand/strand/internal/input"
)

// A File is one to read or, if Err is set, a path that could not be walked.
type File struct {
	Path     string
	InFolder bool // it was found, not named
	Regular  bool // as far as the walk could see, so opening it will not wait
	Err      error
}

// ErrLoop is the cause in a File's Err for a link to a folder that the walk is
// inside. No file is lost by it, so it calls only for a warning.
var ErrLoop = errors.New("recursive directory loop")

// A FolderAction is what a walk does with a folder that is named.
type FolderAction int

// The choices of grep's -d.
const (
	ReadFolders FolderAction = iota // yield it like a file, which will fail to open
	Recurse
	SkipFolders
)

// A DeviceAction is what a walk does with devices, pipes and sockets.
type DeviceAction int

// The choices of grep's -D, after its default.
const (
	NamedDevices DeviceAction = iota // yield those that are named; with FollowLinks, all
	ReadDevices
	SkipDevices
)

// Options says which files a walk yields. The zero value yields the paths as given.
type Options struct {
	Folders     FolderAction
	Devices     DeviceAction
	FollowLinks bool // inside folders too; a link that is named is always followed

	FileNames, FolderNames Filter // these apply to named paths too

	// Globs and GitIgnore apply inside folders. Where a glob matches, it overrules git.
	Globs     Globs
	GitIgnore bool // leave out .git and what git ignores
}

// All yields the files under paths, those in a folder by name. With no paths it
// yields standard input or, if it recurses, what is in the current folder.
func (o *Options) All(paths []string) iter.Seq[File] {
	return func(yield func(File) bool) {
		w := &walker{Options: o, yield: yield}
		switch {
		case len(paths) > 0:
		case o.Folders == Recurse:
			w.root("")
		default:
			yield(File{Path: input.Stdin})
		}
		for _, path := range paths {
			if !w.named(path) {
				return
			}
		}
	}
}

// A walker is one walk. Its methods report whether to go on.
type walker struct {
	*Options
	lister
	yield  func(File) bool
	inside []fs.FileInfo // the folders being walked, if links are followed
}

const (
	separator = string(filepath.Separator)
	devices   = fs.ModeDevice | fs.ModeNamedPipe | fs.ModeSocket
)

func (w *walker) named(path string) bool {
	if path == input.Stdin {
		return w.yield(File{Path: path})
	}
	kind := fs.ModeIrregular
	if info, err := os.Stat(path); err == nil { // opening it will report an error
		kind = info.Mode()
	}
	switch {
	case !kind.IsDir():
		if kind&devices != 0 && w.Devices == SkipDevices || !w.FileNames.admits(path) {
			return true
		}
	case w.Folders == SkipFolders, path != "." && !w.FolderNames.admits(strings.TrimRight(filepath.ToSlash(path), "/")):
		return true
	case w.Folders == Recurse:
		return w.root(strings.TrimRight(filepath.FromSlash(path), separator) + separator)
	}
	return w.yield(File{Path: path, Regular: kind.IsRegular()})
}

// root walks a folder that was named. Here and below, a prefix is a folder's path
// with a separator at its end, or "" for the current folder.
func (w *walker) root(prefix string) bool {
	var git *gitScope
	if w.GitIgnore {
		var err error
		if git, err = gitScopeOf(prefix); err != nil {
			return w.yield(File{Path: prefix, Err: err})
		}
	}
	return w.folder(prefix, git)
}

func (w *walker) folder(prefix string, git *gitScope) bool {
	if w.FollowLinks {
		info, _ := os.Stat(cmp.Or(prefix, ".")) // listing it will report an error
		if slices.ContainsFunc(w.inside, func(outer fs.FileInfo) bool { return os.SameFile(outer, info) }) {
			return w.fail(prefix, ErrLoop)
		}
		w.inside = append(w.inside, info)
		defer func() { w.inside = w.inside[:len(w.inside)-1] }()
	}
	entries, err := w.list(prefix)
	if err != nil && !w.fail(prefix, input.Cause(err)) {
		return false
	}
	if git != nil {
		// Without its rules, a folder's ignored files would pass for wanted ones.
		if err := git.enter(prefix, entries); err != nil {
			return w.yield(File{Path: prefix, Err: err})
		}
	}
	for _, e := range entries {
		if !w.visit(e, e.path[len(prefix):], git) {
			return false
		}
	}
	return true
}

func (w *walker) visit(e entry, name string, git *gitScope) bool {
	path, kind := e.path, e.kind
	if kind&fs.ModeSymlink != 0 && !w.FollowLinks {
		return true
	}
	var err error
	if kind&(fs.ModeSymlink|fs.ModeIrregular) != 0 { // a junction on Windows is irregular
		var info fs.FileInfo
		if info, err = os.Stat(path); err == nil {
			kind = info.Mode()
		}
		if kind.IsDir() && !w.FollowLinks {
			return true
		}
	}
	switch {
	case !w.admits(path, name, kind.IsDir(), git):
		return true
	case err != nil:
		return w.fail(path, input.Cause(err))
	case kind.IsDir():
		return w.folder(path+separator, git.child(name))
	case kind&devices != 0 && (w.Devices == SkipDevices || w.Devices == NamedDevices && !w.FollowLinks):
		return true
	case path == input.Stdin:
		path = "." + separator + path
	}
	return w.yield(File{Path: path, InFolder: true, Regular: kind.IsRegular()})
}

// admits reports whether the options let in a file or folder that was found.
func (w *walker) admits(path, name string, isFolder bool, git *gitScope) bool {
	names := w.FileNames
	if isFolder {
		names = w.FolderNames
	}
	if !names.admits(name) || git != nil && name == gitFolder {
		return false
	}
	if admitted, decided := w.Globs.decide(path, isFolder); decided {
		return admitted
	}
	return git == nil || !git.ignores(name, isFolder)
}

func (w *walker) fail(path string, cause error) bool {
	if path != separator {
		path = cmp.Or(strings.TrimSuffix(path, separator), ".")
	}
	return w.yield(File{Path: path, Err: &fs.PathError{Op: "open", Path: path, Err: cause}})
}
