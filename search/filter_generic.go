//go:build purego || !(amd64 || arm64)

package search

func (s *scanner) kernel(text string, at, stride, vectors int, found *hits) (n, left int) {
	return s.filterPortable(text, at, stride, vectors, found)
}

func (s *scanner) coarseKernel(text string, at, blocks int, found *hits) (n, left, suspects int) {
	return s.coarsePortable(text, at, blocks, found)
}
