//go:build !purego

package search

import (
	"unsafe"

	"github.com/strand/strand/internal/cpu"
)

func (s *scanner) kernel(text string, at, stride, vectors int, found *hits) (n, left int) {
	t, p, offsets := unsafe.StringData(text), unsafe.StringData(s.pattern), &s.offsets
	switch wide := s.level == cpu.AVX512 && s.misalignment(text, at) == 0 && len(s.pattern) > 1; {
	case s.level == cpu.Portable:
		return s.filterPortable(text, at, stride, vectors, found)
	case wide && s.using == 2:
		return filter2AVX512(t, p, offsets, at, stride, vectors, &found[0].at)
	case wide && s.using == 3:
		return filter3AVX512(t, p, offsets, at, stride, vectors, &found[0].at)
	case wide:
		return filter6AVX512(t, p, offsets, at, stride, vectors, &found[0].at)
	case s.using == 2:
		return filter2AVX2(t, p, offsets, at, stride, vectors, &found[0].at)
	case s.using == 3:
		return filter3AVX2(t, p, offsets, at, stride, vectors, &found[0].at)
	default:
		return filter6AVX2(t, p, offsets, at, stride, vectors, &found[0].at)
	}
}

func (s *scanner) coarseKernel(text string, at, blocks int, found *hits) (n, left, suspects int) {
	t, p, offsets := unsafe.StringData(text), unsafe.StringData(s.pattern), &s.probes.offsets
	switch s.coarse.probes {
	case 1:
		return coarse1AVX2(t, p, offsets, at, blocks, &found[0].at)
	case 2:
		return coarse2AVX2(t, p, offsets, at, blocks, &found[0].at)
	default:
		return coarse3AVX2(t, p, offsets, at, blocks, &found[0].at)
	}
}
