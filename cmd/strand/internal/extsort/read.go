package extsort

// Text is read straight into large chunks, and is not copied again until it is
// written. Each block is looked at while it is still in the cache: a further pass
// over memory would cost as much as the reading did.

import (
	"cmp"
	"runtime"
	"sync/atomic"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/input"
)

const (
	minBuffer = 4 << 10
	maxChunk  = 32 << 20

	// maxReaders is as many cores as memory can feed. Each may hold a long line.
	maxReaders = 4
)

// piecesMemory is the least budget that the largest pieces of empty lines do not
// overshoot by much. Tests lower it.
var piecesMemory = 64 << 20

// An arena is one reader's supply of memory for text.
type arena struct {
	free      []byte // the unused end of the newest chunk
	chunkSize int    // of the newest chunk
}

// buffer returns size free bytes. Chunks grow from least to most, so that a small
// input takes little memory.
func (a *arena) buffer(size, least, most int) []byte {
	if len(a.free) < size {
		a.chunkSize = max(size, min(max(8*a.chunkSize, least), most))
		a.free = hugepage.Make[byte](a.chunkSize)
	}
	return a.free[:size]
}

// keep takes the memory of text, which was read into the last buffer if it fitted.
func (a *arena) keep(text []byte) {
	// Slices of one chunk have their capacity's end in common.
	if len(text) > 0 && &text[:cap(text)][cap(text)-1] == &a.free[len(a.free)-1] {
		a.free = a.free[len(a.free)-cap(text)+len(text):]
	} else if len(text) > releaseSize {
		runtime.GC() // a long line may have been gathered in as much memory again
	}
}

// read adds the lines of a file, and moves them to runs whenever memory is full.
func (b *batch) read(path string, runs *spill) error {
	r, err := input.Open(path, b.Input)
	if err != nil {
		return err
	}
	defer r.Close()
	pieces := 0
	if b.Memory >= piecesMemory {
		pieces = r.Pieces()
	}
	for done := 0; err == nil && (pieces == 0 || done < pieces); {
		if pieces > 0 {
			done, err = b.readPieces(r, done, pieces)
		} else {
			err = b.readBlock(r)
		}
		if err == nil && b.cost >= b.Memory {
			err = runs.add(b.flush)
		}
	}
	return unlessEOF(err)
}

func (b *batch) readBlock(r *input.Reader) error {
	// A block of empty lines costs 41 times its size, and must not overshoot much.
	size := min(max(b.Memory/1024, minBuffer), input.BlockSize)
	text, err := r.Block(b.arenas[0].buffer(size, 0, min(b.Memory/8, maxChunk)))
	if err == nil {
		b.arenas[0].keep(text)
		b.add(b.newBlock(text))
	}
	return err
}

// readPieces reads pieces from first on, on several cores, until the batch is
// full or piece end is reached. It returns the first piece that is left.
func (b *batch) readPieces(r *input.Reader, first, end int) (left int, err error) {
	readers := min(b.Workers, maxReaders)
	most := min(b.Memory/8/readers, maxChunk)
	least := min(end-first, most/input.BlockSize*readers) * (input.BlockSize / readers)
	blocks := make([]block, min(end-first, b.Memory/input.BlockSize+maxReaders))
	var errs [maxReaders]error
	var cost, joined, taken atomic.Int64
	share(readers, len(blocks), func(next func() (int, bool)) {
		reader := joined.Add(1) - 1
		for a := &b.arenas[reader]; cost.Load() < int64(b.Memory-b.cost); {
			i, ok := next()
			if !ok {
				return
			}
			taken.Add(1)
			text, err := r.Piece(first+i, a.buffer(input.BlockSize, least, most))
			if errs[reader] = err; err != nil {
				cost.Store(int64(b.Memory)) // which stops the others
				return
			}
			a.keep(text)
			blocks[i] = b.newBlock(text)
			cost.Add(int64(blocks[i].cost()))
		}
	})
	for _, block := range blocks[:taken.Load()] {
		b.add(block)
	}
	return first + int(taken.Load()), cmp.Or(errs[:]...)
}
