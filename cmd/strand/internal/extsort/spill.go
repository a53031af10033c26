package extsort

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"

	"github.com/strand/strand/internal/atomicfile"
	"github.com/strand/strand/internal/input"
)

// A spill is a temporary file of runs, made when the first is added.
type spill struct {
	*Sorter
	file *atomicfile.Spill
	size int64
	runs []run
}

// A run is a stretch of a spill whose lines are in order.
type run struct {
	offset, size int64
	longest      int // line
}

func (s *Sorter) newSpill() *spill { return &spill{Sorter: s} }

// name returns what errors call the file, which has no name of its own.
func (s *spill) name() string { return "temporary file in " + cmp.Or(s.TempDir, os.TempDir()) }

func (s *spill) named(err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		return &fs.PathError{Op: inner.Op, Path: s.name(), Err: inner.Err}
	}
	return err
}

// add appends the run that fill writes and finishes.
func (s *spill) add(fill func(*writer) error) error {
	if s.file == nil {
		file, err := atomicfile.NewSpill(s.TempDir)
		if err != nil {
			return s.named(err)
		}
		s.file = file
	}
	// Equal lines can go at once, unless Format is to hear their number.
	out := &writer{dst: s, end: s.Input.LineEnd(), unique: s.Unique && s.Format == nil, spilling: true, full: input.BlockSize}
	offset := s.size
	if err := fill(out); err != nil {
		return err
	}
	s.runs = append(s.runs, run{offset: offset, size: s.size - offset, longest: out.longest})
	return nil
}

// Write appends to the file.
func (s *spill) Write(p []byte) (int, error) {
	n, err := s.file.Write(p)
	s.size += int64(n)
	return n, s.named(err)
}

// merge merges some of the runs into out.
func (s *spill) merge(out *writer, runs []run) error {
	opts := input.Options{Raw: true, NULEnds: s.Input.NULEnds, MaxLine: math.MaxInt}
	return s.mergeReaders(out, len(runs), opts, func(i int) (*input.Reader, error) {
		return input.NewReader(io.NewSectionReader(s.file, runs[i].offset, runs[i].size), s.name(), opts)
	})
}

// mergeable returns how many runs from the first on fit in memory at once.
func (s *spill) mergeable(runs []run) int {
	runs = runs[:min(len(runs), s.mergeWidth())]
	room := max(s.Memory, minWidth*minBuffer)
	for i, r := range runs {
		// A line longer than its buffer is held twice while it is read.
		if room -= 2 * r.longest; room < 0 && i >= 2 {
			return i
		}
	}
	return len(runs)
}

func (s *spill) close() {
	if s.file != nil {
		_ = s.file.Close() // its content is no longer needed
		s.file = nil
	}
}

// mergeRuns merges all the runs of from into w.
func (s *Sorter) mergeRuns(w io.Writer, from *spill) error {
	to := s.newSpill()
	defer to.close()
	for from.mergeable(from.runs) < len(from.runs) {
		for rest := from.runs; len(rest) > 0; {
			some := rest[:from.mergeable(rest)]
			if err := to.add(func(out *writer) error { return from.merge(out, some) }); err != nil {
				return err
			}
			rest = rest[len(some):]
		}
		from.close()
		*from, *to = *to, *s.newSpill()
	}
	return from.merge(s.newOutput(w), from.runs)
}
