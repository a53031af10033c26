package extsort

import (
	"bytes"
	"runtime/debug"
	"slices"
	"sync"
	"unsafe"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/prefetch"
	"github.com/strand/strand/internal/view"
)

const (
	headerSize     = int(unsafe.Sizeof(""))
	scratchPerLine = headerSize + 8 // what strsort.Sort allocates

	minBuffer = 4 << 10
	maxChunk  = 32 << 20

	// releaseSize is the least batch that is worth a collection once it is written.
	releaseSize = 4 << 20
)

// A batch is the lines that wait in memory. Text is read straight into large
// chunks and is not copied again until it is written.
type batch struct {
	*Sorter
	free      []byte // the unused end of the newest chunk
	chunkSize int    // of the newest chunk
	blocks    []block
	lines     int
	cost      int // the bytes that holding and sorting the lines takes
}

// A block is whole lines, with their line ends.
type block struct {
	text  []byte
	first int // the number of lines before it in the batch
}

// read adds the lines of a file, and moves them to runs whenever memory is full.
func (b *batch) read(path string, runs *spill) error {
	r, err := input.Open(path, b.Input)
	if err != nil {
		return err
	}
	defer r.Close()
	// A block of empty lines costs 41 times its size, and must not overshoot much.
	blockSize := min(max(b.Memory/1024, minBuffer), input.BlockSize)
	for {
		if len(b.free) < blockSize {
			// Chunks grow, so that a small input takes little memory.
			b.chunkSize = max(blockSize, min(8*b.chunkSize, b.Memory/8, maxChunk))
			b.free = hugepage.Make[byte](b.chunkSize)
		}
		text, err := r.Block(b.free[:blockSize])
		if err != nil {
			return unlessEOF(err)
		}
		b.add(text)
		if b.cost >= b.Memory {
			if err := runs.add(b.flush); err != nil {
				return err
			}
		}
	}
}

func (b *batch) add(text []byte) {
	if &text[0] == &b.free[0] { // a long line has memory of its own
		b.free = b.free[len(text):]
	}
	lines := 1 + bytes.Count(text[:len(text)-1], []byte{b.Input.LineEnd()})
	b.blocks = append(b.blocks, block{text, b.lines})
	b.lines += lines
	b.cost += len(text) + lines*(headerSize+scratchPerLine) + int(unsafe.Sizeof(block{}))
}

// flush sorts the lines, writes them to out, and empties the batch.
func (b *batch) flush(out *writer) error {
	lines := b.split()
	if err := b.SortLines(lines, b.Workers); err != nil {
		return err
	}
	if b.Reverse {
		slices.Reverse(lines)
	}
	for i, line := range lines {
		if i%prefetch.Batch == 0 {
			const usualLine = 48
			prefetch.Keys(lines[min(i+prefetch.Batch, len(lines)):min(i+2*prefetch.Batch, len(lines))], 0, usualLine)
		}
		if err := out.write(line); err != nil {
			return err
		}
	}
	if err := out.finish(); err != nil {
		return err
	}
	release := out.spilling && b.cost >= releaseSize
	*b = batch{Sorter: b.Sorter, chunkSize: b.chunkSize}
	if release {
		// Left to itself, the collector would let the next batch pile on this one.
		debug.FreeOSMemory()
	}
	return nil
}

// split returns the lines of the blocks, without their line ends.
func (b *batch) split() []string {
	lines := hugepage.Make[string](b.lines)
	var workers sync.WaitGroup
	for share := range slices.Chunk(b.blocks, 1+len(b.blocks)/b.Workers) {
		workers.Go(func() {
			i := share[0].first
			for _, block := range share {
				for text := block.text; len(text) > 0; i++ {
					var line []byte
					line, text = b.Input.CutLine(text)
					lines[i] = view.String(line)
				}
			}
		})
	}
	workers.Wait()
	return lines
}
