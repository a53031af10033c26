package grep

import (
	"io"
	"io/fs"
	"os"
	"sync"
	"sync/atomic"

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
	hired   atomic.Int32
	helpers chan struct{} // holds a token for each helper, of any file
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
		return nil, &fs.PathError{Op: "read", Path: src.reader.Name(), Err: input.ErrIsOutput}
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
// taken over, that is own. It hires them from the pool once the file proves large.
func (src *source) next(own *block, helpers chan struct{}) *block {
	const blocksAhead = 1024 // most hold only a count
	if src.ahead == nil && src.claimed >= 2 && takeToken(helpers) {
		src.ahead, src.closing, src.helpers = make(chan *block, blocksAhead), make(chan struct{}), helpers
		src.hire()
	}
	if src.ahead != nil {
		b := <-src.ahead
		<-b.scanned
		src.drained = b.err != nil
		return b
	}
	*own = block{buffers: own.buffers.emptied()}
	src.claim(own)
	src.load(own)
	return own
}

func takeToken(pool chan<- struct{}) bool {
	select {
	case pool <- struct{}{}:
		return true
	default:
		return false
	}
}

// hire starts a helper, for which a token has been taken.
func (src *source) hire() {
	src.hired.Add(1)
	src.working.Go(src.help)
}

// help scans blocks until there are no more. It has a buffer in hand before it
// claims one, so the block that the reporter waits for never waits for memory.
func (src *source) help() {
	const buffersEach = 4
	free := make(chan *buffers, buffersEach)
	for made := 0; ; {
		if len(free) == 0 && made < buffersEach {
			free <- newBuffers()
			made++
		}
		b := &block{scanned: make(chan struct{}), home: free}
		select {
		case b.buffers = <-free:
		case <-src.closing:
			return
		}
		if !src.enqueue(b) {
			return
		}
		if b.err == nil && takeToken(src.helpers) {
			src.hire()
		}
		if src.load(b); !src.needsText(b) {
			b.release()
		}
		close(b.scanned)
	}
}

// enqueue claims b and queues it for the reporter, unless the file is over.
func (src *source) enqueue(b *block) bool {
	src.mu.Lock()
	defer src.mu.Unlock()
	select {
	case <-src.closing:
		return false
	default:
		if src.ended {
			return false
		}
	}
	src.claim(b)
	select {
	case src.ahead <- b:
		return true
	case <-src.closing:
		return false
	}
}

// close releases the file, but does not wait for a helper that a pipe holds up.
func (src *source) close() {
	if src.ahead == nil {
		src.reader.Close()
		return
	}
	close(src.closing)
	dismiss := func() {
		src.working.Wait()
		src.reader.Close()
		for range src.hired.Load() {
			<-src.helpers
		}
	}
	if src.drained || src.pieces > 0 {
		dismiss()
	} else {
		go dismiss()
	}
}
