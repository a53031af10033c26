// Package mmap maps files into memory, to be read only.
//
// Reading a part that the file has lost since is a fault: see
// [runtime/debug.SetPanicOnFault].
package mmap

import (
	"math"
	"os"
)

// Map returns the contents of f, which stay valid after f is closed and until
// Unmap. It returns nil if f is empty or cannot be mapped: read it instead.
func Map(f *os.File) []byte {
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 || info.Size() > math.MaxInt {
		return nil
	}
	return mapFile(f, int(info.Size()))
}

// Unmap releases what Map returned.
func Unmap(data []byte) error { return unmap(data) }
