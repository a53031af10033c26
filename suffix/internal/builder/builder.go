// Package builder indexes any amount of text within a bound on memory.
//
// The caller's goroutine reads the documents into a part until that is full, and
// cuts a document wherever that happens. A worker then sorts the part, waits for
// the one before it to be written, writes it, and hands its memory back to be
// filled again. So there are never more parts in memory than workers.
package builder

import (
	"bufio"
	"errors"
	"io"
	"sync"
	"unicode/utf8"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/suffix/internal/enhanced"
	"github.com/strand/strand/suffix/internal/indexfile"
	"github.com/strand/strand/suffix/internal/sais"
)

// Options is suffix.BuildOptions, with its defaults filled in.
type Options struct {
	Memory, Size int64
	Workers      int
	Progress     func(sorted int64)
}

// A Builder writes the index of the documents that are added to it. After an
// error, only Abandon may be called.
type Builder struct {
	plan
	out    *indexfile.Writer
	source *bufio.Reader
	part   *part // being filled
	read   int64 // bytes of documents in the parts before it

	free    chan *part    // those that no worker holds
	written chan struct{} // closed once the parts so far are written or given up

	mu       sync.Mutex // guards the fields below
	err      error
	sorted   int64
	progress func(sorted int64)
}

// A part is the contents of one, and the memory that passes from one to the next.
type part struct {
	indexfile.Contents
	sa          []int32
	size, limit int // bytes of documents that it has, and should have
}

// New returns a Builder that writes to out.
func New(out *indexfile.Writer, opts Options) *Builder {
	b := &Builder{
		plan: newPlan(opts.Memory, opts.Workers, opts.Size), out: out, source: bufio.NewReader(nil),
		written: make(chan struct{}), progress: opts.Progress,
	}
	close(b.written)
	b.free = make(chan *part, b.workers)
	for range b.workers {
		b.free <- new(part)
	}
	b.begin(indexfile.Start{})
	return b
}

// begin waits for the memory of a part, and empties it.
func (b *Builder) begin(start indexfile.Start) {
	p := <-b.free
	p.Contents = indexfile.Contents{Joined: enhanced.Joined{Text: p.Text[:0]}, Start: start}
	p.size, p.limit = 0, b.partSize(b.read)
	b.part = p
}

// room returns the bytes of text that the part can still take.
func (b *Builder) room() int {
	p := b.part
	return min(p.limit-p.size, b.capacity-len(p.Text)-p.Labels.Size()/labelsPerByte)
}

// Add reads a document to its end.
func (b *Builder) Add(name, origin string, text io.Reader) error {
	if len(b.part.Ends) > 0 && b.room() <= 1 {
		if err := b.flush(indexfile.Start{}); err != nil {
			return err
		}
	}
	b.source.Reset(text)
	for {
		p, start := b.part, b.part.Start
		if len(p.Ends) > 0 {
			b.reserve()
			p.Text, start = append(p.Text, 0), indexfile.Start{}
		}
		p.Labels.Add(name, origin)
		from := len(p.Text)
		err := b.fill()
		if p.Ends = append(p.Ends, len(p.Text)); err != nil {
			if err == io.EOF { //nolint:errorlint // an error that wraps it is no clean end
				return nil
			}
			return err
		}
		if err := b.flush(start.After(p.Text[from:])); err != nil {
			return err
		}
		name, origin = "", "" // the first piece has them
	}
}

// fill reads from the document until it ends, which is io.EOF, or the part is full.
// It takes at least one byte, and does not stop inside a character.
func (b *Builder) fill() error {
	p := b.part
	for room := max(b.room(), 1); ; {
		next, err := b.source.Peek(1)
		if err != nil {
			return err
		}
		if room <= 0 && (utf8.RuneStart(next[0]) || room == 1-utf8.UTFMax) {
			return nil
		}
		b.reserve()
		free := p.Text[len(p.Text):cap(p.Text)]
		// The first read empties the buffer, so that the second can bypass it.
		for range 2 {
			n, err := b.source.Read(free[:min(len(free), max(room, 1))])
			p.Text, free, room = p.Text[:len(p.Text)+n], free[n:], room-n
			if p.size += n; err != nil {
				return err
			}
			if room <= 0 || len(free) == 0 {
				break
			}
		}
	}
}

// reserve makes room for at least one more byte of text. The buffer grows in few
// steps, and a small text takes little memory.
func (b *Builder) reserve() {
	p := b.part
	if len(p.Text) < cap(p.Text) {
		return
	}
	const least = 64 << 10
	most := len(p.Text) + max(b.room(), 0)
	most = max(min(most+most/32, b.capacity), most) + utf8.UTFMax // the rest is for separators and a last character
	wanted := max(8*int64(len(p.Text)), b.size-b.read+least, least)
	text := hugepage.Make[byte](int(min(wanted, int64(most))))
	p.Text = text[:copy(text, p.Text)]
}

// flush hands the part to a worker, and begins one whose text is at start.
func (b *Builder) flush(start indexfile.Start) error {
	b.read += int64(b.part.size)
	b.dispatch(b.out.Add)
	b.begin(start)
	return b.failure()
}

// dispatch has the part sorted, and written in its turn.
func (b *Builder) dispatch(write func(*indexfile.Contents) error) {
	p, turn, written := b.part, b.written, make(chan struct{})
	b.written = written
	work := func() {
		if len(p.sa) < len(p.Text) {
			p.sa = nil // the old one is garbage before the new one counts
			p.sa = hugepage.Make[int32](min(cap(p.Text), len(p.Text)+len(p.Text)/32))
		}
		meter := b.meter(p.size)
		p.Array = enhanced.Sort(p.Joined, p.sa[:len(p.Text)], meter)
		meter.Report(1)
		if <-turn; b.failure() == nil {
			b.fail(write(&p.Contents))
		}
		close(written)
		b.free <- p
	}
	if b.workers == 1 {
		work()
	} else {
		go work()
	}
}

// meter returns the meter of the sorting of size bytes.
func (b *Builder) meter(size int) sais.Meter {
	if b.progress == nil {
		return sais.Meter{}
	}
	var reported int64
	return sais.NewMeter(func(done float64) {
		b.mu.Lock()
		defer b.mu.Unlock()
		if now := int64(done * float64(size)); now > reported {
			b.sorted, reported = b.sorted+now-reported, now
			b.progress(b.sorted)
		}
	})
}

func (b *Builder) failure() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.err
}

// fail records err if it is the first.
func (b *Builder) fail(err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.err == nil {
		b.err = err
	}
}

// Finish writes the last part and the end of the index.
func (b *Builder) Finish() error {
	b.dispatch(b.out.Finish)
	<-b.written
	return b.failure()
}

var errAbandoned = errors.New("the build was abandoned")

// Abandon gives up what is not yet written, and returns once no worker can write or
// report progress any more.
func (b *Builder) Abandon() {
	b.fail(errAbandoned)
	<-b.written
}
