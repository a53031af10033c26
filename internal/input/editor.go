package input

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/transform"
)

// An Editor writes a file again, unpacked, with stretches of its text replaced.
// The mark, the encoding and every other stored byte stay as they were.
//
// Decoding and encoding again would not do that: invalid bytes would be lost,
// and so would one of two spellings of a character. Instead the Editor holds the
// stored bytes that the Reader has decoded, and follows with a second decoder,
// only to learn which of them an offset in the text stands for.
type Editor struct {
	r      *Reader
	w      *bufio.Writer
	held   bytes.Buffer // stored bytes, read but neither written nor dropped
	ended  bool         // held reaches the end of the file
	offset int64        // in the text, of the first held byte

	splicer Splicer      // nil unless w writes to one
	dropped bytes.Buffer // for splicer

	follower transform.Transformer
	decoded  []byte
	ahead    *decoder // has read on, to learn the encoding before r did
}

// A Splicer is told of an Editor's work piece by piece, in stored bytes. Write
// gets those that stay.
type Splicer interface {
	io.Writer
	Splice(old, with []byte) error
}

// Edit returns an Editor that writes to w, which may be a Splicer. It must be called before r is read.
func (r *Reader) Edit(w io.Writer) (*Editor, error) {
	e := &Editor{r: r, w: bufio.NewWriterSize(w, 64<<10)}
	e.splicer, _ = w.(Splicer)
	r.text = holder{e}
	if r.decoder != nil {
		if r.decoder.codec == japanese.ISO2022JP {
			return nil, r.named(errors.New("cannot replace in ISO-2022-JP, where bytes depend on those before them"))
		}
		r.text, e.decoded = transform.NewReader(r.text, r.decoder), make([]byte, 4096)
	}
	_, err := e.w.Write(r.mark)
	return e, err
}

// A holder reads stored bytes and leaves a copy with its Editor.
type holder struct{ *Editor }

func (h holder) Read(p []byte) (int, error) {
	n, err := h.r.stored.Read(p)
	h.held.Write(p[:n])
	h.ended = errors.Is(err, io.EOF)
	return n, err
}

// Keep writes out the text before an offset, but for a character cut short.
func (e *Editor) Keep(offset int64) error {
	e.advance(offset, e.w)
	return e.w.Flush()
}

// Replace puts with in place of the text in [start, end), which must have been
// read, and not yet kept or replaced. A failed write is reported by Keep.
func (e *Editor) Replace(start, end int64, with []byte) error {
	dropped := io.Discard
	if e.splicer != nil {
		e.dropped.Reset()
		dropped = &e.dropped
	}
	if !e.advance(start, e.w) || !e.advance(end, dropped) {
		return e.r.named(errors.New("a match starts or ends inside a character"))
	}
	if d := e.decoderFor(with); d != nil && d.codec != nil {
		stored, ok := d.encode(with)
		if !ok {
			return e.r.named(fmt.Errorf("the replacement %.40q cannot be written in %s", with, d.name))
		}
		with = stored
	}
	if e.splicer != nil {
		if err := e.w.Flush(); err != nil {
			return err
		}
		return e.splicer.Splice(e.dropped.Bytes(), with)
	}
	_, _ = e.w.Write(with) // w remembers an error
	return nil
}

// Finish writes what is left, once the Reader has reached its end.
func (e *Editor) Finish() error {
	_, _ = e.held.WriteTo(e.w) // w remembers an error
	return e.w.Flush()
}

// advance moves the held bytes before an offset in the text to dst, and reports
// whether a character starts there.
func (e *Editor) advance(offset int64, dst io.Writer) bool {
	d := e.r.decoder
	if d == nil || d.chosen == nil || d.codec == nil {
		_, _ = dst.Write(e.held.Next(int(offset - e.offset))) // w remembers an error
		e.offset = offset
		return true
	}
	if e.follower == nil {
		e.follower = d.codec.NewDecoder()
	}
	for e.offset < offset {
		room := e.decoded[:min(int64(len(e.decoded)), offset-e.offset)]
		// The room runs out by design, and other errors have ended the Reader.
		made, used, _ := e.follower.Transform(room, e.held.Bytes(), e.ended)
		if used == 0 {
			return false
		}
		_, _ = dst.Write(e.held.Next(used)) // w remembers an error
		e.offset += int64(made)
	}
	return true
}

// decoderFor returns a decoder whose encoding suits a replacement, or nil for UTF-8.
//
// While the text has been all ASCII, it may yet turn out to be UTF-8 in spite of
// Options.Encoding. A file is read ahead to settle that. On a pipe the option stands.
func (e *Editor) decoderFor(with []byte) *decoder {
	r := e.r
	switch {
	case r.decoder == nil || r.decoder.chosen != nil:
		return r.decoder
	case ASCII(with):
		return nil
	case e.ahead == nil && r.file != nil && r.info.Mode().IsRegular():
		second, err := NewReader(io.NewSectionReader(r.file, 0, math.MaxInt64), r.name, Options{Encoding: r.opts.Encoding})
		if err != nil {
			break // r will meet it too
		}
		defer second.Close()
		for e.ahead = second.decoder; err == nil && e.ahead != nil && e.ahead.chosen == nil; {
			_, err = second.Read(e.decoded)
		}
	}
	return cmp.Or(e.ahead, r.decoder)
}
