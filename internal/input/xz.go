package input

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

type xzReader struct {
	*xz.Reader
	framing *xzFraming
}

func newXZReader(packed *bufio.Reader, dictionary Limit) (xzReader, error) {
	framing := &xzFraming{packed: packed, limit: dictionary, next: (*xzFraming).streamHeader}
	r, err := xz.ReaderConfig{DictCap: lzma.MinDictCap}.NewReader(framing)
	return xzReader{Reader: r, framing: framing}, err
}

func (xzReader) release() {}

func (z xzReader) repack(w io.Writer) (io.WriteCloser, error) {
	check := z.framing.check
	return xz.WriterConfig{CheckSum: check, NoCheckSum: check == xz.None}.NewWriter(w)
}

// An xzFraming passes an xz file on to the decoder, and follows its parts as they
// go by. Left to itself, the decoder takes a file that is cut between two blocks
// for whole, and allocates whatever dictionary a block asks for, up to 4 GiB. The
// decoder does all other checks.
type xzFraming struct {
	packed *bufio.Reader
	limit  Limit

	// next looks at the part that comes next, sets the one after it, and returns its size.
	next    func(*xzFraming) (size int, err error)
	part    []byte // what remains to be passed on, in the buffer of packed
	left    int    // of this part, beyond that
	offset  int64  // of the end of this part
	check   byte   // the kind of checksum after each block
	numbers uint64 // that remain in the index
}

func (f *xzFraming) Read(p []byte) (int, error) {
	// The decoder asks for one byte at a time, so this path is short.
	if len(f.part) == 0 {
		if err := f.refill(); err != nil {
			return 0, err
		}
	}
	if len(p) == 1 {
		p[0], f.part = f.part[0], f.part[1:]
		return 1, nil
	}
	n := copy(p, f.part)
	f.part = f.part[n:]
	return n, nil
}

func (f *xzFraming) refill() (err error) {
	for f.left == 0 {
		if f.left, err = f.next(f); err != nil {
			return err
		}
		f.offset += int64(f.left)
	}
	if _, err := f.peek(1); err != nil {
		return err
	}
	// The bytes stay in the buffer until packed is used again, after the last of them.
	f.part, _ = f.packed.Peek(min(f.left, f.packed.Buffered()))
	f.left -= len(f.part)
	_, err = f.packed.Discard(len(f.part))
	return err
}

func (f *xzFraming) peek(n int) ([]byte, error) {
	head, err := f.packed.Peek(n)
	return head, unexpected(err)
}

// padding returns how far it is to a multiple of four bytes.
func (f *xzFraming) padding() int { return int(-f.offset & 3) }

func (f *xzFraming) streamHeader() (int, error) {
	if err := skipZeros(f.packed); err != nil {
		return 0, err // only here may the file end
	}
	head, err := f.peek(xz.HeaderLen)
	if err != nil {
		return 0, err
	}
	f.check, f.next = head[7]&0x0f, (*xzFraming).blockHeader
	return xz.HeaderLen, nil
}

func (f *xzFraming) blockHeader() (int, error) {
	const lzma2, hasSizes = 0x21, 0xc0
	head, err := f.peek(1)
	if err != nil {
		return 0, err
	}
	if head[0] == 0 {
		f.next = (*xzFraming).indexCount
		return 1, nil
	}
	if head, err = f.peek((int(head[0]) + 1) * 4); err != nil {
		return 0, err
	}
	filter := head[2:]
	for sizes := head[1] & hasSizes; sizes != 0; sizes &= sizes - 1 {
		_, n := binary.Uvarint(filter)
		filter = filter[max(n, 0):]
	}
	if len(filter) < 3 {
		return 0, errors.New("invalid block header")
	}
	if filter[0] != lzma2 {
		return 0, formatError("xz data with a filter other than LZMA2 is not read; unpack it with xz -d")
	}
	if size, err := lzma.DecodeDictCap(filter[2]); err == nil && size > f.limit.Max {
		return 0, &LimitError{f.limit}
	}
	f.next = (*xzFraming).chunk
	return len(head), nil
}

func (f *xzFraming) chunk() (int, error) {
	head, err := f.peek(5) // even the last is followed by as many bytes
	if err != nil {
		return 0, err
	}
	switch control := head[0]; {
	case control == 0:
		f.next = (*xzFraming).blockEnd
		return 1, nil
	case control < 0x80: // stored as it is
		return 3 + int(binary.BigEndian.Uint16(head[1:])) + 1, nil
	case control < 0xc0:
		return 5 + int(binary.BigEndian.Uint16(head[3:])) + 1, nil
	}
	return 6 + int(binary.BigEndian.Uint16(head[3:])) + 1, nil // with new properties
}

func (f *xzFraming) blockEnd() (int, error) {
	f.next = (*xzFraming).blockHeader
	if f.check == xz.None {
		return f.padding(), nil
	}
	return f.padding() + 4<<((f.check-1)/3), nil
}

func (f *xzFraming) indexCount() (int, error) {
	blocks, size, err := f.number()
	f.numbers, f.next = 2*blocks, (*xzFraming).indexRest
	return size, err
}

func (f *xzFraming) indexRest() (int, error) {
	const checksum, footer = 4, 12
	if f.numbers == 0 {
		f.next = (*xzFraming).streamHeader
		return f.padding() + checksum + footer, nil
	}
	f.numbers--
	_, size, err := f.number()
	return size, err
}

func (f *xzFraming) number() (n uint64, size int, err error) {
	head, err := f.peek(binary.MaxVarintLen64) // the footer follows
	if n, size = binary.Uvarint(head); size <= 0 && err == nil {
		err = errors.New("invalid index")
	}
	return n, max(size, 0), err
}
