// Package atomicfile writes a file so that, whenever the process stops, the
// file is wholly old or wholly new.
//
// The new content goes to a temporary file in the same folder, which is synced
// and then renamed over the old one. On Linux that file has no name until just
// before the rename, so even a killed process leaves nothing behind.
package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
)

// A File is the new content of a path, invisible until Commit.
type File struct {
	file   *os.File
	path   string      // as the caller gave it, for errors
	target string      // path with its symbolic links followed; "" if file is the path itself
	temp   string      // the name of file; "" while it has none
	old    fs.FileInfo // the file being replaced, if any
	losses []error

	unsynced int // bytes appended since the disk was last set to work
}

// writebackStep lets the disk work beside the writer of a large file, so that
// little is left for Commit to wait for.
const writebackStep = 32 << 20

// Create starts a new version of the file at path. A file that is there keeps
// its permissions and, where the system allows, its owner, access control list and
// extended attributes; see [File.Losses]. A symbolic link stays, and the file it
// leads to is replaced. A device or a pipe cannot be replaced and is written
// directly. The caller must call Close, with or without Commit.
func Create(path string) (*File, error) {
	f := &File{path: path}
	perm := fs.FileMode(0o666)
	old, err := os.Stat(path)
	switch {
	case err == nil && !old.Mode().IsRegular():
		if f.file, err = os.OpenFile(path, os.O_WRONLY, 0); err != nil {
			return nil, err
		}
		return f, nil
	case err == nil:
		f.old, perm = old, 0o600
	case !errors.Is(err, fs.ErrNotExist):
		return nil, err
	}
	if f.target, err = followLinks(path); err != nil {
		return nil, f.named(err)
	}
	dir := filepath.Dir(f.target)
	if f.file = openUnnamed(dir, perm); f.file == nil {
		if f.file, f.temp, err = openNamed(dir, perm); err != nil {
			return nil, f.named(f.blameFolder(err))
		}
	}
	return f, nil
}

// Write replaces the file at path with what fill writes. If fill fails, the
// file stays as it was.
func Write(path string, fill func(io.Writer) error) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Close()
	if err := fill(f); err != nil {
		return err
	}
	return f.Commit()
}

// Write appends to the new content. It is not buffered.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	if f.target != "" {
		if f.unsynced += n; f.unsynced >= writebackStep {
			f.unsynced = 0
			startWriteback(f.file)
		}
	}
	return n, f.named(err)
}

// WriteAt writes to the new content at an offset.
func (f *File) WriteAt(p []byte, offset int64) (int, error) {
	n, err := f.file.WriteAt(p, offset)
	return n, f.named(err)
}

// Commit puts the new content in place, unless that would change who may use the file.
func (f *File) Commit() error { return f.named(f.commit()) }

func (f *File) commit() error {
	if f.target == "" {
		return f.file.Close()
	}
	if f.old != nil {
		if err := f.copyAccess(); err != nil {
			return err
		}
		if f.oldLinks() > 1 {
			f.losses = append(f.losses, errors.New("its other hard links keep the old content"))
		}
	}
	err := f.file.Sync()
	if err == nil && f.temp == "" {
		f.temp, err = claimName(filepath.Dir(f.target), func(name string) error { return link(f.file, name) })
	}
	if err != nil {
		return err
	}
	if err := f.file.Close(); err != nil {
		return err
	}
	if err := releaseName(f.temp, func() error { return os.Rename(f.temp, f.target) }); err != nil {
		return f.blameFolder(err)
	}
	f.temp = ""
	return nil
}

// Losses returns, after Commit, what the old file had and the new one lacks.
func (f *File) Losses() []error { return f.losses }

// Close discards the new content unless it was committed.
func (f *File) Close() {
	_ = f.file.Close() // Commit reports the errors that matter
	if f.temp != "" {
		removeName(f.temp)
		f.temp = ""
	}
}

// named makes err speak of the caller's path instead of the temporary file.
func (f *File) named(err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "write", Path: f.path, Err: withoutPath(err)}
}

func withoutPath(err error) error {
	switch e := err.(type) { //nolint:errorlint // an error that wraps one of these has more to say
	case *fs.PathError:
		return e.Err
	case *os.LinkError:
		return e.Err
	}
	return err
}

// blameFolder names the folder in a refusal to add a file to it, or to rename one.
// On Windows that also means that another program has the file open.
func (f *File) blameFolder(err error) error {
	dir, absErr := filepath.Abs(filepath.Dir(f.target))
	if absErr != nil || !errors.Is(err, fs.ErrPermission) || runtime.GOOS == "windows" && f.temp != "" {
		return err
	}
	return fmt.Errorf("its folder %s does not allow a new file to be put in its place: %w", dir, withoutPath(err))
}

// followLinks is filepath.EvalSymlinks for a path whose end may not exist yet.
func followLinks(path string) (string, error) {
	const maxLinks = 255
	for range maxLinks {
		dir, base := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, base)
		next, err := os.Readlink(path)
		if err != nil {
			return path, nil // not a link
		}
		if path = next; !filepath.IsAbs(next) {
			// Not Join: it would drop a ".." that follows another link.
			path = dir + string(filepath.Separator) + next
		}
	}
	return "", errors.New("too many levels of symbolic links")
}
