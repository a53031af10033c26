package strandbeam

// No match crosses a line end, so a file can be cut at any line's start without
// changing a match of any kind.
//
// A file that can seek is left for the runner to split, and each piece finds its
// own first line. In an object store that would download the lines at the cuts
// twice, and waste the requests that a late split overtakes. So an object is cut
// here, once: a small probe at each cut finds a line end, and the probe's bytes
// travel with the parts on either side, which download only the rest.

import (
	"bytes"
	"context"
	"errors"
	"io"
	"iter"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"

	"github.com/strand/strand/beam/internal/ahead"
	"github.com/strand/strand/beam/internal/store"
	"github.com/strand/strand/internal/input"
)

// These are variables so that tests can lower them.
var (
	firstProbe int64 = 4 << 10  // bytes in a probe's first request, which hold a line end in most texts
	maxProbe   int64 = 8 << 20  // bytes after which a probe gives its cut up
	maxHeld    int64 = 16 << 20 // bytes of such probes that a part carries, since it goes through a shuffle
)

// planFn looks at the start of each large file, and divides those that are plain.
type planFn struct {
	Options Options
	files   store.Client
}

func (fn *planFn) Teardown() { fn.files.Close() }

func (fn *planFn) ProcessElement(ctx context.Context, t task, emit func(task)) (err error) {
	f := t.Parts[0].File
	small := fn.Options.splitSize()
	if !f.Ranged {
		small = min(small, smallFileSize) // the runner may split a local file further
	}
	if f.Size <= small {
		emit(t)
		return nil
	}
	defer name(f.Path, &err)
	if f.Ranged {
		return fn.planObject(ctx, f, func(p part) { emit(task{Parts: []part{p}}) })
	}
	stored, err := fn.files.Open(ctx, f)
	if err != nil {
		return err
	}
	defer closeRead(stored)
	// Scanning is faster than reading, so skipping by reading gains nothing.
	if _, seeks := stored.(io.Seeker); seeks || fn.Options.SplitSize > 0 {
		if t.Parts[0], err = fn.inspect(ctx, f, stored); err != nil {
			return err
		}
		t.Divisible = t.Parts[0].Plain
	}
	emit(t)
	return nil
}

// inspect reads the start of f, and returns all of f as a part.
func (fn *planFn) inspect(ctx context.Context, f store.File, stored io.Reader) (part, error) {
	whole := part{File: f, End: f.Size}
	opts, err := fn.Options.input()
	if err != nil {
		return whole, err
	}
	var warnings []error
	opts.Warn = func(err error) { warnings = append(warnings, err) }
	watched := &watchedReader{src: stored}
	r, err := input.NewReader(watched, f.Path, opts)
	if err != nil {
		return whole, err
	}
	defer r.Close()
	// The reader keeps an error for its first Read, and meanwhile calls the file plain.
	if watched.failure != nil {
		return whole, watched.failure
	}
	if r.Plain() && r.Start() < f.Size {
		whole.Start, whole.Plain = r.Start(), true
		// Any other file is read from its start again, and gives its warnings then.
		for _, warning := range warnings {
			log.Warn(ctx, warning)
		}
	}
	return whole, nil
}

// A watchedReader remembers an error other than the end of the file.
type watchedReader struct {
	src     io.Reader
	failure error
}

func (w *watchedReader) Read(p []byte) (int, error) {
	n, err := w.src.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		w.failure = err
	}
	return n, err
}

// planObject emits the parts of an object, in order.
func (fn *planFn) planObject(ctx context.Context, f store.File, emit func(part)) error {
	head := &probe{ctx: ctx, files: &fn.files, file: f, limit: f.Size}
	current, err := fn.inspect(ctx, f, head)
	if err != nil {
		return err
	}
	current.Held = []store.Extent{head.Extent}
	if !current.Plain {
		emit(current)
		return nil
	}

	step := fn.Options.splitSize()
	toLineEnd := func(ctx context.Context, cut int64) (store.Extent, error) {
		p := &probe{ctx: ctx, files: &fn.files, file: f, Extent: store.Extent{Start: cut}, limit: cut + min(step, maxProbe, f.Size-cut)}
		err := p.findLineEnd()
		return p.Extent, err
	}
	var held int64
	for probed, err := range ahead.Map(ctx, cuts(head.End(), f.Size, step), toLineEnd) {
		if err != nil {
			return err
		}
		length := bytes.IndexByte(probed.Data, '\n') + 1
		if length == 0 {
			if held += int64(len(probed.Data)); held <= maxHeld {
				current.Held = append(current.Held, probed)
			}
			continue
		}
		before := store.Extent{Start: probed.Start, Data: probed.Data[:length]}
		after := store.Extent{Start: before.End(), Data: probed.Data[length:]}
		current.End, current.Held = before.End(), append(current.Held, before)
		emit(current)
		current, held = part{File: f, Start: after.Start, End: f.Size, Plain: true, Held: []store.Extent{after}}, 0
	}
	if current.Start < current.End {
		emit(current)
	}
	return nil
}

// cuts yields the positive multiples of step from start to before end.
func cuts(start, end, step int64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for i := max(start-1, 0)/step + 1; i <= (end-1)/step; i++ {
			if !yield(i * step) {
				return
			}
		}
	}
}

// A probe downloads from an offset of an object in requests that double, and keeps
// all that it gets.
type probe struct {
	store.Extent
	ctx   context.Context
	files *store.Client
	file  store.File
	limit int64 // the offset at which it stops
	read  int   // bytes of Data that Read has given
}

func (p *probe) grow() error {
	size := min(max(firstProbe, int64(len(p.Data))), p.limit-p.End())
	r, err := p.files.OpenRange(p.ctx, p.file, p.End(), p.End()+size, nil)
	if err != nil {
		return err
	}
	defer closeRead(r)
	more, err := io.ReadAll(r)
	p.Data = append(p.Data, more...)
	return err
}

// findLineEnd grows the probe until it holds a line end or meets its limit.
func (p *probe) findLineEnd() error {
	for p.End() < p.limit && bytes.IndexByte(p.Data, '\n') < 0 {
		if err := p.grow(); err != nil {
			return err
		}
	}
	return nil
}

func (p *probe) Read(dst []byte) (int, error) {
	if p.read == len(p.Data) {
		if p.End() == p.limit {
			return 0, io.EOF
		}
		if err := p.grow(); err != nil {
			return 0, err
		}
	}
	n := copy(dst, p.Data[p.read:])
	p.read += n
	return n, nil
}
