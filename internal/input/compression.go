package input

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/klauspost/compress/gzip"
	"github.com/ulikunitz/xz"
)

// A Compression is a way of packing a file.
type Compression string

// The compressions that are read.
const (
	Uncompressed Compression = ""
	Gzip         Compression = "gzip"
	Zstd         Compression = "zstd"
	XZ           Compression = "xz"
	Bzip2        Compression = "bzip2"
)

// A decompressor unpacks a file, and can pack another as that one was.
type decompressor interface {
	io.Reader
	// repack returns a writer that packs into w. The decompressor must have
	// reached its end by the time the writer is closed.
	repack(w io.Writer) (io.WriteCloser, error)
	release()
}

// unpack puts a decompressor in front of r.stored, if its content calls for one,
// and notes a packed format that it cannot read.
func (r *Reader) unpack() (err error) {
	format := identify(r.stored)
	if format.compression != Uncompressed {
		const bufferSize = 64 << 10
		packed := bufio.NewReaderSize(r.stored, bufferSize)
		switch r.packing = format.compression; r.packing {
		case Gzip:
			r.unpacker, err = newGzipReader(packed, r.warn)
		case Zstd:
			r.unpacker, err = newZstdReader(packed, r.opts.withinMemory(zstdWindow, 4))
		case XZ:
			r.unpacker, err = newXZReader(packed, r.opts.withinMemory(xzDictionary, 4))
		default:
			r.unpacker = bzip2Reader{Reader: bzip2.NewReader(packed), packed: packed}
		}
		if err != nil {
			r.unpacker = nil
			return r.packing.explain(err)
		}
		r.stored = &peeker{src: explainer{src: r.unpacker, packing: r.packing}}
		format = identify(r.stored)
	}
	if format.name != "" {
		r.unread = &PackedError{Format: format.name, Inside: r.packing}
		r.warn(r.unread)
	}
	return nil
}

// An explainer explains the errors of a decompressor.
type explainer struct {
	src     io.Reader
	packing Compression
}

func (e explainer) Read(p []byte) (int, error) {
	n, err := e.src.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = e.packing.explain(err)
	}
	return n, err
}

// A formatError needs no further explanation.
type formatError string

func (e formatError) Error() string { return string(e) }

func (c Compression) explain(err error) error {
	_, fromDisk := errors.AsType[*fs.PathError](err)
	_, overLimit := errors.AsType[*LimitError](err)
	_, explained := errors.AsType[formatError](err)
	switch {
	case fromDisk, overLimit, explained:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return fmt.Errorf("%s data is cut off", c)
	}
	return fmt.Errorf("%s data is corrupt: %w", c, err)
}

// unexpected returns err, for a place where the data must not end.
func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

// skipZeros passes over the padding that tapes and block devices add. Its error
// is io.EOF if nothing else follows.
func skipZeros(packed *bufio.Reader) error {
	for {
		if b, err := packed.ReadByte(); err != nil {
			return err
		} else if b != 0 {
			return packed.UnreadByte()
		}
	}
}

// Repack returns a writer that packs into w as the file is packed, with the same
// header. Close it once r has reached its end; that leaves w open. If the format
// cannot be kept, Repack or Close returns an error.
func (r *Reader) Repack(w io.Writer) (io.WriteCloser, error) {
	if r.unpacker == nil {
		return unclosed{w}, nil
	}
	packer, err := r.unpacker.repack(w)
	if _, ours := errors.AsType[formatError](err); ours {
		err = r.named(err)
	}
	return packer, err
}

func cannotRepack(what string) error {
	return formatError(what + " cannot be written again; unpack the file first")
}

// NewWriter returns a writer that packs into w. Closing it leaves w open.
func (c Compression) NewWriter(w io.Writer) (io.WriteCloser, error) {
	switch c {
	case Gzip:
		return gzip.NewWriter(w), nil
	case Zstd:
		return newZstdWriter(w, true)
	case XZ:
		return xz.WriterConfig{DictCap: 1 << 20}.NewWriter(w)
	case Bzip2:
		return nil, cannotRepack("bzip2")
	}
	return unclosed{w}, nil
}

type unclosed struct{ io.Writer }

func (unclosed) Close() error { return nil }

// A bzip2Reader accepts padding after the last stream, as bzip2 -d does.
type bzip2Reader struct {
	io.Reader
	packed *bufio.Reader
}

func (b bzip2Reader) Read(p []byte) (int, error) {
	const noFurtherStream = bzip2.StructuralError("bad magic value in continuation file")
	n, err := b.Reader.Read(p)
	if errors.Is(err, noFurtherStream) && b.packed.UnreadByte() == nil && errors.Is(skipZeros(b.packed), io.EOF) {
		err = io.EOF
	}
	return n, err
}

func (bzip2Reader) repack(w io.Writer) (io.WriteCloser, error) { return Bzip2.NewWriter(w) }

func (bzip2Reader) release() {}
