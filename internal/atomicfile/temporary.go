package atomicfile

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/signal"
	"path/filepath"
	"strconv"
	"sync"
	"syscall"
	"time"
)

// temporaries lists the temporary files that have names. Names come and go
// under its lock, so an interrupt sees exactly those on disk.
var temporaries = struct {
	sync.Mutex
	names map[string]bool
	watch func() // starts the signal handler; nil unless it was asked for
}{names: map[string]bool{}}

// RemoveOnInterrupt makes an interrupt, a hang-up or a request to terminate
// remove every temporary file before it ends the process. It is for commands:
// a library must leave signals alone.
func RemoveOnInterrupt() {
	temporaries.Lock()
	defer temporaries.Unlock()
	temporaries.watch = sync.OnceFunc(watchSignals)
}

func watchSignals() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		s := <-signals
		temporaries.Lock() // for good: no new file may appear
		for name := range temporaries.names {
			_ = os.Remove(name) // nothing more can be done
		}
		// Die of the signal itself, so that a calling shell stops too.
		signal.Stop(signals)
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
			time.Sleep(time.Second)
		}
		const interrupted = 130
		os.Exit(interrupted)
	}()
}

// claimName calls create with fresh names in dir until one is free.
func claimName(dir string, create func(name string) error) (string, error) {
	temporaries.Lock()
	defer temporaries.Unlock()
	if temporaries.watch != nil {
		temporaries.watch()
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
