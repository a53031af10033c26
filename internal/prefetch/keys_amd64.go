//go:build !purego

package prefetch

import "github.com/strand/strand/internal/cpu"

func keys(first *string, stride, count, from, last int) {
	if cpu.Active() == cpu.Portable {
		touch(first, stride, count, from)
	} else {
		hint(first, stride, count, from, last)
	}
}
