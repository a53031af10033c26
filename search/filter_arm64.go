//go:build !purego

package search

import (
	"unsafe"

	"github.com/strand/strand/internal/cpu"
)

// filter2NEON, filter3NEON and filter6NEON are scanner.filterPortable for that many probes.

//go:noescape
func filter2NEON(text, pattern *byte, offsets *[6]int, at, stride, vectors int, found *int) (n, left int)

//go:noescape
func filter3NEON(text, pattern *byte, offsets *[6]int, at, stride, vectors int, found *int) (n, left int)

//go:noescape
func filter6NEON(text, pattern *byte, offsets *[6]int, at, stride, vectors int, found *int) (n, left int)

func (s *scanner) kernel(text string, at, stride, vectors int, found *hits) (n, left int) {
	t, p := unsafe.StringData(text), unsafe.StringData(s.pattern)
	switch {
	case s.level == cpu.Portable:
		return s.filterPortable(text, at, stride, vectors, found)
	case s.using == 2:
		return filter2NEON(t, p, &s.offsets, at, stride, vectors, &found[0].at)
	case s.using == 3:
		return filter3NEON(t, p, &s.offsets, at, stride, vectors, &found[0].at)
	default:
		return filter6NEON(t, p, &s.offsets, at, stride, vectors, &found[0].at)
	}
}

func (s *scanner) coarseKernel(text string, at, blocks int, found *hits) (n, left, suspects int) {
	return s.coarsePortable(text, at, blocks, found)
}
