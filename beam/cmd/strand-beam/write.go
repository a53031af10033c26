package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/strand/strand/beam/internal/store"
)

func init() {
	beam.RegisterDoFn(&shardFn{})
	register.Function1x2(emptyBatch)
	beam.RegisterDoFn(&writeFn{})
	beam.RegisterFunction(announce)
	register.Iter1[[]byte]()
}

// write stores lines in some files. Beam's textio would send all through one
// worker, and leave an old result in place when there are none.
func write(s beam.Scope, path string, shards int, lines beam.PCollection) {
	s = s.Scope("write")
	numbers := make([]int, shards)
	for i := range numbers {
		numbers[i] = i
	}
	sharded := beam.Flatten(s, beam.ParDo(s, &shardFn{Shards: shards}, lines), beam.ParDo(s, emptyBatch, beam.CreateList(s, numbers)))
	written := beam.ParDo(s, &writeFn{Path: path, Shards: shards}, beam.GroupByKey(s, sharded))
	// Prism spins on a core while a stage has no output, so let the last one be short.
	beam.ParDo0(s, announce, beam.Reshuffle(s, written))
}

func announce(ctx context.Context, path string) { log.Infof(ctx, "wrote %s", path) }

// emptyBatch makes sure that a shard is written.
func emptyBatch(shard int) (int, []byte) { return shard, nil }

// shardFn joins lines into batches, since a shuffle costs far more for each
// element than for each byte, and gives each batch a shard.
type shardFn struct {
	Shards int
	batch  []byte
}

func (fn *shardFn) StartBundle(func(int, []byte)) { fn.batch = nil }

func (fn *shardFn) ProcessElement(line []byte, emit func(int, []byte)) {
	const batchSize = 64 << 10
	if fn.batch = append(fn.batch, line...); len(fn.batch) >= batchSize {
		fn.FinishBundle(emit)
	}
}

func (fn *shardFn) FinishBundle(emit func(int, []byte)) {
	if len(fn.batch) > 0 {
		emit(rand.IntN(fn.Shards), fn.batch)
		fn.batch = nil
	}
}

type writeFn struct {
	Path   string
	Shards int
}

func (fn *writeFn) ProcessElement(ctx context.Context, shard int, next func(*[]byte) bool) (string, error) {
	path := fn.Path
	if fn.Shards > 1 {
		path = fmt.Sprintf("%s-%05d", path, shard)
	}
	return path, store.Write(ctx, path, func(w io.Writer) error {
		for batch := []byte(nil); next(&batch); {
			if _, err := w.Write(batch); err != nil {
				return err
			}
		}
		return nil
	})
}
