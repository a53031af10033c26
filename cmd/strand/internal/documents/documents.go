// Package documents reads files whole and builds their suffix index, within what
// memory allows, and names places in them.
package documents

import (
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"

	"github.com/strand/strand/cmd/strand/internal/fasta"
	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/suffix"
)

// A Reader reads the files of a command that builds a suffix index.
type Reader struct {
	Input   *input.Options // its Warn must be set
	MaxSize int            // of all the texts together; 0 for what memory allows

	// Progress starts a display of the work done on size bytes, which stop erases.
	Progress func(size int64) (show func(done float64), stop func())
}

// The memory that each byte of text takes, with a suffix array and an LCP array of
// 32 or of 64 bits. Of that, one byte is left as [Reader.Room].
const narrowCost, wideCost = 11, 19

// sizeLimit returns the most text, in whole MiB, that fits in total bytes of memory.
func sizeLimit(total int64) int64 {
	return max(min(total/narrowCost, math.MaxInt32), total/wideCost) >> 20 << 20
}

// Room returns the memory that is left once size bytes of text are indexed. If
// MaxSize is over what memory allows, the user has taken that on, and there is no bound.
func (r *Reader) Room(size int64) int64 {
	cost := int64(narrowCost)
	if size > math.MaxInt32 {
		cost = wideCost
	}
	if int64(r.MaxSize) > sizeLimit(memory.Total()) {
		return math.MaxInt64
	}
	return memory.Total() - size*(cost-1)
}

// Read returns the texts of the files, and how many bytes of each are a UTF-8
// byte-order mark. It stops at the first error: a part of the files would give
// wrong answers about the whole.
func (r *Reader) Read(paths []string) (documents []suffix.Document, marks []int, err error) {
	limit := input.Limit{Name: "index size", Max: int64(r.MaxSize)}
	if limit.Max == 0 {
		limit.Max, limit.ByMemory = sizeLimit(memory.Total()), true
	}
	room := limit
	for _, path := range paths {
		document, mark, err := r.readOne(path, room)
		if over, ok := errors.AsType[*input.LimitError](err); ok && over.Name == limit.Name {
			return nil, nil, input.FileError(input.Name(path), fmt.Errorf("%w (--max-size raises it)", &input.LimitError{Limit: limit}))
		}
		if err != nil {
			return nil, nil, err
		}
		room.Max -= int64(len(document.Text))
		documents, marks = append(documents, document), append(marks, mark)
	}
	return documents, marks, nil
}

// UTF8Mark is the byte-order mark that a document may start with.
const UTF8Mark = "\ufeff"

var errWrapped = errors.New("looks like FASTA, whose line ends cut passages short; join the lines of each record first")

func (r *Reader) readOne(path string, room input.Limit) (document suffix.Document, mark int, err error) {
	file, err := input.Open(path, *r.Input)
	if err != nil {
		return document, 0, err
	}
	defer file.Close()
	mark = int(file.Start())
	text, err := file.AppendAll([]byte(UTF8Mark[:mark]), room)
	if !r.Input.Raw && fasta.WrappedLetters(text[min(mark, len(text)):min(len(text), input.BlockSize)]) != "" {
		r.Input.Warn(input.FileError(file.Name(), errWrapped))
	}
	if cap(text) > 2*len(text) {
		text = slices.Clone(text) // many small packed files would each keep a large buffer
	}
	return suffix.Document{Name: file.Name(), Text: text}, mark, err
}

// Build indexes the documents, and shows its progress if that takes a while.
func (r *Reader) Build(documents []suffix.Document) *suffix.Index {
	const aWhile = 8 << 20 // bytes
	var size int64
	for _, d := range documents {
		size += int64(len(d.Text))
	}
	if size < aWhile {
		return suffix.Build(documents, nil)
	}
	debug.FreeOSMemory() // what reading left over is in pieces too small for the arrays
	show, stop := r.Progress(size)
	defer stop()
	return suffix.Build(documents, show)
}
