package strandbeam

import (
	"context"
	"reflect"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/strand/strand/beam/internal/store"
)

func init() {
	beam.RegisterType(reflect.TypeFor[task]())
	// Package register would take long to compile for these, and they are called seldom.
	beam.RegisterDoFn(&listFn{})
	beam.RegisterDoFn(&planFn{})
	beam.RegisterDoFn(&findFn{})
}

// A task is what one worker is given to search.
type task struct {
	Parts []part

	// Divisible says that the one part is a plain file, which the runner may split at
	// any offset. Other tasks are split only between their parts.
	Divisible bool
}

// A part is a file, or some whole lines of one.
type part struct {
	File       store.File
	Start, End int64          // offsets in the stored bytes
	Plain      bool           // those bytes are the text, with no mark or magic to look for
	Held       []store.Extent // what planning has downloaded of them
}

// A request for a small file is nearly all waiting, so small files go to workers in
// batches, which are downloaded side by side.
const (
	smallFileSize = 1 << 20
	batchLength   = 128
)

// listFn expands a glob into tasks of whole files.
type listFn struct {
	Options Options
	files   store.Client
}

func (fn *listFn) Teardown() { fn.files.Close() }

func (fn *listFn) ProcessElement(ctx context.Context, glob string, emit func(task)) (err error) {
	if strings.TrimSpace(glob) == "" {
		return nil
	}
	defer name(glob, &err)
	var batch []part
	err = fn.files.Glob(ctx, glob, func(f store.File) {
		whole := part{File: f, End: f.Size}
		// A pipe or a device has a size of zero, whatever it holds.
		if f.Size > min(smallFileSize, fn.Options.splitSize()) || f.Size == 0 && !f.Ranged {
			emit(task{Parts: []part{whole}})
		} else if batch = append(batch, whole); len(batch) == batchLength {
			emit(task{Parts: batch})
			batch = nil
		}
	})
	if err == nil && len(batch) > 0 {
		emit(task{Parts: batch})
	}
	return err
}
