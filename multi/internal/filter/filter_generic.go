//go:build purego || !amd64

package filter

import "github.com/strand/strand/internal/cpu"

func (f *registerBloom) mark(padded []byte, positions int, out []hit) int {
	return f.markPortable(padded, positions, out)
}

func (f *bloom) mark(padded []byte, tries int, out []hit) int {
	return f.markPortable(padded, tries, out)
}

func expand(_ cpu.Level, hits []hit, _ bool, out []uint32) int { return expandPortable(hits, out) }

func (f *Prefix) runs(s *Scratch, text []byte, starts int) []uint32 {
	return f.runsPortable(s, text, starts)
}

func (f *Prefix) keepGrams(text []byte, positions []uint32) int {
	return f.keepGramsPortable(text, positions)
}

// Next returns the first position in [from, to) that f passes, or to. The shortest
// key must fit at each of them, and there must be one.
func (f *Prefix) Next(text []byte, from, to int) int { return f.nextPortable(text, from, to) }
