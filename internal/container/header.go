package container

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"strings"
)

// A header is the checked start of a file.
type header struct {
	version  uint32
	spans    [][2]int64 // start and end of each section
	bodySize int64      // of the header and the sections: what the table covers
}

func (h header) fileSize() int64 { return h.bodySize + sumSize*blockCount(h.bodySize) }

var errShortHeader = fmt.Errorf("%w: it ends inside its header", ErrTruncated)

// parsePreamble checks the first bytes of a file. Their layout never changes,
// so that any release can tell a newer file from a damaged one.
func parsePreamble(data []byte, want Kind, newest uint32) (version uint32, sections int, err error) {
	known := strings.HasPrefix(magic, string(data[:min(len(data), len(magic))]))
	// Summing the true magic, not the file's, tells damage there from a foreign file.
	intact := len(data) >= preambleSize &&
		crc32.Update(checksum([]byte(magic)), castagnoli, data[8:20]) == binary.LittleEndian.Uint32(data[20:])
	switch {
	case !known && !intact:
		return 0, 0, fmt.Errorf("%w: not a Strand %v", ErrForeign, want)
	case len(data) < preambleSize:
		return 0, 0, errShortHeader
	case !known || !intact:
		return 0, 0, Altered("its header fails its checksum")
	}
	kind := Kind(binary.LittleEndian.Uint32(data[8:]))
	version = binary.LittleEndian.Uint32(data[12:])
	count := binary.LittleEndian.Uint32(data[16:])
	switch {
	case kind != want:
		return 0, 0, fmt.Errorf("%w: a Strand %v, not a Strand %v", ErrForeign, kind, want)
	case version > newest:
		return 0, 0, fmt.Errorf("%w: %v version %d, and this Strand reads up to %d", ErrNewer, kind, version, newest)
	case version == 0 || count > maxSections:
		return 0, 0, Altered("its header is impossible")
	}
	return version, int(count), nil
}

func parseHeader(data []byte, want Kind, newest uint32) (header, error) {
	version, sections, err := parsePreamble(data, want, newest)
	if err != nil {
		return header{}, err
	}
	size := headerSize(sections)
	if len(data) < size {
		return header{}, errShortHeader
	}
	lengths := data[preambleSize : size-sumSize]
	if checksum(lengths) != binary.LittleEndian.Uint32(data[size-sumSize:]) {
		return header{}, Altered("its section lengths fail their checksum")
	}
	h := header{version: version, bodySize: int64(size)}
	for i := range sections {
		length := binary.LittleEndian.Uint64(lengths[i*lengthSize:])
		if length > maxLength {
			return header{}, Altered("a section length is impossible")
		}
		start := h.bodySize + padding(h.bodySize)
		h.bodySize = start + int64(length)
		h.spans = append(h.spans, [2]int64{start, h.bodySize})
	}
	return h, nil
}
