//go:build !purego

package verify

import "github.com/strand/strand/internal/cpu"

func (t *Trie) walk(s *Scratch, text []byte, starts []uint32, lower bool) (n, steps int) {
	if t.level < cpu.AVX2 || lower {
		return t.walkPortable(s, text, starts, lower)
	}
	return walkAVX2(&t.first.labelFactor, &s.found[0].Start, &text[0], len(text), &starts[0], len(starts))
}
