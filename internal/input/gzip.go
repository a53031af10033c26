package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"
)

// A gzip file (RFC 1952) is a series of members, each a header, deflated data and
// a checksum. The framing is read here because the libraries refuse long comments
// and padding, and give no way to write a header back as it was.

// The flags of a header, and the places in it.
const (
	gzipHasChecksum = 1 << (iota + 1)
	gzipHasExtra
	gzipHasName
	gzipHasComment
	gzipReserved = 0xe0

	gzipFlagsAt   = 3
	gzipEffortAt  = 8
	gzipFixedSize = 10
)

// A gzipHeader is the header of a member, as it is stored.
type gzipHeader []byte

// read replaces h by the next header in packed.
func (h *gzipHeader) read(packed *bufio.Reader) (err error) {
	const deflate, maxSize = 8, 16 << 20
	stored := (*h)[:0]
	take := func(n int) {
		if stored = append(stored, make([]byte, n)...); err == nil {
			_, err = io.ReadFull(packed, stored[len(stored)-n:])
		}
	}
	take(len(gzipMagic))
	if err == nil && string(stored) != gzipMagic {
		return gzip.ErrHeader
	}
	take(gzipFixedSize - len(gzipMagic))
	flags := stored[gzipFlagsAt]
	if err == nil && (stored[2] != deflate || flags&gzipReserved != 0) {
		return gzip.ErrHeader
	}
	if flags&gzipHasExtra != 0 {
		take(2)
		take(int(binary.LittleEndian.Uint16(stored[gzipFixedSize:])))
	}
	for _, text := range [...]byte{gzipHasName, gzipHasComment} {
		for ended := flags&text == 0; !ended && err == nil; ended = stored[len(stored)-1] == 0 {
			if take(1); len(stored) > maxSize {
				return gzip.ErrHeader
			}
		}
	}
	if flags&gzipHasChecksum != 0 {
		want := uint16(crc32.ChecksumIEEE(stored))
		if take(2); err == nil && binary.LittleEndian.Uint16(stored[len(stored)-2:]) != want {
			return gzip.ErrHeader
		}
	}
	*h = stored
	return unexpected(err)
}

// field returns the offset of the data of an extra field, or 0 if h has none with that id.
func (h gzipHeader) field(id string) int {
	if h[gzipFlagsAt]&gzipHasExtra == 0 {
		return 0
	}
	at := gzipFixedSize + 2
	for end := at + int(binary.LittleEndian.Uint16(h[gzipFixedSize:])); at+4 <= end; {
		next := at + 4 + int(binary.LittleEndian.Uint16(h[at+2:]))
		if string(h[at:at+2]) == id && next <= end && next >= at+6 {
			return at + 4
		}
		at = next
	}
	return 0
}

// bgzfField holds the size of a member of BGZF, the blocked gzip of genomics.
const bgzfField = "BC"

type gzipReader struct {
	packed   *bufio.Reader
	inflater io.ReadCloser
	warn     func(error)

	first, header gzipHeader // of the first member, and of this one
	members       int
	sum, size     uint32 // of this member so far
	between       bool   // this member has ended
	err           error
}

func newGzipReader(packed *bufio.Reader, warn func(error)) (*gzipReader, error) {
	z := &gzipReader{packed: packed, inflater: flate.NewReader(packed), warn: warn, members: 1}
	err := z.header.read(packed)
	z.first = bytes.Clone(z.header)
	return z, err
}

func (z *gzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && z.err == nil && len(p) > 0 {
		if z.between {
			z.err = z.nextMember()
			continue
		}
		n, z.err = z.inflater.Read(p)
		z.sum, z.size = crc32.Update(z.sum, crc32.IEEETable, p[:n]), z.size+uint32(n)
		if errors.Is(z.err, io.EOF) {
			z.between, z.err = true, z.checkMember()
		}
	}
	return n, z.err
}

func (z *gzipReader) checkMember() error {
	trailer, err := z.packed.Peek(8)
	if err != nil {
		return unexpected(err)
	}
	if binary.LittleEndian.Uint32(trailer) != z.sum || binary.LittleEndian.Uint32(trailer[4:]) != z.size {
		return gzip.ErrChecksum
	}
	_, err = z.packed.Discard(len(trailer))
	return err
}

