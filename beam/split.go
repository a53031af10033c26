package strandbeam

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/sdf"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/rtrackers/offsetrange"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"

	"github.com/strand/strand/beam/internal/ahead"
	"github.com/strand/strand/beam/internal/store"
	"github.com/strand/strand/internal/input"
)

// findFn is the splittable DoFn that reads tasks and has them scanned. A restriction
// is a range of offsets in a divisible task, and a range of parts in any other.
type findFn struct {
	Matcher string
	Options Options
	More    portableOptions

	files   store.Client
	input   input.Options
	scanner scanner
	buf     []byte
}

func (fn *findFn) Setup(ctx context.Context) (err error) {
	if fn.input, err = fn.Options.input(); err != nil {
		return err
	}
	fn.buf = make([]byte, input.BlockSize)
	fn.scanner, err = newScanner(ctx, source{path: fn.Matcher, raw: fn.Options.Raw, encoding: fn.Options.Encoding, more: fn.More.options()})
	return err
}

func (fn *findFn) Teardown() { fn.files.Close() }

func (*findFn) CreateInitialRestriction(t task) offsetrange.Restriction {
	if t.Divisible {
		return offsetrange.Restriction{Start: t.Parts[0].Start, End: t.Parts[0].End}
	}
	return offsetrange.Restriction{Start: 0, End: int64(len(t.Parts))}
}

func (fn *findFn) SplitRestriction(t task, r offsetrange.Restriction) []offsetrange.Restriction {
	if size := fn.Options.splitSize(); t.Divisible && size < r.End-r.Start {
		return r.SizedSplits(size)
	}
	return []offsetrange.Restriction{r}
}

func (*findFn) RestrictionSize(t task, r offsetrange.Restriction) float64 {
	if t.Divisible {
		return r.Size()
	}
	var size int64
	for _, p := range t.Parts[r.Start:r.End] {
		size += p.End - p.Start
	}
	return float64(size)
}

func (*findFn) CreateTracker(r offsetrange.Restriction) *sdf.LockRTracker {
	return sdf.NewLockRTracker(offsetrange.NewTracker(r))
}

func (fn *findFn) ProcessElement(ctx context.Context, tracker *sdf.LockRTracker, t task, emit func(Match)) error {
	switch {
	case t.Divisible:
		return fn.searchPiece(ctx, &piece{part: t.Parts[0], tracker: tracker}, emit)
	case len(t.Parts) > 1:
		return fn.searchBatch(ctx, tracker, t.Parts, emit)
	case tracker.TryClaim(int64(0)):
		return fn.searchPart(ctx, t.Parts[0], nil, emit)
	}
	return nil
}

func (fn *findFn) searchPiece(ctx context.Context, p *piece, emit func(Match)) (err error) {
	defer name(p.File.Path, &err)
	stored, err := fn.files.Open(ctx, p.File)
	if err != nil {
		return err
	}
	defer closeRead(stored)
	r, err := p.start(stored, fn.input)
	if err != nil {
		return err
	}
	defer r.Close()
	return fn.scanner.scan(ctx, p.File.Path, p.next, func() ([]byte, error) { return p.read(r, fn.buf) }, emit)
}

// searchBatch downloads small files ahead of the one that it searches. Each is
// claimed first, so that a split wastes no download.
func (fn *findFn) searchBatch(ctx context.Context, tracker *sdf.LockRTracker, parts []part, emit func(Match)) error {
	claimed := func(yield func(part) bool) {
		for i := tracker.GetRestriction().(offsetrange.Restriction).Start; tracker.TryClaim(i); i++ {
			if !yield(parts[i]) {
				return
			}
		}
	}
	for p, err := range ahead.Map(ctx, claimed, fn.download) {
		if err == nil {
			err = fn.searchPart(ctx, p.part, p.content, emit)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A downloaded is a small file, and a reader of its bytes in memory. The reader is
// nil if the file proved not to be small: it grew, or its store unpacks it.
type downloaded struct {
	part
	content io.ReadCloser
}

func (fn *findFn) download(ctx context.Context, p part) (_ downloaded, err error) {
	defer name(p.File.Path, &err)
	stored, err := fn.files.Open(ctx, p.File)
	if err != nil {
		return downloaded{}, err
	}
	defer closeRead(stored)
	content := bytes.NewBuffer(make([]byte, 0, p.File.Size+bytes.MinRead))
	if n, err := content.ReadFrom(io.LimitReader(stored, smallFileSize+1)); err != nil || n > smallFileSize {
		return downloaded{part: p}, err
	}
	return downloaded{part: p, content: io.NopCloser(content)}, nil
}

// searchPart reads p from stored, or from its file if that is nil.
func (fn *findFn) searchPart(ctx context.Context, p part, stored io.ReadCloser, emit func(Match)) (err error) {
	defer name(p.File.Path, &err)
	switch {
	case stored != nil:
	case p.File.Ranged:
		stored, err = fn.files.OpenRange(ctx, p.File, p.Start, p.End, p.Held)
	default:
		stored, err = fn.files.Open(ctx, p.File)
	}
	if err != nil {
		return err
	}
	defer closeRead(stored)

	opts := fn.input
	opts.Raw = opts.Raw || p.Plain
	opts.Warn = func(err error) { log.Warn(ctx, err) }
	r, err := input.NewReader(stored, p.File.Path, opts)
	if err != nil {
		return err
	}
	defer r.Close()
	next := func() ([]byte, error) {
		block, err := r.Block(fn.buf)
		if errors.Is(err, io.EOF) {
			err = nil
		}
		return block, err
	}
	return fn.scanner.scan(ctx, p.File.Path, p.Start+r.Start(), next, emit)
}
