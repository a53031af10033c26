package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/klauspost/compress/zstd"
)

// startsSkippableFrame reports whether head agrees, as far as it goes, with the
// magic of one of zstd's 16 kinds of frame that hold no text.
func startsSkippableFrame(head []byte) bool {
	const rest = "\x2a\x4d\x18"
	return len(head) > 0 && head[0]&0xf0 == 0x50 && string(head[1:min(len(head), 4)]) == rest[:min(len(head), 4)-1]
}

type zstdReader struct {
	decoder *zstd.Decoder
	window  Limit
	packed  tailReader

	// What a new file must have too.
	metadata    []byte // the skippable frames at the start
	tooMuch     bool   // they are more than is held
	hasChecksum bool
}

func newZstdReader(packed *bufio.Reader, window Limit) (z *zstdReader, err error) {
	z = &zstdReader{window: window, packed: tailReader{src: packed}, hasChecksum: true}
	head, _ := packed.Peek(len(zstdMagic)) // the decoder will meet any error
	if len(head) < len(zstdMagic) {
		return nil, io.ErrUnexpectedEOF
	}
	z.noteHeader(packed)
	z.decoder, err = zstd.NewReader(&z.packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(window.Max)))
	return z, err
}

// noteHeader looks at the frames up to the first that holds text, without reading them.
func (z *zstdReader) noteHeader(packed *bufio.Reader) {
	const headerSize, checksumFlag = 8, 4
	// Before each frame, pzstd puts its size, which a new file is better without.
	const pzstdHeader = "\x50\x2a\x4d\x18\x04\x00\x00\x00"
	for at := 0; ; {
		head, err := packed.Peek(at + headerSize)
		if z.tooMuch = errors.Is(err, bufio.ErrBufferFull); err != nil {
			return
		}
		if !startsSkippableFrame(head[at:]) {
			z.hasChecksum = head[at+len(zstdMagic)]&checksumFlag != 0
			if !bytes.HasPrefix(head, []byte(pzstdHeader)) {
				z.metadata = bytes.Clone(head[:at])
			}
			return
		}
		at += headerSize + int(min(binary.LittleEndian.Uint32(head[at+4:]), uint32(packed.Size())))
	}
}

func (z *zstdReader) Read(p []byte) (int, error) {
	n, err := z.decoder.Read(p)
	if errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded) {
		err = &LimitError{z.window}
	}
	return n, err
}

func (z *zstdReader) release() { z.decoder.Close() }

func (z *zstdReader) repack(w io.Writer) (io.WriteCloser, error) {
	if z.tooMuch {
		return nil, cannotRepack("zstd with so long a header")
	}
	if _, err := w.Write(z.metadata); err != nil {
		return nil, err
	}
	encoder, err := newZstdWriter(w, z.hasChecksum)
	return zstdRepacker{Encoder: encoder, source: z}, err
}

func newZstdWriter(w io.Writer, checksum bool) (*zstd.Encoder, error) {
	return zstd.NewWriter(w, zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true), zstd.WithEncoderCRC(checksum))
}

// A zstdRepacker fails at the end if its source ended in a table of its frames.
type zstdRepacker struct {
	*zstd.Encoder
	source *zstdReader
}

func (z zstdRepacker) Close() error {
	const seekTableMagic = 0xb1ea928f // as it is stored, first byte first
	if z.source.packed.tail == seekTableMagic {
		return cannotRepack("seekable zstd")
	}
	return z.Encoder.Close()
}

// A tailReader remembers the last four bytes that it read.
type tailReader struct {
	src  io.Reader
	tail uint32
}

func (t *tailReader) Read(p []byte) (int, error) {
	n, err := t.src.Read(p)
	for _, b := range p[max(0, n-4):n] {
		t.tail = t.tail<<8 | uint32(b)
	}
	return n, err
}
