//go:build !(linux || darwin || dragonfly || freebsd || netbsd || openbsd || windows)

package memory

import "math"

func physical() int64 { return assumed }

func addressable() int64 { return math.MaxInt64 }
