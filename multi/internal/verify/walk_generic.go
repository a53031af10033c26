//go:build purego || !amd64

package verify

func (t *Trie) walk(s *Scratch, text []byte, starts []uint32, lower bool) (n, steps int) {
	return t.walkPortable(s, text, starts, lower)
}
