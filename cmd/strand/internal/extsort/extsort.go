// Package extsort sorts the lines of files that may be larger than memory.
//
// Lines are gathered until they fill the memory budget, sorted, and written out
// as a run. The runs are then merged, in several passes if the budget has too
// little room for a buffer each. All runs of a pass lie end to end in one
// temporary file, so their number does not count against the open-file limit.
package extsort

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"slices"

	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/internal/input"
)

// A Sorter says how to read, order and write lines.
type Sorter struct {
	Input   input.Options
	Reverse bool
	Unique  bool // write only one of equal lines

	Format Format // nil writes lines as they are

	Memory  int    // the budget in bytes; a few lines are held whatever it is
	TempDir string // "" for the system's
	Workers int    // at least 1

	// SortLines, if set, takes the place of the fastest sort. It puts lines into
	// ascending order, in at most scratchPerLine bytes for each.
	SortLines func(lines []string) error
}

// MaxMemory leaves room for the rest of the process where addresses have 32 bits.
const MaxMemory = math.MaxInt / 4

// TuneRuntime settles s.Workers and s.Memory, of which 0 means the default, and
// holds the whole process to them.
func (s *Sorter) TuneRuntime() {
	if cores := runtime.GOMAXPROCS(0); s.Workers == 0 || s.Workers > cores {
		s.Workers = cores
	}
	runtime.GOMAXPROCS(s.Workers)
	if s.Memory == 0 {
		s.Memory = int(min(2<<30, memory.Share(4), MaxMemory))
	}
	// A budget that cannot be had would end in a crash, where a smaller one spills.
	s.Memory = int(min(int64(s.Memory), memory.Total()/3*2))
	// A batch may end in a long line, and a merge holds two beside their output.
	s.Input.Memory = func() int64 { return memory.Total() - int64(s.Memory) }
	if s.Format != nil {
		s.Input.Memory = func() int64 { return (memory.Total() - int64(s.Memory)) / 4 }
	}
	// Nearly all that is allocated stays in use, so collect only past the budget.
	const runtimeMemory = 24 << 20
	debug.SetGCPercent(-1)
	debug.SetMemoryLimit(int64(s.Memory)/8*9 + runtimeMemory)
}

// checkExist finds a mistyped name without waiting for the files before it.
func checkExist(paths []string) error {
	for _, path := range paths {
		if _, err := os.Stat(path); err != nil && path != input.Stdin {
			return err
		}
	}
	return nil
}

// Sort writes the lines of the files to w, in order. It writes nothing until it
// has read them all.
func (s *Sorter) Sort(w io.Writer, paths []string) error {
	if err := checkExist(paths); err != nil {
		return err
	}
	runs := s.newSpill()
	defer runs.close()
	b := &batch{Sorter: s}
	for _, path := range paths {
		if err := b.read(path, runs); err != nil {
			return err
		}
	}
	if len(runs.runs) == 0 {
		return b.flush(s.newOutput(w))
	}
	if err := runs.add(b.flush); err != nil {
		return err
	}
	return s.mergeRuns(w, runs)
}

// Merge writes the lines of files that are each in order already to w, in order.
func (s *Sorter) Merge(w io.Writer, paths []string) error {
	if err := checkExist(paths); err != nil {
		return err
	}
	// Standard input can be read only once, so a second mention of it is empty.
	if i := slices.Index(paths, input.Stdin); i >= 0 {
		paths = append(paths[:i+1:i+1], slices.DeleteFunc(slices.Clone(paths[i+1:]), func(p string) bool { return p == input.Stdin })...)
	}
	const otherFiles = 12 // standard streams, output, spill, and those of the Go runtime
	width := max(2, min(s.mergeWidth(), openFileLimit()-otherFiles))
	if len(paths) <= width {
		return s.mergeFiles(s.newOutput(w), paths)
	}
	runs := s.newSpill()
	defer runs.close()
	for some := range slices.Chunk(paths, width) {
		if err := runs.add(func(out *writer) error { return s.mergeFiles(out, some) }); err != nil {
			return err
		}
	}
	return s.mergeRuns(w, runs)
}

// A Disorder is a line that should not follow the one before it.
type Disorder struct {
	Number int64 // from 1
	Line   string
}

// Check returns the first line of the file that is out of order, or nil. With
// Unique, so is a line that equals the one before it.
func (s *Sorter) Check(path string) (*Disorder, error) {
	r, err := input.Open(path, s.Input)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	var previous []byte
	var number int64
	for line, err := range r.Lines() {
		if err != nil {
			return nil, err
		}
		number++
		if number > 1 && !s.mayFollow(previous, line) {
			return &Disorder{Number: number, Line: string(line)}, nil
		}
		previous = append(previous[:0], line...)
	}
	return nil, nil
}

// mayFollow reports whether the output could have line b right after line a.
func (s *Sorter) mayFollow(a, b []byte) bool {
	order := s.compare(a, b)
	return order < 0 || order == 0 && !s.Unique
}

func (s *Sorter) compare(a, b []byte) int {
	if s.Reverse {
		a, b = b, a
	}
	return bytes.Compare(a, b)
}

// unlessEOF returns err, or nil if it only marks the end of a file.
func unlessEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
