//go:build !purego

package infix

const hasKernel = true

func (s *partScanner) searchVector(codes []byte, spare int) {
	searchAVX2(&s.masks, &codes[0], &s.starts, &s.hits[0], len(s.hits), spare)
}
