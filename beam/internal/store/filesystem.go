package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"

	"github.com/strand/strand/beam/internal/ahead"
	"github.com/strand/strand/internal/atomicfile"
	"github.com/strand/strand/internal/input"
)

// A fileSystem is one that is registered with Beam. Beam does not promise that one
// is safe for several goroutines, so each makes its own.
type fileSystem struct {
	filesystem.Interface
	builtIn string // "local", "s3" or "gcs" for the SDK's own, and "" for a program's
}

func newFileSystem(ctx context.Context, name string) (fs fileSystem, err error) {
	defer func() {
		// The SDK's file systems panic at bad settings, such as an unknown profile.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	if fs.Interface, err = filesystem.New(ctx, name); err != nil {
		return fs, err
	}
	if t := reflect.TypeOf(fs.Interface); t.Kind() == reflect.Pointer {
		if parent, pkg := path.Split(t.Elem().PkgPath()); parent == reflect.TypeFor[filesystem.Interface]().PkgPath()+"/" {
			fs.builtIn = pkg
		}
	}
	return fs, nil
}

// release closes a file system that was only read, so that no error matters.
func (fs fileSystem) release() { _ = fs.Close() }

// escape returns what the file system must be given to arrive at name.
func (fs fileSystem) escape(name string) string {
	if fs.builtIn != "s3" && fs.builtIn != "gcs" {
		return name
	}
	root, _, key := splitName(name)
	return root + (&url.URL{Path: key}).EscapedPath()
}

// list returns path.ErrBadPattern if the pattern is malformed.
func (fs fileSystem) list(ctx context.Context, pattern string) ([]string, error) {
	if fs.builtIn != "gcs" {
		names, err := fs.List(ctx, pattern)
		if errors.Is(err, filepath.ErrBadPattern) {
			err = path.ErrBadPattern
		}
		return names, err
	}
	// The SDK would take a ? or a class before the first * for part of the prefix.
	root, _, keys := splitName(pattern)
	wanted, err := compileGCSGlob(keys)
	if err != nil {
		return nil, err
	}
	prefix, _ := listingFor(keys)
	names, err := fs.List(ctx, fs.escape(root+prefix+"**"))
	return slices.DeleteFunc(names, func(name string) bool { return !wanted.MatchString(strings.TrimPrefix(name, root)) }), err
}

func (fs fileSystem) size(ctx context.Context, name string) (int64, error) {
	if fs.builtIn != "local" {
		return fs.Size(ctx, fs.escape(name))
	}
	// The SDK would open the file, and leave it open.
	info, err := os.Stat(name)
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

func statFile(ctx context.Context, name string) (File, error) {
	f := File{Path: name}
	fs, err := newFileSystem(ctx, name)
	if err != nil {
		return f, err
	}
	defer fs.release()
	if f.Size, err = fs.size(ctx, name); err != nil {
		return f, err
	}
	if dated, ok := fs.Interface.(filesystem.LastModifiedGetter); ok {
		var modified time.Time
		modified, err = dated.LastModified(ctx, fs.escape(name))
		f.Version = modified.UTC().Format(time.RFC3339Nano)
	}
	return f, err
}

// globFiles lists once, and then asks for the sizes side by side.
func globFiles(ctx context.Context, pattern string, found func(File)) error {
	fs, err := newFileSystem(ctx, pattern)
	if err != nil {
		return err
	}
	defer fs.release()
	names, err := fs.list(ctx, pattern)
	if err != nil {
		return err
	}
	for files, err := range ahead.Map(ctx, slices.Chunk(names, len(names)/ahead.Width+1), sizeFiles) {
		if err != nil {
			return err
		}
		for _, f := range files {
			found(f)
		}
	}
	return nil
}

func sizeFiles(ctx context.Context, names []string) ([]File, error) {
	fs, err := newFileSystem(ctx, names[0])
	if err != nil {
		return nil, err
	}
	defer fs.release()
	files := make([]File, len(names))
	for i, name := range names {
		files[i].Path = name
		if files[i].Size, err = fs.size(ctx, name); err != nil {
			// Not wrapped, so that the caller, who names the pattern, keeps this name too.
			return nil, errors.New(name + ": " + input.Cause(err).Error())
		}
	}
	return files, nil
}

// An opened is a file, and the file system that must last as long as it.
type opened struct {
	io.ReadCloser
	fs fileSystem
}

func (o opened) Close() error { return errors.Join(o.ReadCloser.Close(), o.fs.Close()) }

func openFile(ctx context.Context, name string) (io.ReadCloser, error) {
	fs, err := newFileSystem(ctx, name)
	if err != nil {
		return nil, err
	}
	r, err := fs.OpenRead(ctx, fs.escape(name))
	if err != nil {
		fs.release()
		return nil, err
	}
	file := opened{ReadCloser: r, fs: fs}
	if seeker, ok := r.(io.Seeker); ok {
		return struct {
			opened
			io.Seeker
		}{opened: file, Seeker: seeker}, nil
	}
	return file, nil
}

// Write replaces a file with what fill writes. If it fails, a local file or an
// object stays as it was. An error names the file.
func Write(ctx context.Context, name string, fill func(io.Writer) error) error {
	if !strings.Contains(name, "://") {
		return atomicfile.Write(name, fill)
	}
	if err := upload(ctx, name, fill); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

func upload(ctx context.Context, name string, fill func(io.Writer) error) error {
	fs, err := newFileSystem(ctx, name)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	w, err := fs.OpenWrite(ctx, fs.escape(name))
	if err == nil {
		if err = fill(w); err != nil {
			cancel() // or Close would store the part that was written
		}
		err = cmp.Or(err, w.Close())
	}
	return errors.Join(err, fs.Close())
}
