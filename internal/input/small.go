package input

import (
	"bytes"
	"io"
	"io/fs"
	"os"
)

// ReadSmall is a shortcut for a command that reads many files. Most of those are
// small and plain, and a Reader would cost more than their bytes. It returns the text
// of the regular file at path, if that fits in buf and a Reader would neither change
// it nor warn of it. Otherwise, or if it is the file that except describes, or after
// any error, the caller must use Open.
func ReadSmall(path string, opts *Options, buf []byte, except fs.FileInfo) (text []byte, ok bool) {
	n, ok := readWhole(path, buf, except)
	return buf[:n], ok && opts.takesAsItIs(buf[:n])
}

// readWholePortably reads a regular file that is shorter than buf. It leaves alone
// one that claims to be empty, as those in /proc do, which may give their text only once.
func readWholePortably(path string, buf []byte, except fs.FileInfo) (n int, ok bool) {
	file, err := openFile(path)
	if err != nil {
		return 0, false
	}
	defer file.Close() //nolint:errcheck // it is only read
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 || info.Size() >= int64(len(buf)) || os.SameFile(info, except) {
		return 0, false
	}
	// The spare byte shows whether the file has grown, which saves a read to find its end.
	n, err = file.Read(buf[:info.Size()+1])
	return n, err == nil && int64(n) == info.Size()
}

// takesAsItIs reports whether a Reader would give the whole of a file as it is
// stored, with no warning. In doubt it says no.
func (o *Options) takesAsItIs(stored []byte) bool {
	if o.MaxLine != 0 && len(stored) > o.MaxLine {
		return false
	}
	if o.Raw {
		return true
	}
	p := peeker{head: stored[:min(len(stored), headSize)], err: io.EOF}
	for i := range marks {
		if p.startsWith(marks[i].bytes) {
			return false
		}
	}
	endsInCR := bytes.IndexByte(stored, '\n') < 0 && bytes.IndexByte(stored, '\r') >= 0
	return o.Encoding.name == "" && !endsInCR && identify(&p).name == "" && guessUnmarked(p.head) == ""
}
