// Package index does the work of the index command: it feeds files or their records
// to the builder of package suffix, and prints the answers of a saved index.
package index

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/cmd/strand/internal/outfile"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/suffix"
)

// A Build is one run of index build or index add.
type Build struct {
	Input   *input.Options // its Warn must be set
	Records bool           // the files are FASTA or FASTQ, and each record is a document
	Memory  int            // of the whole process; 0 for half of the machine's
	MaxSize int            // of all the texts together; 0 for no limit
	Cores   int            // 0 or less for all

	// Progress starts a display of the work done on size bytes, or -1 if that is
	// not known. stop erases it.
	Progress func(size int64) (show func(done int64), stop func())
}

// A Summary describes an index that was written.
type Summary struct {
	Documents int
	Bytes     int64
}

// Write writes an index of the files to w.
func (b *Build) Write(w io.Writer, paths []string) (made Summary, err error) {
	err = b.run(paths, func(files *sources, opts suffix.BuildOptions) (err error) {
		made.Bytes, err = suffix.BuildTo(w, files.all, opts)
		made.Documents = files.count
		return err
	})
	return made, err
}

// Add adds the files to the index at path.
func (b *Build) Add(path string, paths []string) (made Summary, err error) {
	old, err := suffix.Open(path)
	if err != nil {
		return made, err
	}
	if made.Documents, err = old.Len(), old.Close(); err != nil {
		return made, err
	}
	err = outfile.Write(path, b.Input.Warn, func(w io.Writer) error {
		return b.run(paths, func(files *sources, opts suffix.BuildOptions) (err error) {
			made.Bytes, err = suffix.AppendTo(w, path, files.all, opts)
			made.Documents += files.count
			return err
		})
	})
	return made, err
}

const (
	// The program itself and its buffers take processMemory, and each worker's
	// small tables workerMemory.
	processMemory = 16 << 20
	workerMemory  = 2 << 20

	// quickSize is the text that is sorted too soon for a progress bar to help.
	quickSize = 4 << 20

	// manyParts is the number of parts from which a count stops feeling immediate.
	manyParts = 2000
)

// run calls build with the files, within the budget of memory.
func (b *Build) run(paths []string, build func(*sources, suffix.BuildOptions) error) error {
	size, err := storedSize(paths)
	if err != nil {
		return err
	}
	cores := runtime.GOMAXPROCS(0)
	if b.Cores > 0 {
		cores = min(cores, b.Cores)
	}
	budget := min(cmp.Or(int64(b.Memory), memory.Total()/2), memory.Total()/4*3)
	// The sorter's tables become garbage part by part, and must not pile up.
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), max(budget, processMemory))))

	files := &sources{Build: b, paths: paths}
	var show func(done int64)
	stop, total := func() {}, size
	err = build(files, suffix.BuildOptions{
		Memory:  budget - min(processMemory+int64(cores)*workerMemory, budget/2),
		Workers: cores,
		Size:    size,
		Progress: func(sorted int64) {
			if show == nil && sorted >= quickSize {
				if files.sizeDiffers.Load() {
					total = -1
				}
				show, stop = b.Progress(total)
			}
			if show != nil && (total < 0 || sorted < total) {
				show(sorted)
			}
		},
	})
	stop()
	// A part is at most a tenth of the budget.
	if err == nil && files.size/manyParts > max(budget/10, 4096) {
		b.Input.Warn(fmt.Errorf("with %s of memory the index has thousands of parts, and queries will be slow (--memory raises it)",
			input.FormatSize(budget)))
	}
	return err
}

// storedSize returns the bytes that the files take as they are stored. It also finds
// a missing one before hours are spent on those before it.
func storedSize(paths []string) (size int64, err error) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if path == input.Stdin {
			info, err = os.Stdin.Stat()
		}
		if err != nil {
			return 0, input.FileError(input.Name(path), err)
		}
		if info.Mode().IsRegular() {
			size += info.Size()
		}
	}
	return size, nil
}
