//go:build amd64 || arm64

package input

import (
	"io/fs"
	"strings"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// readWhole is readWholePortably in four system calls and no allocation.
//
// The calls are raw: the scheduler is not told of them, which saves a fifteenth of
// the time to search a tree. That suits calls that wait for nothing but a disk, and
// O_NONBLOCK sees to that should the path have become a pipe.
func readWhole(path string, buf []byte, except fs.FileInfo) (n int, ok bool) {
	var name [256]byte // ends in NUL
	if copy(name[:], path) == len(name) || strings.IndexByte(path, 0) >= 0 {
		return readWholePortably(path, buf, except)
	}
	const flags = unix.O_RDONLY | unix.O_CLOEXEC | unix.O_NONBLOCK
	current := unix.AT_FDCWD
	fd, _, errno := syscall.RawSyscall(unix.SYS_OPENAT, uintptr(current), uintptr(unsafe.Pointer(&name)), flags)
	if errno != 0 {
		return 0, false
	}
	var stat syscall.Stat_t
	_, _, errno = syscall.RawSyscall(unix.SYS_FSTAT, fd, uintptr(unsafe.Pointer(&stat)), 0)
	if errno == 0 && stat.Mode&unix.S_IFMT == unix.S_IFREG && stat.Size > 0 && stat.Size < int64(len(buf)) && !describes(except, &stat) {
		// The kernel writes at most stat.Size+1 bytes, which buf holds.
		read, _, errno := syscall.RawSyscall(unix.SYS_READ, fd, uintptr(unsafe.Pointer(&buf[0])), uintptr(stat.Size+1))
		if errno == 0 && int64(read) == stat.Size {
			n, ok = int(read), true
		}
	}
	_, _, _ = syscall.RawSyscall(unix.SYS_CLOSE, fd, 0, 0) // it was only read
	return n, ok
}

func describes(info fs.FileInfo, stat *syscall.Stat_t) bool {
	if info == nil {
		return false
	}
	other, ok := info.Sys().(*syscall.Stat_t)
	return ok && other.Dev == stat.Dev && other.Ino == stat.Ino
}
