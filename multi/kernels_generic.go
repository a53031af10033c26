//go:build purego || !amd64

package multi

import "github.com/strand/strand/internal/cpu"

func (f *sieve) mark(padded []byte, positions int, out []hit) int {
	return f.markPortable(padded, positions, out)
}

func (f *bloom) mark(padded []byte, tries int, out []hit) int {
	return f.markPortable(padded, tries, out)
}

func expand(_ cpu.Level, hits []hit, out []uint32) int { return expandPortable(hits, out) }

func (t *tier) pairUp(_ cpu.Level, padded []byte, candidates []uint32, pairs []pair) int {
	return t.pairUpPortable(padded, candidates, pairs)
}

func (t *tier) weed(_ cpu.Level, padded []byte, starts int, pairs, out []pair) int {
	return t.weedPortable(padded, starts, pairs, out)
}
