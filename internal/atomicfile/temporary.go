package atomicfile

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"sync"
)

// temporaries lists the temporary files that have names. Names come and go
// under its lock, so Abandon sees exactly those on disk.
var temporaries = struct {
	sync.Mutex
	names      map[string]bool
	beforeName func() // nil unless BeforeFirstName was called
}{names: map[string]bool{}}

// BeforeFirstName has f called once, before any temporary file gets a name. A
// command can put off watching for signals until then.
func BeforeFirstName(f func()) {
	temporaries.Lock()
	defer temporaries.Unlock()
	temporaries.beforeName = sync.OnceFunc(f)
}

// Abandon removes every temporary file, for a process that is about to end. From
// then on, any call that would name or rename one blocks.
func Abandon() {
	temporaries.Lock()
	for name := range temporaries.names {
		_ = os.Remove(name) // nothing more can be done
	}
}

// claimName calls create with fresh names in dir until one is free.
func claimName(dir string, create func(name string) error) (string, error) {
	temporaries.Lock()
	defer temporaries.Unlock()
	if temporaries.beforeName != nil {
		temporaries.beforeName()
	}
	for {
		name := filepath.Join(dir, ".strand-"+strconv.FormatUint(rand.Uint64(), 36)+".tmp")
		switch err := create(name); {
		case err == nil:
			temporaries.names[name] = true
			return name, nil
		case !errors.Is(err, fs.ErrExist):
			return "", err
		}
	}
}

// releaseName forgets name if vacate succeeds.
func releaseName(name string, vacate func() error) error {
	temporaries.Lock()
	defer temporaries.Unlock()
	err := vacate()
	if err == nil {
		delete(temporaries.names, name)
	}
	return err
}

func removeName(name string) bool {
	return releaseName(name, func() error { return os.Remove(name) }) == nil
}

func openNamed(dir string, perm fs.FileMode) (file *os.File, name string, err error) {
	name, err = claimName(dir, func(name string) (err error) {
		file, err = os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, perm)
		return err
	})
	return file, name, err
}

// A Spill is a private file for data that does not fit in memory. It is gone
// once it is closed or the process ends.
type Spill struct {
	*os.File
	name string // "" where an open file can be removed, which is not on Windows
}

// NewSpill creates an empty Spill in dir, or in os.TempDir if dir is "".
func NewSpill(dir string) (*Spill, error) {
	if dir == "" {
		dir = os.TempDir()
	}
	if file := openUnnamed(dir, 0o600); file != nil {
		return &Spill{File: file}, nil
	}
	file, name, err := openNamed(dir, 0o600)
	if err != nil {
		return nil, &fs.PathError{Op: "create", Path: dir, Err: errors.Unwrap(err)}
	}
	if removeName(name) {
		name = ""
	}
	return &Spill{file, name}, nil
}

// Close closes and removes the file.
func (s *Spill) Close() error {
	err := s.File.Close()
	if s.name != "" {
		removeName(s.name)
	}
	return err
}
