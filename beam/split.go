package strandbeam

// No match crosses a line end, so a file can be cut at any line's start without
// changing a match of any kind. A piece is a range of offsets, and owns the lines
// that start in it, however far they reach.

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/sdf"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/fileio"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/rtrackers/offsetrange"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/patterns"
	"github.com/strand/strand/internal/wellformed"
)

func init() {
	beam.RegisterType(reflect.TypeFor[file]())
	// These are called seldom, and package register takes long to compile for them.
	beam.RegisterDoFn(&inspectFn{})
	beam.RegisterDoFn(&findFn{})
	register.Emitter1[Match]()
}

const defaultSplitSize = 64 << 20

// A file is one to search.
type file struct {
	Path        string
	Start, Size int64 // where its text starts, after a mark, and ends
	Whole       bool  // it cannot be split
}

// open calls read with the stored bytes of the file at path, and names that in any error.
func open(ctx context.Context, path string, read func(io.Reader) error) (err error) {
	defer name(path, &err)
	fs, err := filesystem.New(ctx, path)
	if err != nil {
		return err
	}
	defer closeRead(fs)
	stored, err := fs.OpenRead(ctx, path)
	if err != nil {
		return err
	}
	defer closeRead(stored)
	return read(stored)
}

// inspectFn looks at the start of a file, to learn whether it can be split.
type inspectFn struct{ Options Options }

func (fn *inspectFn) ProcessElement(ctx context.Context, found fileio.FileMetadata) (file, error) {
	f := file{Path: found.Path, Size: found.Size}
	opts, err := fn.Options.input()
	if err != nil {
		return f, err
	}
	opts.Warn = func(err error) { log.Warn(ctx, err) }
	err = open(ctx, f.Path, func(stored io.Reader) error {
		r, err := input.NewReader(stored, f.Path, opts)
		if err != nil {
			return err
		}
		defer r.Close()
		// Scanning is faster than reading, so skipping by reading gains nothing.
		_, seeks := stored.(io.Seeker)
		f.Start = r.Start()
		f.Whole = !r.Plain() || f.Size <= f.Start || !seeks && fn.Options.SplitSize <= 0
		return nil
	})
	return f, err
}

// findFn is the splittable DoFn that searches the pieces of files.
type findFn struct {
	Matcher string
	Options Options

	input input.Options
	set   *patterns.Set
	buf   []byte
}

func (fn *findFn) Setup(ctx context.Context) (err error) {
	if fn.input, err = fn.Options.input(); err != nil {
		return err
	}
	if fn.set, err = (source{path: fn.Matcher, raw: fn.Options.Raw}).load(ctx); err != nil {
		return err
	}
	fn.buf = make([]byte, input.BlockSize)
	defer name(fn.Matcher, &err)
	return fn.set.CheckOneLine()
}

func (*findFn) CreateInitialRestriction(f file) offsetrange.Restriction {
	if f.Whole {
		return offsetrange.Restriction{Start: 0, End: 1}
	}
	return offsetrange.Restriction{Start: f.Start, End: f.Size}
}

func (fn *findFn) SplitRestriction(_ file, r offsetrange.Restriction) []offsetrange.Restriction {
	return r.SizedSplits(cmp.Or(fn.Options.SplitSize, defaultSplitSize))
}

func (*findFn) RestrictionSize(f file, r offsetrange.Restriction) float64 {
	if f.Whole {
		return float64(f.Size) * r.Size()
	}
	return r.Size()
}

func (*findFn) CreateTracker(r offsetrange.Restriction) *sdf.LockRTracker {
	return sdf.NewLockRTracker(offsetrange.NewTracker(r))
}

func (fn *findFn) ProcessElement(ctx context.Context, tracker *sdf.LockRTracker, f file, emit func(Match)) error {
	p := &piece{file: f, tracker: tracker}
	if f.Whole && !tracker.TryClaim(int64(0)) {
		return nil
	}
	return open(ctx, f.Path, func(stored io.Reader) error {
		r, err := p.start(stored, fn.input)
		if err != nil {
			return err
		}
		defer r.Close()
		for warn := fn.set.NeedsUTF8; ; {
			offset := p.next
			block, err := p.read(r, fn.buf)
			if len(block) == 0 {
				return err
			}
			if warn && !wellformed.UTF8(block) {
				log.Warnf(ctx, "%s: %v", f.Path, input.ErrTextNotUTF8)
				warn = false
			}
			for m := range fn.set.All(block) {
				emit(Match{f.Path, offset + int64(m.Start), offset + int64(m.End), m.Pattern, fn.set.Listed[m.Pattern], string(block[m.Start:m.End])})
			}
		}
	})
}

// A piece is the part of a file that a tracker grants.
type piece struct {
	file
	tracker *sdf.LockRTracker
	next    int64 // the offset of the next line
	refused bool  // the tracker refused a claim, so the piece's end is final
}

func (p *piece) bounds() offsetrange.Restriction {
	return p.tracker.GetRestriction().(offsetrange.Restriction)
}

// end returns the offset before which the piece's lines start. The last piece has
// no end, because a store may serve more bytes than it lists.
func (p *piece) end() int64 {
	if end := p.bounds().End; !p.Whole && end < p.Size {
		return end
	}
	return math.MaxInt64
}

// start returns a reader that stands at the piece's first line, if it has one.
func (p *piece) start(stored io.Reader, opts input.Options) (*input.Reader, error) {
	if p.next = p.Start; p.Whole {
		return input.NewReader(stored, p.Path, opts)
	}
	// A line starts here if the byte before is an LF.
	first := p.bounds().Start
	p.next = max(first-1, p.Start)
	var err error
	if seeker, ok := stored.(io.Seeker); ok {
		_, err = seeker.Seek(p.next, io.SeekStart)
	} else {
		_, err = io.CopyN(io.Discard, stored, p.next)
	}
	rest := bufio.NewReader(stored)
	for inLine := first > p.Start; inLine && err == nil && p.next < p.end(); {
		var skipped []byte
		skipped, err = rest.ReadSlice('\n')
		p.next += int64(len(skipped))
		if inLine = errors.Is(err, bufio.ErrBufferFull); inLine {
			err = nil
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	opts.Raw = true // the middle of a file has no mark or magic
	return input.NewReader(rest, p.Path, opts)
}

// read returns the next lines that belong to the piece, or none at its end.
func (p *piece) read(r *input.Reader, buf []byte) (block []byte, err error) {
	if p.next < p.end() {
		block, err = r.Block(buf)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	// One claim, of the last line, covers a block.
	claim := int64(math.MaxInt64 - 1)
	if len(block) > 0 {
		claim = p.next + int64(bytes.LastIndexByte(block[:len(block)-1], '\n')+1)
	}
	p.refused = p.Whole || p.refused || !p.tracker.TryClaim(claim)
	switch end := p.end(); {
	case p.next >= end:
		return nil, nil
	case len(block) > 0 && claim >= end:
		inside := int(end - p.next - 1)
		block = block[:inside+bytes.IndexByte(block[inside:], '\n')+1]
	}
	p.next += int64(len(block))
	return block, nil
}
