package extsort

import (
	"bytes"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/strsort"
)

const (
	headerSize     = int(unsafe.Sizeof(""))
	scratchPerLine = headerSize + 8 // what strsort.Sort allocates

	// releaseSize is the least garbage that is worth a collection.
	releaseSize = 4 << 20
)

// A batch is the lines that wait in memory.
type batch struct {
	*Sorter
	arenas   [maxReaders]arena
	blocks   []block
	size     int  // of the blocks
	lines    int  // in them
	cost     int  // the bytes that holding and sorting the lines takes
	unsorted bool // the blocks are not yet the output
}

// A block is whole lines, with their line ends.
type block struct {
	text         []byte
	first, lines int // how many lines the batch has before it, and in it

	// If the block is its own output already, as one of a log often is, last is
	// its last line. Otherwise it is nil.
	last []byte
}

func (b block) cost() int {
	return len(b.text) + b.lines*(headerSize+scratchPerLine) + int(unsafe.Sizeof(b))
}

// newBlock counts the lines of text, and follows their order for as long as it holds.
func (s *Sorter) newBlock(text []byte) block {
	b, rest := block{text: text}, text
	for s.Format == nil && s.SortLines == nil && len(rest) > 0 {
		line, after := s.Input.CutLine(rest)
		if len(line)+1+len(after) != len(rest) || b.lines > 0 && !s.mayFollow(b.last, line) {
			break // its line end is not the output's, or it is out of order
		}
		b.last, b.lines, rest = line, b.lines+1, after
	}
	if len(rest) > 0 {
		b.last, b.lines = nil, b.lines+1+bytes.Count(rest[:len(rest)-1], []byte{s.Input.LineEnd()})
	}
	return b
}

func (b *batch) add(next block) {
	if len(next.text) == 0 {
		return
	}
	if b.unsorted = b.unsorted || next.last == nil; !b.unsorted && len(b.blocks) > 0 {
		first, _ := b.Input.CutLine(next.text)
		b.unsorted = !b.mayFollow(b.blocks[len(b.blocks)-1].last, first)
	}
	next.first = b.lines
	b.blocks = append(b.blocks, next)
	b.size, b.lines, b.cost = b.size+len(next.text), b.lines+next.lines, b.cost+next.cost()
}

// flush sorts the lines, writes them to out, and empties the batch.
func (b *batch) flush(out *writer) error {
	write := b.writeBlocks
	if b.unsorted {
		write = b.writeSorted
	}
	if err := write(out); err != nil {
		return err
	}
	release := out.spilling && b.cost >= releaseSize
	*b = batch{Sorter: b.Sorter, arenas: b.arenas}
	for i := range b.arenas {
		b.arenas[i].free = nil
	}
	if release {
		// Left to itself, the collector would let the next batch pile on this one.
		debug.FreeOSMemory()
	}
	return nil
}

func (b *batch) writeBlocks(out *writer) error {
	for _, block := range b.blocks {
		for text := block.text; out.spilling && len(text) > out.longest; {
			var line []byte
			line, text = b.Input.CutLine(text)
			out.longest = max(out.longest, len(line))
		}
		if _, err := out.dst.Write(block.text); err != nil {
			return err
		}
	}
	return nil
}

func (b *batch) writeSorted(out *writer) error {
	lines := b.split()
	if b.SortLines == nil {
		strsort.SortParallel(lines, b.Workers)
	} else if err := b.SortLines(lines); err != nil {
		return err
	}
	if b.Reverse {
		slices.Reverse(lines)
	}
	return b.writeAll(out, lines, b.size)
}

// split returns the lines of the blocks, without their line ends.
func (b *batch) split() []string {
	lines := hugepage.Make[string](b.lines)
	// Cores that wrote side by side would each clear the same huge page.
	shares := slices.Collect(slices.Chunk(b.blocks, 1+len(b.blocks)/b.Workers))
	share(b.Workers, len(shares), func(next func() (int, bool)) {
		for i, ok := next(); ok; i, ok = next() {
			for _, block := range shares[i] {
				text, own := block.text, lines[block.first:][:block.lines]
				for i := range len(own) - 1 {
					var line []byte
					line, text = b.Input.CutLine(text)
					own[i] = view.String(line)
				}
				// The last line may be very long, and only its end needs a look.
				body := max(len(text)-len("\r\n"), 0)
				end, _ := b.Input.CutLine(text[body:])
				own[len(own)-1] = view.String(text[:body+len(end)])
			}
		}
	})
	return lines
}

// share runs work on as many of the cores as the jobs can use. Each call of next
// takes the first job that is left, and reports whether there was one.
func share(cores, jobs int, work func(next func() (job int, ok bool))) {
	var taken atomic.Int64
	next := func() (int, bool) {
		job := int(taken.Add(1) - 1)
		return job, job < jobs
	}
	var others sync.WaitGroup
	for range min(cores, jobs) - 1 {
		others.Go(func() { work(next) })
	}
	work(next)
	others.Wait()
}
