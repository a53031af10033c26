//go:build !(linux || darwin || freebsd || netbsd || openbsd)

package mmap

// ReadAhead is advice that this system does not take.
func ReadAhead([]byte, bool) {}
