package strandbeam

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/sdf"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/rtrackers/offsetrange"

	"github.com/strand/strand/internal/input"
)

// A piece is the range of a divisible file that a tracker grants. It owns the lines
// that start in it, however far they reach.
type piece struct {
	part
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
	if end := p.bounds().End; end < p.End {
		return end
	}
	return math.MaxInt64
}

// start returns a reader that stands at the piece's first line, if it has one.
func (p *piece) start(stored io.Reader, opts input.Options) (*input.Reader, error) {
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
	return input.NewReader(rest, p.File.Path, opts)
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
	p.refused = p.refused || !p.tracker.TryClaim(claim)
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
