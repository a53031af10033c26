package grep

import (
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/strand/strand/cmd/strand/internal/walk"
	"github.com/strand/strand/internal/input"
)

const (
	// filesAhead is how many files may be searched ahead of the one being printed.
	filesAhead = 256
	// blocksAhead is the same for the blocks of a file. Most hold only a count.
	blocksAhead = 1024
)

// A pipeline reads and scans files on every core.
//
// Files are read, not mapped. Mapping saves a copy, but its page faults took
// three times as long as reading into a buffer that stays in the cache,
// and a mapped file that shrinks is a fault too.
//
// Memory is bounded by two purses of buffers. The file being printed has one to
// itself, so files that run ahead can never starve it.
type pipeline struct {
	*Search
	jobs         chan *job // in the order of output
	cancelled    chan struct{}
	helpers      chan struct{} // holds a token for each goroutine that joined in on a file
	front, ahead *purse
}

// A job is the search of one file.
type job struct {
	walk.File
	blocks   chan *block   // in order; closed after the last
	inFront  chan struct{} // closed once the file is being printed
	enough   atomic.Bool   // no further block is wanted
	selected atomic.Int64  // lines, in the blocks scanned so far

	// Set before the first block is sent, or blocks is closed.
	start  int64
	pieces int // 0 for a file that is read in order

	mu       sync.Mutex // held while a block is queued
	reader   *input.Reader
	warnings []error // of reader, for the next block to take
	ended    bool
	count    int            // blocks queued
	reading  sync.WaitGroup // pieces that are queued but not yet read
}

func newPipeline(s *Search) *pipeline {
	cores := runtime.GOMAXPROCS(0)
	return &pipeline{
		Search:    s,
		jobs:      make(chan *job, filesAhead),
		cancelled: make(chan struct{}),
		helpers:   make(chan struct{}, cores-1),
		front:     newPurse(2*cores + 1),
		ahead:     newPurse(8 * cores),
	}
}

// feed hands the files to one worker per core, and in the same order to p.jobs.
func (p *pipeline) feed(files iter.Seq[walk.File]) {
	defer close(p.jobs)
	todo := make(chan *job, filesAhead+2)
	defer close(todo)
	for range runtime.GOMAXPROCS(0) {
		go func() {
			for j := range todo {
				p.search(j)
			}
		}()
	}
	for f := range files {
		queue := blocksAhead
		if f.InFolder {
			queue = 16 // there may be millions, mostly small
		}
		j := &job{File: f, blocks: make(chan *block, queue), inFront: make(chan struct{})}
		select {
		case p.jobs <- j:
			todo <- j
		case <-p.cancelled:
			return
		}
	}
}

func (p *pipeline) search(j *job) {
	if j.Err == nil {
		j.Err = p.open(j)
	}
	if j.Err != nil {
		close(j.blocks)
		return
	}
	for p.scanNext(j) {
	}
}

func (p *pipeline) open(j *job) (err error) {
	inFront := j.inFront
	if j.Path != input.Stdin {
		inFront = alreadyClosed
	}
	select {
	case <-inFront: // standard input may be named twice
	case <-p.cancelled:
		return io.EOF
	}
	opts := p.Input
	opts.Warn = func(err error) { j.warnings = append(j.warnings, err) }
	if j.reader, err = input.Open(j.Path, opts); err != nil {
		return err
	}
	if p.printsText() && os.SameFile(p.OutFile, j.reader.Stat()) {
		j.reader.Close()
		return &fs.PathError{Op: "read", Path: j.reader.Name(), Err: input.ErrIsOutput}
	}
	j.start, j.pieces = j.reader.Start(), j.reader.Pieces()
	return nil
}

var alreadyClosed = func() chan struct{} {
	c := make(chan struct{})
	close(c)
	return c
}()

// scanNext reads and scans a block of j, and reports whether there was one.
func (p *pipeline) scanNext(j *job) bool {
	b, index := p.queueNext(j)
	if b == nil {
		return false
	}
	if j.pieces > 0 {
		b.text, b.err = j.reader.Piece(index, b.buf)
		j.reading.Done()
	}
	p.scan(b)
	// Stopping here, not only in the reporter, spares a read that a pipe could hold up.
	if j.selected.Add(int64(b.selected)) >= int64(p.quota()) && p.After <= 0 || b.err != nil {
		j.enough.Store(true)
	}
	if !p.needsText(b) {
		b.release()
	}
	close(b.scanned)
	return true
}

// queueNext queues the next block of j and returns it, or ends j and returns nil.
// The block of a stream is read; that of a file in pieces is left to the caller,
// so that cores do not wait for each other's reads.
func (p *pipeline) queueNext(j *job) (b *block, index int) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.ended {
		return nil, 0
	}
	b = &block{scanned: make(chan struct{})}
	err := io.EOF
	switch {
	case j.enough.Load() || j.pieces > 0 && j.count == j.pieces || !p.lend(j, b):
	case j.pieces > 0:
		err = nil
	default:
		b.text, err = j.reader.Block(b.buf)
	}
	if err == nil {
		b.warnings, j.warnings = j.warnings, nil
		select {
		case j.blocks <- b:
			if j.count++; j.count > 1 {
				p.recruit(j)
			}
			j.reading.Add(min(j.pieces, 1))
			return b, j.count - 1
		case <-p.cancelled:
		}
	}
	b.release()
	if !errors.Is(err, io.EOF) {
		j.Err = err
	}
	j.ended = true
	j.reading.Wait()
	j.reader.Close()
	close(j.blocks)
	return nil, 0
}

// recruit sets one more goroutine to work on j, unless there are enough.
func (p *pipeline) recruit(j *job) {
	select {
	case p.helpers <- struct{}{}:
		go func() {
			for p.scanNext(j) {
			}
			<-p.helpers
		}()
	default:
	}
}

// lend gives b a buffer, and reports false if the search ended first.
func (p *pipeline) lend(j *job, b *block) bool {
	select {
	case <-j.inFront:
	default:
		select {
		case p.ahead.taken <- struct{}{}:
			p.ahead.lend(b)
			return true
		case <-j.inFront:
		case <-p.cancelled:
		}
	}
	select {
	case p.front.taken <- struct{}{}:
		p.front.lend(b)
		return true
	case <-p.cancelled:
		return false
	}
}

// A purse bounds the number of buffers in use.
type purse struct {
	taken chan struct{}
	free  sync.Pool // of *buffers; a core gets back the one that is in its cache
}

func newPurse(n int) *purse { return &purse{taken: make(chan struct{}, n)} }

func (p *purse) lend(b *block) {
	b.owner = p
	if b.buffers, _ = p.free.Get().(*buffers); b.buffers == nil {
		b.buffers = &buffers{buf: make([]byte, input.BlockSize)}
	}
}

// release gives back the block's buffers, if it has them.
func (b *block) release() {
	if b.buffers != nil {
		b.text, b.runs, b.matches = nil, b.runs[:0], b.matches[:0]
		b.owner.free.Put(b.buffers)
		<-b.owner.taken
		b.buffers = nil
	}
}
