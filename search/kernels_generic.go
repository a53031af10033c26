//go:build purego || !(amd64 || arm64)

package search

func (s *scanner) kernel(text string, at, stride, vectors int, found *hits) (n, left int) {
	return s.filterPortable(text, at, stride, vectors, found)
}
