//go:build unix

package input

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// openFile is os.Open without the four system calls that offer the file to the
// runtime's poller, which are a sixth of the time to search a tree of small files.
func openFile(path string) (*os.File, error) {
	for {
		switch fd, err := unix.Open(path, unix.O_RDONLY|unix.O_CLOEXEC, 0); {
		case err == nil:
			return os.NewFile(uintptr(fd), path), nil
		case !errors.Is(err, unix.EINTR):
			return nil, &fs.PathError{Op: "open", Path: path, Err: err}
		}
	}
}
