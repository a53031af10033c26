package suffix

import (
	"encoding/binary"
	"fmt"
	"math"
	"runtime"
	"sort"
	"strings"

	"github.com/strand/strand/internal/container"
)

// sections is the [store] in a file. It checks each block as it first reads it,
// and trusts no number. Its methods panic with a damage, which spares the search
// an error path; mapped memory can fail only by a panic in any case.
type sections struct {
	text, array, table, names, lines container.Section
	width                            int // of an entry of array
}

type damage struct{ error }

func damaged(evidence string) { panic(damage{container.Altered(evidence)}) }

var errShrunk = fmt.Errorf("%w: it shrank or became unreadable while it was open", ErrTruncated)

// catchDamage, deferred, turns a damage or a memory fault into an error.
func catchDamage(err *error) {
	switch cause := recover().(type) {
	case nil:
	case damage:
		*err = cause.error
	case runtime.Error:
		// A fault comes without its address where the system omits that, as emulators do.
		if !strings.Contains(cause.Error(), "invalid memory address") {
			panic(cause)
		}
		*err = errShrunk
	default:
		panic(cause)
	}
}

func slice(s container.Section, start, end int) []byte {
	if start < 0 || start > end || end > s.Len() {
		damaged("an offset is out of range")
	}
	b, err := s.Slice(start, end)
	if err != nil {
		panic(damage{err})
	}
	return b
}

// number returns the ith number of a section, which must be at most limit.
func number(s container.Section, i, width, limit int) int {
	var n uint64
	if b := slice(s, i*width, (i+1)*width); width == 4 {
		n = uint64(binary.LittleEndian.Uint32(b))
	} else {
		n = binary.LittleEndian.Uint64(b)
	}
	if n > uint64(limit) {
		damaged("a number is out of range")
	}
	return int(n)
}

func (s *sections) documents() int { return s.table.Len() / (documentColumns * numberSize) }
func (s *sections) length() int    { return s.text.Len() }

func (s *sections) suffix(rank int) int {
	if rank == 0 {
		return s.length()
	}
	if p, ok := s.known(rank); ok {
		return p
	}
	return number(s.array, rank-1, s.width, s.length()-1)
}

// known is suffix, for a rank above 0 with a sound entry in a block that has been read before.
func (s *sections) known(rank int) (p int, ok bool) {
	at := (rank - 1) * s.width
	if !s.array.Checked(at) {
		return 0, false
	}
	entry := s.array.Unchecked()[at:]
	n := uint64(binary.LittleEndian.Uint32(entry))
	if s.width == 8 {
		n = binary.LittleEndian.Uint64(entry)
	}
	return int(n), n < uint64(s.length())
}

// expect keeps to blocks that have been read before: another could cost a read from the disk.
func (s *sections) expect(below, above int) {
	var starts [probeRanks]int64
	for i, rank := range nextProbes(below, above) {
		starts[i] = -1
		if p, ok := s.known(rank); ok && s.text.Checked(p) {
			starts[i] = int64(p)
		}
	}
	prefetch(s.text.Unchecked(), starts[:])
}

// from returns little, since most comparisons end soon and a further block would
// have to be read and checked.
func (s *sections) from(p int) []byte {
	end := min(p+64, s.length())
	if p < end && s.text.Checked(p) && s.text.Checked(end-1) {
		return s.text.Unchecked()[p:end]
	}
	return slice(s.text, p, end)
}

func (s *sections) cell(document, column, limit int) int {
	return number(s.table, document*documentColumns+column, numberSize, limit)
}

// extent returns where a document starts and ends in the text.
func (s *sections) extent(document int) (start, end int) {
	end = s.cell(document, textEndColumn, s.length())
	if document > 0 {
		start = s.cell(document-1, textEndColumn, s.length()) + 1
	}
	if start > end {
		damaged("its documents overlap")
	}
	return start, end
}

func (s *sections) name(document int) string {
	start := 0
	if document > 0 {
		start = s.cell(document-1, nameEndColumn, s.names.Len())
	}
	return string(slice(s.names, start, s.cell(document, nameEndColumn, s.names.Len())))
}

func (s *sections) position(p int) (at Position, room int) {
	d := sort.Search(s.documents()-1, func(d int) bool { return s.cell(d, textEndColumn, s.length()) >= p })
	start, end := s.extent(d)
	if p < start || p > end {
		damaged("a suffix is in no document")
	}
	return Position{d, p - start}, end - p
}

// cursor returns the line and the column of p, in the document that begins at start.
func (s *sections) cursor(start, p int) (c cursor) {
	if mark := p / lineStep; mark*lineStep > start {
		start = mark * lineStep
		c.line = number(s.lines, mark*lineColumns, numberSize, start)
		c.column = number(s.lines, mark*lineColumns+1, numberSize, start)
	}
	c.advance(slice(s.text, start, p))
	return c
}

func (s *sections) info(document int) DocumentInfo {
	start, end := s.extent(document)
	return DocumentInfo{s.name(document), end - start, s.cell(document, flagsColumn, math.MaxInt32)&flagUTF8 != 0}
}
