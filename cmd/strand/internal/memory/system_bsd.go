//go:build darwin || dragonfly || freebsd || netbsd || openbsd

package memory

import (
	"math"

	"golang.org/x/sys/unix"
)

func physical() int64 {
	for _, name := range []string{"hw.memsize", "hw.physmem64", "hw.physmem"} {
		if size, err := unix.SysctlUint64(name); err == nil {
			return int64(size)
		}
	}
	return assumed
}

// addressable returns what ulimit -d leaves for the heap.
func addressable() int64 {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_DATA, &limit) != nil {
		return math.MaxInt64
	}
	return int64(min(limit.Cur, math.MaxInt64)) / 4 * 3
}
