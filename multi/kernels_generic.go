//go:build purego || !amd64

package multi

import "github.com/strand/strand/internal/cpu"

func (f *teddy) kernel(padded []byte, positions int, out []hit) int {
	return f.markPortable(padded, positions, out)
}

func (f *sieve) kernel(padded []byte, positions int, out []hit) int {
	return f.markPortable(padded, positions, out)
}

func (f *bloom) kernel(padded []byte, positions int, out []uint32) int {
	return f.scanPortable(padded, positions, out)
}

func lowerASCII(_ cpu.Level, dst, src []byte) bool { return lowerASCIIPortable(dst, src) }

func expand(_ cpu.Level, hits []hit, out []uint32) int { return expandPortable(hits, out) }
