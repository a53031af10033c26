package input

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// A Compression is a way of packing a file.
type Compression string

// The compressions that are recognised by content.
const (
	Uncompressed Compression = ""
	Gzip         Compression = "gzip"
	Zstd         Compression = "zstd"
)

const gzipMagic = "\x1f\x8b"

// zstdMagics holds the magic of a frame, then those of the 16 skippable frames,
// with which pzstd starts its files.
var zstdMagics = func() []string {
	magics := []string{"\x28\xb5\x2f\xfd"}
	for i := range byte(16) {
		magics = append(magics, string([]byte{0x50 + i, 0x2a, 0x4d, 0x18}))
	}
	return magics
}()

// unpack puts a decompressor in front of r.stored, if its content calls for one.
func (r *Reader) unpack() error {
	const bufferSize = 64 << 10
	packed := r.stored
	packed.fill(gzipMagic)
	packed.fill(zstdMagics...)
	var src io.Reader
	var err error
	switch head := string(packed.head[:min(4, len(packed.head))]); {
	case packed.startsWith(gzipMagic):
		r.packing = Gzip
		src, err = gzip.NewReader(bufio.NewReaderSize(packed, bufferSize))
	case slices.Contains(zstdMagics, head):
		r.packing = Zstd
		var z *zstd.Decoder
		z, err = zstd.NewReader(bufio.NewReaderSize(packed, bufferSize),
			zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(zstdWindow.Max)))
		if err == nil {
			src, r.release = z, z.Close
		}
	case len(head) >= 2 && head == zstdMagics[0][:len(head)]:
		r.packing, err = Zstd, io.ErrUnexpectedEOF
	default:
		return nil
	}
	if err != nil {
		return r.packing.explain(err)
	}
	r.stored = &peeker{src: unpacker{src, r.packing}}
	return nil
}

// An unpacker explains the errors of a decompressor.
type unpacker struct {
	src     io.Reader
	packing Compression
}

func (u unpacker) Read(p []byte) (int, error) {
	n, err := u.src.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = u.packing.explain(err)
	}
	return n, err
}

func (c Compression) explain(err error) error {
	_, fromDisk := errors.AsType[*fs.PathError](err)
	switch {
	case fromDisk:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return fmt.Errorf("%s data is cut off", c)
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return &LimitError{zstdWindow}
	}
	return fmt.Errorf("%s data is corrupt: %w", c, err)
}

// NewWriter returns a writer that packs into w. Closing it leaves w open.
func (c Compression) NewWriter(w io.Writer) (io.WriteCloser, error) {
	switch c {
	case Gzip:
		return gzip.NewWriter(w), nil
	case Zstd:
		return zstd.NewWriter(w, zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true))
	}
	return unclosed{w}, nil
}

type unclosed struct{ io.Writer }

func (unclosed) Close() error { return nil }
