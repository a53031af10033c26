package grep

import (
	"io"
	"os"
	"sync"

	"github.com/strand/strand/cmd/strand/internal/fasta"
	"github.com/strand/strand/internal/input"
)

// A source is an open file, which gives scanned blocks. The last has an error,
// io.EOF if all is well.
//
// Files are read, not mapped. Mapping saves a copy, but its page faults cost more
// than reading into a buffer that stays in the cache, and a mapped file that
// shrinks is a fault too.
type source struct {
	*Search
	reader  *input.Reader
	records *fasta.Reader // nil unless Records is set
	pieces  int           // 0 for a file that is read in order

	mu       sync.Mutex // held by a helper while it claims a block
	claimed  int
	ended    bool
	warnings []error // of reader, for the next block to take

	// These are set once helpers have taken over the scanning.
	ahead   chan *block   // in order
	closing chan struct{} // closed once no further block is wanted
	drained bool          // the last block has been taken from ahead
	working sync.WaitGroup
	crew    *crew
	hired   chan *helper
}

func (s *Search) open(path string) (*source, error) {
	src := &source{Search: s}
	opts := s.Input
	opts.Warn = func(err error) { src.warnings = append(src.warnings, err) }
	var err error
	if src.reader, err = input.Open(path, opts); err != nil {
		return nil, err
	}
	switch {
	case s.printsText() && os.SameFile(s.OutFile, src.reader.Stat()):
		src.reader.Close()
		return nil, input.FileError(src.reader.Name(), input.ErrIsOutput)
	case s.Records:
		src.records = fasta.NewReader(src.reader, s.Input.MaxLine)
	default:
		src.pieces = src.reader.Pieces()
	}
	return src, nil
}

// claim makes b the next block. That of a stream is read here, and that of a file
// in pieces by load, so that cores do not wait for each other's reads.
func (src *source) claim(b *block) {
	b.index = src.claimed
	src.claimed++
	switch {
	case src.records != nil:
		b.err = src.readRecords(b)
	case src.pieces == 0:
		b.text, b.err = src.reader.Block(b.buf)
	case src.claimed == src.pieces:
		b.err = io.EOF
	}
	b.warnings, src.warnings = src.warnings, nil
	src.ended = b.err != nil
}

// load finishes reading a claimed block, and scans it.
func (src *source) load(b *block) {
	if src.pieces > 0 {
		var err error
		if b.text, err = src.reader.Piece(b.index, b.buf); err != nil {
			b.err = err
		}
	}
	src.scan(b)
}

// next returns the next block, which the caller must release. Unless helpers have
// taken over, that is own. They are hired from the crew, if there is one.
func (src *source) next(own *block, c *crew) *block {
	if src.ahead == nil && c.isWanted(src.claimed) {
		src.handOver(c)
	}
	if src.ahead != nil {
		b := <-src.ahead
		<-b.scanned
		src.drained = b.err != nil
		return b
	}
	own.reset()
	src.claim(own)
	src.load(own)
	return own
}
