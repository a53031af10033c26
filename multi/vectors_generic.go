//go:build purego || !(amd64 || arm64)

package multi

import "github.com/strand/strand/internal/cpu"

func (f *teddy) mark(padded []byte, positions int, out []hit) int {
	return f.markPortable(padded, positions, out)
}

func lowerASCII(_ cpu.Level, dst, src []byte) bool { return lowerASCIIPortable(dst, src) }
