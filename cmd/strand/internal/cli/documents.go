package cli

import (
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/jsonl"
	"github.com/strand/strand/suffix"
)

// A documentReader reads the files of a command that builds a suffix index.
type documentReader struct {
	app     *app
	opts    *input.Options
	maxSize byteSize // 0 unless the flag is given
	entries int64    // in the command's arrays, for each byte of text
}

func (a *app) documentFlags(cmd *cobra.Command, entries int64) *documentReader {
	r := &documentReader{app: a, opts: a.inputFlags(cmd), entries: entries}
	cmd.Flags().Var(&r.maxSize, "max-size", "refuse more text than this (default: what this machine's memory can index)")
	cmd.Flags().Lookup("max-size").DefValue = ""
	return r
}

// indexSizeLimit returns the most text, in whole MiB, that fits in total bytes
// of memory beside its arrays.
func indexSizeLimit(total, entries int64) int64 {
	const copies = 3 // the files, their joined text, and working space
	narrow := min(total/(copies+4*entries), math.MaxInt32)
	return max(narrow, total/(copies+8*entries)) >> 20 << 20
}

// read returns the texts of the files, and how many bytes of each are a UTF-8
// byte-order mark. It stops at the first error: a part of the files would give
// wrong answers about the whole.
func (r *documentReader) read(paths []string) (documents []suffix.Document, marks []int, err error) {
	limit := input.Limit{Name: "index size", Max: int64(r.maxSize)}
	if limit.Max == 0 {
		limit.Max = indexSizeLimit(memory.Total(), r.entries)
	}
	room := limit
	for _, path := range paths {
		document, mark, err := r.readOne(path, room)
		if over, ok := errors.AsType[*input.LimitError](err); ok && over.Name == limit.Name {
			return nil, nil, fileError(input.Name(path), fmt.Errorf("%w (--max-size raises it)", &input.LimitError{Limit: limit}))
		}
		if err != nil {
			return nil, nil, err
		}
		room.Max -= int64(len(document.Text))
		documents, marks = append(documents, document), append(marks, mark)
	}
	return documents, marks, nil
}

const utf8Mark = "\ufeff"

func (r *documentReader) readOne(path string, room input.Limit) (document suffix.Document, mark int, err error) {
	file, err := input.Open(path, *r.opts)
	if err != nil {
		return document, 0, err
	}
	defer file.Close()
	mark = int(file.Start())
	text, err := file.AppendAll([]byte(utf8Mark[:mark]), room)
	if cap(text) > 2*len(text) {
		text = slices.Clone(text) // many small packed files would each keep a large buffer
	}
	return suffix.Document{Name: file.Name(), Text: text}, mark, err
}

// build indexes the documents, and shows its progress if that takes a while.
func (r *documentReader) build(documents []suffix.Document) *suffix.Index {
	const aWhile = 8 << 20 // bytes
	var size int64
	for _, d := range documents {
		size += int64(len(d.Text))
	}
	if size < aWhile {
		return suffix.Build(documents, nil)
	}
	debug.FreeOSMemory() // what reading left over is in pieces too small for the arrays
	bar := r.app.progress("indexing", size)
	defer bar.Finish() //nolint:errcheck // a bar that cannot be drawn harms nothing
	return suffix.Build(documents, func(done float64) { _ = bar.Set64(int64(done * float64(size))) })
}

// A place is where something lies in a file.
type place struct {
	file         string
	line, column int // of its start, from 1
	start, end   int // byte offsets
}

// appendPlace appends FILE:LINE:COLUMN.
func (a *app) appendPlace(dst []byte, colored bool, p place) []byte {
	dst = paint(dst, colored, colorFile, a.displayName(p.file))
	for _, n := range [...]int{p.line, p.column} {
		dst = paint(paint(dst, colored, colorSeparator, ":"), colored, colorNumber, strconv.Itoa(n))
	}
	return dst
}

func (p place) addTo(o jsonl.Object) jsonl.Object {
	return o.String("file", p.file).Int("line", p.line).Int("column", p.column).Int("start", p.start).Int("end", p.end)
}
