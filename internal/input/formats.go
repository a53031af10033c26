package input

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A format is a kind of packed file, known by its first bytes. No signature is
// one that a text would start with.
type format struct {
	signature   string
	anyAt       int // if not 0, the place of a byte of the signature that varies
	name        string
	compression Compression // Uncompressed for a format that is not read
}

const (
	gzipMagic = "\x1f\x8b"
	zstdMagic = "\x28\xb5\x2f\xfd"
)

var formats = [...]format{
	{signature: gzipMagic, name: "gzip", compression: Gzip},
	{signature: zstdMagic, name: "zstd", compression: Zstd},
	{signature: "\xfd7zXZ\x00", name: "xz", compression: XZ},
	{signature: "BZh?1AY&SY", anyAt: 3, name: "bzip2", compression: Bzip2},
	{signature: "BZh?\x17\x72\x45\x38\x50\x90", anyAt: 3, name: "bzip2", compression: Bzip2}, // of no text

	{signature: "PK\x03\x04", name: "zip"},
	{signature: "PK\x05\x06", name: "zip"},
	{signature: "PK\x07\x08", name: "zip"},
	{signature: "7z\xbc\xaf\x27\x1c", name: "7z"},
	{signature: "Rar!\x1a\x07", name: "rar"},
	{signature: "MSCF\x00\x00\x00\x00", name: "cab"},
	{signature: "xar!\x00", name: "xar"},
	{signature: "!<arch>\ndebian-binary", name: "deb"},
	{signature: "\xed\xab\xee\xdb", name: "rpm"},
	{signature: "\x04\x22\x4d\x18", name: "lz4"},
	{signature: "\x02\x21\x4c\x18", name: "lz4"},
	{signature: "mozLz40\x00", name: "lz4"},
	{signature: "LZIP\x01", name: "lzip"},
	{signature: "\x5d\x00\x00?\x00", anyAt: 3, name: "lzma"},
	{signature: "\x5d\x00\x00\x00", name: "lzma"},
	{signature: "\x89LZO\x00", name: "lzop"},
	{signature: "\x1f\x9d", name: "compress (.Z)"},
	{signature: "\xff\x06\x00\x00sNaPpY", name: "snappy"},
	{signature: "\x82SNAPPY\x00", name: "snappy"},
	{signature: "\xff\x06\x00\x00S2sTwO", name: "s2"},
	{signature: "PAR1\x15", name: "Parquet"},
	{signature: "Obj\x01", name: "Avro"},
	{signature: "%PDF-?.", anyAt: 5, name: "PDF"},
}

// compare reports whether head agrees with the signature as far as both go.
func (f *format) compare(head []byte) bool {
	for i := range min(len(head), len(f.signature)) {
		if head[i] != f.signature[i] && (i == 0 || i != f.anyAt) {
			return false
		}
	}
	return true
}

// identify returns the format of what p reads, or the zero format. It reads only
// while the answer is open, so a short first line on a slow pipe is not held back.
func identify(p *peeker) format {
	for {
		head, open := p.head, len(p.head) == 0
		for i := range formats {
			if f := &formats[i]; f.compare(head) {
				if len(head) >= len(f.signature) {
					return *f
				}
				open = true
			}
		}
		skippable := startsSkippableFrame(head)
		if skippable && len(head) >= len(zstdMagic) {
			return format{name: "zstd", compression: Zstd}
		}
		if !open && !skippable {
			return format{}
		}
		if !p.more() {
			return cutShort(head)
		}
	}
}

// cutShort returns the compression whose signature a whole file is the start
// of, unless that could as well be text.
func cutShort(file []byte) format {
	for _, f := range formats {
		if f.compression != Uncompressed && f.compare(file) && len(file) >= 2 && (f.compression != Bzip2 || len(file) > len("BZh9")) {
			return f
		}
	}
	return format{}
}

// A PackedError is the warning about a file in a packed format that is not read.
type PackedError struct {
	Format string
	Inside Compression // which was unpacked to find it
}

func (e *PackedError) Error() string {
	what := e.Format + " data"
	if e.Inside != Uncompressed {
		what += " inside " + string(e.Inside)
	}
	return what + " is not unpacked, so its text goes unseen; unpack it first, or take its bytes as they are (--raw)"
}

// A PackedTally sums up the PackedErrors of a tree of files in one warning.
type PackedTally struct {
	formats map[string]bool
	count   int
	first   string
}

// Add counts the file called name.
func (t *PackedTally) Add(name string, e *PackedError) {
	if t.count++; t.formats == nil {
		t.formats, t.first = map[string]bool{}, name
	}
	t.formats[e.Format] = true
}

// Warning returns the warning, or nil if no file was counted.
func (t *PackedTally) Warning() error {
	names := strings.Join(slices.Sorted(maps.Keys(t.formats)), ", ")
	switch t.count {
	case 0:
		return nil
	case 1:
		return FileError(t.first, &PackedError{Format: names})
	}
	return fmt.Errorf("%d files, such as %s, are not unpacked (%s), so their text goes unseen", t.count, t.first, names)
}
