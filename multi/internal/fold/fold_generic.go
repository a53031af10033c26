//go:build purego || !(amd64 || arm64)

package fold

func (f *Folder) apply(dst, src []byte, _ int, out []marks) int {
	return f.applyPortable(dst, src, out)
}
