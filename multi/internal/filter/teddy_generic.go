//go:build purego || !(amd64 || arm64)

package filter

func (f *teddy) mark(padded []byte, positions int, out []hit) int {
	return f.markPortable(padded, positions, out)
}
