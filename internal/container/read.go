package container

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
)

// A File is an open container. It is safe for any number of goroutines.
type File struct {
	Version  uint32
	Sections []Section // the caller checks that there are as many as its version has

	body    []byte
	table   []byte
	checked []atomic.Uint32 // a bit per block
}

// Open opens data, which it keeps, as a file of the given kind with a version
// from 1 to newest. It reads only the header.
func Open(data []byte, kind Kind, newest uint32) (*File, error) {
	h, err := parseHeader(data, kind, newest)
	if err != nil {
		return nil, err
	}
	if size := int64(len(data)); size < h.fileSize() {
		return nil, fmt.Errorf("%w: %d of its %d bytes are there", ErrTruncated, size, h.fileSize())
	} else if size > h.fileSize() {
		return nil, Altered("bytes follow its end")
	}
	f := &File{
		Version: h.version,
		body:    data[:h.bodySize],
		table:   data[h.bodySize:],
		checked: make([]atomic.Uint32, blockCount(h.bodySize)/32+1),
	}
	for _, span := range h.spans {
		f.Sections = append(f.Sections, Section{f, int(span[0]), int(span[1])})
	}
	return f, nil
}

// Read reads r to its end, opens that as [Open] does, and checks every block.
// Its memory grows with the bytes that arrive, whatever the header claims.
func Read(r io.Reader, kind Kind, newest uint32) (*File, error) {
	data, err := ReadUpTo(r, nil, int64(headerSize(maxSections)))
	if err != nil {
		return nil, err
	}
	h, err := parseHeader(data, kind, newest)
	if err != nil {
		return nil, err
	}
	if len(data) == headerSize(maxSections) {
		// One byte more than the file should have shows whether it ends there.
		if data, err = ReadUpTo(r, data, h.fileSize()+1); err != nil {
			return nil, err
		}
	}
	f, err := Open(data, kind, newest)
	if err != nil {
		return nil, err
	}
	if err := f.Verify(); err != nil {
		return nil, err
	}
	return f, nil
}

// ReadUpTo appends to data until it has size bytes or r ends. Its memory grows
// with the bytes that arrive, and leaves a third of them as garbage.
func ReadUpTo(r io.Reader, data []byte, size int64) ([]byte, error) {
	for int64(len(data)) < size {
		if len(data) == cap(data) {
			room := size
			for room > max(1<<20, 4*int64(len(data))) {
				room = (room + 3) / 4
			}
			data = append(make([]byte, 0, room), data...)
		}
		n, err := r.Read(data[len(data):cap(data)])
		data = data[:len(data)+n]
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
	}
	return data, nil
}

// Verify checks every block that has not been checked yet.
func (f *File) Verify() error { return f.verify(0, len(f.body)) }

// verify checks the blocks that hold body[start:end].
func (f *File) verify(start, end int) error {
	if start == end {
		return nil
	}
	for block := uint(start) / BlockSize; block <= uint(end-1)/BlockSize; block++ {
		if !f.isChecked(block) {
			if err := f.verifyBlock(int(block)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *File) isChecked(block uint) bool { return f.checked[block/32].Load()&(1<<(block%32)) != 0 }

func (f *File) verifyBlock(block int) error {
	rest := f.body[block*BlockSize:]
	if checksum(rest[:min(len(rest), BlockSize)]) != binary.LittleEndian.Uint32(f.table[block*sumSize:]) {
		return Altered(fmt.Sprintf("the block at byte %d fails its checksum", block*BlockSize))
	}
	f.checked[block/32].Or(1 << (block % 32))
	return nil
}

// A Section is one run of bytes in a [File]. It starts a multiple of 8 bytes
// into the file.
type Section struct {
	file       *File
	start, end int
}

// Len returns the number of bytes in the section.
func (s Section) Len() int { return s.end - s.start }

// Bytes checks the whole section and returns it, without a copy.
func (s Section) Bytes() ([]byte, error) { return s.Slice(0, s.Len()) }

// Slice checks bytes start to end of the section and returns them, without a
// copy. It panics if they are out of range.
func (s Section) Slice(start, end int) ([]byte, error) {
	b := s.Unchecked()[start:end:end]
	if err := s.file.verify(s.start+start, s.start+end); err != nil {
		return nil, err
	}
	return b, nil
}

// Checked reports whether byte i of the section has been read and checked before.
func (s Section) Checked(i int) bool { return s.file.isChecked(uint(s.start+i) / BlockSize) }

// Unchecked returns the section as it is, for a caller that passes each part
// through [Section.Slice] before it trusts it.
func (s Section) Unchecked() []byte { return s.file.body[s.start:s.end:s.end] }
