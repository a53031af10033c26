//go:build !linux || !(amd64 || arm64)

package input

import "io/fs"

func readWhole(path string, buf []byte, except fs.FileInfo) (n int, ok bool) {
	return readWholePortably(path, buf, except)
}
