//go:build purego || !(amd64 || arm64)

package multi

func (f *teddy) mark(padded []byte, positions int, out []hit) int {
	return f.markPortable(padded, positions, out)
}

func (f *folder) apply(dst, src []byte, _ int, out []hit) int { return f.applyPortable(dst, src, out) }
