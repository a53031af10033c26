//go:build linux || darwin || freebsd || netbsd || openbsd

package mmap

import "golang.org/x/sys/unix"

// ReadAhead says whether a fault in a mapping should also read the pages around
// it, as it does at first. It is advice only.
func ReadAhead(data []byte, on bool) {
	advice := unix.MADV_RANDOM
	if on {
		advice = unix.MADV_NORMAL
	}
	_ = unix.Madvise(data, advice) // a refusal costs only speed
}
