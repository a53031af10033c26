package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"time"
)

// An Extent is bytes of a file that are already downloaded.
type Extent struct {
	Start int64
	Data  []byte
}

// End returns the offset just after the extent.
func (e Extent) End() int64 { return e.Start + int64(len(e.Data)) }

// maxBreaks is how many downloads in a row may break without giving a byte. The
// stores' clients retry a request that fails before its answer begins.
const maxBreaks = 4

// stallTimeout is how long a download may give nothing before it counts as broken.
const stallTimeout = time.Minute

var errStalled = errors.New("the server stopped sending")

// A rangeReader reads a range of an object, from extents and from downloads of the
// gaps between them.
type rangeReader struct {
	ctx       context.Context
	objects   objectStore
	file      File
	next, end int64
	held      []Extent

	download *download // nil between gaps
	breaks   int
	err      error
}

// Read fills p unless the range ends, so that what is guessed from a file's first
// bytes does not depend on the network's packets.
func (r *rangeReader) Read(p []byte) (n int, err error) {
	for n < len(p) && r.next < r.end && r.err == nil {
		var more int
		more, err = r.readSome(p[n:min(int64(len(p)), int64(n)+r.end-r.next)])
		n += more
		r.next += int64(more)
		if err != nil {
			// The cause is not wrapped. A lost connection wraps io.EOF, and would pass
			// for the end of the file.
			r.err = &fs.PathError{Op: "read", Path: r.file.Path, Err: errors.New(err.Error())}
		}
	}
	if n == 0 && r.next == r.end && r.err == nil {
		return 0, io.EOF
	}
	return n, r.err
}

func (r *rangeReader) readSome(p []byte) (int, error) {
	for len(r.held) > 0 && r.held[0].End() <= r.next {
		r.held = r.held[1:]
	}
	gapEnd := r.end
	if len(r.held) > 0 {
		if r.held[0].Start <= r.next {
			return copy(p, r.held[0].Data[r.next-r.held[0].Start:]), nil
		}
		gapEnd = min(gapEnd, r.held[0].Start)
	}
	if r.download == nil {
		r.download = newDownload(r.ctx)
		if err := r.download.request(r.objects, r.file, r.next, gapEnd); errors.Is(err, errStalled) {
			return 0, r.broke(err)
		} else if err != nil {
			return 0, err
		}
	}

	left := gapEnd - r.next
	n, err := r.download.read(p[:min(int64(len(p)), left)])
	if n > 0 {
		r.breaks = 0
	}
	switch {
	case int64(n) == left:
		defer r.drop()
		return n, r.download.finish(err)
	case err != nil:
		return n, r.broke(err)
	}
	return n, nil
}

// broke makes the next read start a new download, unless too many have broken.
func (r *rangeReader) broke(cause error) error {
	r.drop()
	if r.breaks++; r.breaks > maxBreaks || r.ctx.Err() != nil {
		return fmt.Errorf("the download keeps breaking: %w", cause)
	}
	time.Sleep(time.Duration(r.breaks-1) * 100 * time.Millisecond)
	return nil
}

func (r *rangeReader) drop() {
	if r.download != nil {
		r.download.close()
		r.download = nil
	}
}

func (r *rangeReader) Close() error {
	r.drop()
	return nil
}

// A download is one request, which is cancelled if the server stalls.
type download struct {
	ctx    context.Context
	cancel context.CancelCauseFunc
	body   io.ReadCloser
}

func newDownload(ctx context.Context) *download {
	d := new(download)
	d.ctx, d.cancel = context.WithCancelCause(ctx)
	return d
}

// watch runs a call that waits for the server. Time between calls does not count,
// since the pipeline may be slow to take what was read.
func (d *download) watch(call func() error) error {
	timer := time.AfterFunc(stallTimeout, func() { d.cancel(errStalled) })
	defer timer.Stop()
	err := call()
	if err != nil && d.ctx.Err() != nil {
		return context.Cause(d.ctx)
	}
	return err
}

func (d *download) request(objects objectStore, f File, start, end int64) error {
	return d.watch(func() (err error) {
		d.body, err = objects.get(d.ctx, f, start, end)
		return err
	})
}

func (d *download) read(p []byte) (n int, err error) {
	err = d.watch(func() (err error) {
		n, err = d.body.Read(p)
		return err
	})
	return n, err
}

// finish is given the error that came with the last byte. It reads on to the end
// of the answer, where a wrong checksum is reported and the connection is freed.
func (d *download) finish(err error) error {
	for err == nil {
		var n int
		if n, err = d.read(make([]byte, 1)); n > 0 {
			return errors.New("the server sent more bytes than it listed")
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (d *download) close() {
	if d.body != nil {
		_ = d.body.Close() // it was only read
	}
	d.cancel(nil)
}