func (z *gzipReader) nextMember() error {
	err := skipZeros(z.packed)
	if errors.Is(err, io.EOF) && z.size > 0 && z.header.field(bgzfField) > 0 {
		return formatError("gzip data is cut off: it lacks the empty block that ends BGZF")
	}
	if err == nil {
		err = z.header.read(z.packed)
	}
	if err != nil {
		return err
	}
	z.members, z.sum, z.size, z.between = z.members+1, 0, 0, false
	return z.inflater.(flate.Resetter).Reset(z.packed, nil)
}

func (*gzipReader) release() {}

func (z *gzipReader) repack(w io.Writer) (io.WriteCloser, error) {
	// These fields give the sizes of parts of the file, and would become wrong.
	for _, sized := range [...]struct{ id, name string }{{"RA", "dictzip"}, {"IG", "mgzip"}, {"MZ", "MiGz"}} {
		if z.first.field(sized.id) > 0 {
			return nil, cannotRepack(sized.name)
		}
	}
	level := flate.DefaultCompression
	switch z.first[gzipEffortAt] {
	case 2:
		level = flate.BestCompression
	case 4:
		level = flate.BestSpeed
	}
	deflater, err := flate.NewWriter(w, level)
	if err != nil {
		return nil, err
	}
	if z.first.field(bgzfField) > 0 {
		return &bgzfWriter{dst: w, header: z.first, deflater: deflater}, nil
	}
	_, err = w.Write(z.first)
	return &gzipWriter{dst: w, source: z, deflater: deflater}, err
}

// A gzipWriter writes what follows the header of a member.
type gzipWriter struct {
	dst       io.Writer
	source    *gzipReader
	deflater  *flate.Writer
	sum, size uint32
}

func (z *gzipWriter) Write(p []byte) (int, error) {
	z.sum, z.size = crc32.Update(z.sum, crc32.IEEETable, p), z.size+uint32(len(p))
	return z.deflater.Write(p)
}

func (z *gzipWriter) Close() error {
	if err := z.deflater.Close(); err != nil {
		return err
	}
	if z.source.members > 1 {
		z.source.warn(errors.New("its gzip members are joined into one, under the header of the first"))
	}
	_, err := z.dst.Write(appendGzipTrailer(nil, z.sum, z.size))
	return err
}

func appendGzipTrailer(dst []byte, sum, size uint32) []byte {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(dst, sum), size)
}

// A bgzfWriter writes members of at most 64 KiB that each give their size, and
// then an empty one, as section 4.1 of the SAM specification has it.
type bgzfWriter struct {
	dst      io.Writer
	header   gzipHeader
	deflater *flate.Writer
	text     []byte
	member   bytes.Buffer
}

const (
	bgzfTextSize = 0xff00 // leaves room for text that grows when it is deflated
	bgzfEnd      = "\x1f\x8b\x08\x04\x00\x00\x00\x00\x00\xff\x06\x00BC\x02\x00\x1b\x00\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"
)

func (z *bgzfWriter) Write(p []byte) (written int, err error) {
	for written < len(p) && err == nil {
		n := min(len(p)-written, bgzfTextSize-len(z.text))
		z.text, written = append(z.text, p[written:written+n]...), written+n
		if len(z.text) == bgzfTextSize {
			err = z.writeMember(z.text)
			z.text = z.text[:0]
		}
	}
	return written, err
}

func (z *bgzfWriter) writeMember(text []byte) error {
	z.member.Reset()
	z.member.Write(z.header)
	z.deflater.Reset(&z.member)
	_, err := z.deflater.Write(text)
	if err := errors.Join(err, z.deflater.Close()); err != nil {
		return err
	}
	member := appendGzipTrailer(z.member.Bytes(), crc32.ChecksumIEEE(text), uint32(len(text)))
	if len(member) > 1<<16 {
		return cannotRepack("BGZF with so long a header")
	}
	binary.LittleEndian.PutUint16(member[z.header.field(bgzfField):], uint16(len(member)-1))
	if end := len(z.header) - 2; z.header[gzipFlagsAt]&gzipHasChecksum != 0 {
		binary.LittleEndian.PutUint16(member[end:], uint16(crc32.ChecksumIEEE(member[:end])))
	}
	_, err = z.dst.Write(member)
	return err
}

func (z *bgzfWriter) Close() error {
	if len(z.text) > 0 {
		if err := z.writeMember(z.text); err != nil {
			return err
		}
	}
	_, err := io.WriteString(z.dst, bgzfEnd)
	return err
}
