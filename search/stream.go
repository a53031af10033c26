package search

import (
	"bufio"
	"errors"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/strand/strand/internal/view"
)

var errOverflow = errors.New("search: the stream's offsets overflow int")

// Scan yields the offsets that [Finder.All] would find in what r gives, each as
// soon as the occurrence has been read. An error from r ends the text, and is
// yielded last. Scan takes O(n+m) time, however small the reads, and O(m) memory.
func (f *Finder) Scan(r io.Reader) iter.Seq2[int, error] { return f.stream(r, len(f.pattern)) }

// ScanOverlapping is like [Finder.Scan], but yields the offsets of [Finder.Overlapping].
func (f *Finder) ScanOverlapping(r io.Reader) iter.Seq2[int, error] { return f.stream(r, 1) }

func (f *Finder) stream(r io.Reader, step int) iter.Seq2[int, error] {
	return func(yield func(int, error) bool) {
		scan := f.scanBlocks
		if f.pattern == "" {
			scan = scanEmpty
		}
		err := scan(r, step, func(at int) bool { return yield(at, nil) })
		if err != nil && !errors.Is(err, io.EOF) {
			yield(0, err)
		}
	}
}

// scanBlocks returns the error that ended r, or nil if yield asked to stop.
func (f *Finder) scanBlocks(r io.Reader, step int, yield func(int) bool) error {
	const (
		leastRoom, mostRoom = 4 << 10, 128 << 10 // for short streams, and to stay in the cache
		maxEmptyReads       = 100                // as in bufio
	)
	s := newScanner(f.pattern, &f.probes, 0, step)
	var buf []byte
	base := 0 // of buf in the stream
	for empty := 0; empty < maxEmptyReads; empty++ {
		if cap(buf)-len(buf) <= cap(buf)/8 {
			done := s.forget()
			buf, base = buf[:copy(buf, buf[done:])], base+done
			buf = slices.Grow(buf, max(len(buf), leastRoom, min(base, mostRoom)))
		}
		n, err := r.Read(buf[len(buf):cap(buf)])
		if n > math.MaxInt-base-len(buf) {
			return errOverflow
		}
		if n > 0 {
			buf, empty = buf[:len(buf)+n], -1
		}
		if !s.scan(view.String(buf), func(at int) bool { return yield(base + at) }) {
			return nil
		}
		if err != nil {
			return err
		}
	}
	return io.ErrNoProgress
}

// scanEmpty is scanBlocks for the empty pattern, where a step of 0 is a character.
func scanEmpty(r io.Reader, step int, yield func(int) bool) (err error) {
	in := bufio.NewReader(r)
	for at, size := 0, 1; yield(at); at += size {
		if step == 0 {
			_, size, err = in.ReadRune()
		} else {
			_, err = in.ReadByte()
		}
		if err != nil {
			return err
		}
		if size > math.MaxInt-at {
			return errOverflow
		}
	}
	return nil
}
