//go:build !purego

package prefetch

import "github.com/strand/strand/internal/cpu"

func keys(first *string, stride, count, from, last int) {
	if cpu.Active() == cpu.Portable {
		keysPortable(first, stride, count, from)
	} else {
		hintKeys(first, stride, count, from, last)
	}
}
