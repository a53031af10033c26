package container

import (
	"encoding/binary"
	"hash/crc32"
	"io"
)

// Write writes a file that holds the sections, at most 255 of them, and returns
// the number of bytes written. It copies no section.
func Write(w io.Writer, kind Kind, version uint32, sections ...[]byte) (int64, error) {
	if len(sections) > maxSections {
		panic("container: too many sections")
	}
	header := append(make([]byte, 0, headerSize(len(sections))), magic...)
	header = binary.LittleEndian.AppendUint32(header, uint32(kind))
	header = binary.LittleEndian.AppendUint32(header, version)
	header = binary.LittleEndian.AppendUint32(header, uint32(len(sections)))
	header = binary.LittleEndian.AppendUint32(header, checksum(header))
	for _, s := range sections {
		header = binary.LittleEndian.AppendUint64(header, uint64(len(s)))
	}
	header = binary.LittleEndian.AppendUint32(header, checksum(header[preambleSize:]))

	out := summingWriter{w: w}
	out.writeSummed(header)
	for _, s := range sections {
		out.writeSummed(make([]byte, padding(out.written)))
		out.writeSummed(s)
	}
	out.finish()
	return out.written, out.err
}

// A summingWriter builds the checksum table of what passes through it, and
// does nothing after its first error.
type summingWriter struct {
	w       io.Writer
	written int64
	sum     uint32 // of the current block so far
	table   []byte
	err     error
}

// writeChunk is small enough to be still in the cache when it is written.
const writeChunk = 64 * BlockSize

func (s *summingWriter) writeSummed(b []byte) {
	for len(b) > 0 && s.err == nil {
		chunk := b[:min(len(b), writeChunk)]
		room := BlockSize - int(s.written%BlockSize)
		rest := chunk
		for len(rest) >= room {
			s.sum = crc32.Update(s.sum, castagnoli, rest[:room])
			s.endBlock()
			rest, room = rest[room:], BlockSize
		}
		s.sum = crc32.Update(s.sum, castagnoli, rest)
		s.write(chunk)
		b = b[len(chunk):]
	}
}

// finish writes the table.
func (s *summingWriter) finish() {
	if s.written%BlockSize != 0 {
		s.endBlock()
	}
	s.write(s.table)
}

func (s *summingWriter) endBlock() {
	s.table = binary.LittleEndian.AppendUint32(s.table, s.sum)
	s.sum = 0
}

func (s *summingWriter) write(b []byte) {
	if s.err != nil {
		return
	}
	n, err := s.w.Write(b)
	s.written += int64(n)
	if err == nil && n < len(b) {
		err = io.ErrShortWrite
	}
	s.err = err
}
