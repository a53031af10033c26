package input

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// PackedExtensions are the usual ends of the names of packed files.
var PackedExtensions = []string{".gz", ".bgz", ".zst", ".xz", ".bz2"}

// StoredForm says what a file has that its lines, written as plain UTF-8 with LF,
// would lack, as in "gzip compression and CRLF line ends". It returns "" if that
// is nothing, or if the file cannot be read.
func StoredForm(path string, opts Options) string {
	opts.Warn = nil
	r, err := Open(path, opts)
	if err != nil {
		return ""
	}
	defer r.Close()
	buf := make([]byte, BlockSize)
	n, err := r.Read(buf)
	crlf := !opts.Raw && !opts.NULEnds && bytes.Contains(buf[:n], []byte("\r\n"))
	for err == nil && r.decoder != nil && r.decoder.chosen == nil {
		_, err = r.Read(buf) // all is ASCII so far
	}
	var parts []string
	if r.packing != Uncompressed {
		parts = append(parts, string(r.packing)+" compression")
	}
	if d := r.decoder; d != nil && d.chosen != nil && d.codec != nil {
		parts = append(parts, "the encoding "+d.name)
	} else if r.mark != nil {
		parts = append(parts, "a byte-order mark")
	}
	if crlf {
		parts = append(parts, "CRLF line ends")
	}
	return strings.Join(parts, " and ")
}

// WatchBinary has Read look for what [Reader.Binary] reports. It must be called
// before r is read.
func (r *Reader) WatchBinary() {
	r.watchNUL = !r.opts.Raw
	extendsASCII := r.decoder == nil || r.decoder.chosen == nil
	r.binary = r.unread != nil || r.watchNUL && extendsASCII && looksRandom(r.stored.head)
}

// Binary reports whether the file is in a packed format that is not read, starts
// like no text, or has shown a NUL character so far. A raw file is never binary.
func (r *Reader) Binary() bool { return r.binary }

// looksRandom reports whether head has both control characters that no text uses
// and many bytes that are not UTF-8. A short packed or encrypted file, such as one
// of git's objects, may well lack a NUL.
func looksRandom(head []byte) bool {
	const endOfDOSFile, escape = 0x1a, 0x1b
	if utf8.Valid(head) {
		return false
	}
	controls, invalid := 0, 0
	for _, c := range string(head) {
		switch {
		case c == utf8.RuneError:
			invalid++
		case c < '\a' || c > 0x0f && c < ' ' && c != endOfDOSFile && c != escape:
			controls++
		}
	}
	return controls > 0 && 6*invalid >= len(head)
}
