package keyword

// A saved keyword matcher is a container with the options, the skipped characters
// and the keywords as they were given. docs/formats.md specifies it. Normal forms
// are left out, since they follow the version of Unicode.

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/multi"
)

const fileVersion = 1

// switches returns the options that are on or off, in the order of the file.
func (o *Options) switches() []*bool {
	return []*bool{&o.IgnoreCase, &o.IgnoreAccents, &o.IgnoreWidth, &o.WholeWords, &o.StrictWords}
}

// WriteTo saves m, in time linear in its keywords. The file opens on any processor,
// and in every later release.
func (m *Matcher) WriteTo(w io.Writer) (int64, error) {
	options := []byte{byte(m.opts.Kind), byte(m.opts.Fold)}
	for i, on := range m.opts.switches() {
		if options = append(options, 0); *on {
			options[2+i] = 1
		}
	}
	ends, keywords := container.JoinStrings(m.Len(), m.Pattern)
	return container.Write(w, container.Keywords, fileVersion, options, []byte(m.opts.Skip), ends, keywords)
}

// Read reads r to its end, and returns the matcher that [Matcher.WriteTo] saved
// there. It also reads what package multi saved, whose folding and word rule become
// Fold and StrictWords. It costs what [New] does.
//
// If the file itself is at fault, the error wraps [multi.ErrTruncated],
// [multi.ErrAltered], [multi.ErrForeign] or [multi.ErrNewer].
func Read(r io.Reader) (*Matcher, error) {
	kind, r, err := container.Peek(r)
	if err != nil {
		return nil, fmt.Errorf("keyword: %w", err)
	}
	if kind != container.Keywords {
		saved, err := multi.Read(r)
		if err != nil {
			return nil, err
		}
		opts := saved.Options()
		return build(patternsOf(saved), Options{Kind: opts.Kind, Fold: opts.Fold, StrictWords: opts.WholeWords}, saved)
	}
	f, err := container.Read(r, container.Keywords, fileVersion)
	if err != nil {
		return nil, fmt.Errorf("keyword: %w", err)
	}
	keywords, opts, ok := decode(f.Sections)
	if !ok {
		return nil, fmt.Errorf("keyword: %w", container.Altered("its sections are not those of a keyword matcher"))
	}
	m, err := New(keywords, opts)
	if err != nil && !errors.Is(err, multi.ErrTooLarge) {
		return nil, fmt.Errorf("%w: %w", err, container.ErrAltered)
	}
	return m, err
}

// decode takes sections whose checksums have been checked.
func decode(sections []container.Section) (keywords []string, opts Options, ok bool) {
	if len(sections) != 4 || sections[0].Len() != 2+len(opts.switches()) {
		return nil, Options{}, false
	}
	options := sections[0].Unchecked()
	opts = Options{Kind: multi.Kind(options[0]), Fold: multi.Fold(options[1]), Skip: string(sections[1].Unchecked())}
	keywords, ok = container.SplitStrings(sections[2].Unchecked(), sections[3].Unchecked())
	for i, on := range opts.switches() {
		*on, ok = options[2+i] == 1, ok && options[2+i] <= 1
	}
	return keywords, opts, ok
}

// MarshalBinary returns what [Matcher.WriteTo] writes, at the same cost.
func (m *Matcher) MarshalBinary() ([]byte, error) {
	var file bytes.Buffer
	_, err := m.WriteTo(&file)
	return file.Bytes(), err
}

// UnmarshalBinary sets m to what [Read] makes of data, at the same cost. Nothing
// else may use m meanwhile.
func (m *Matcher) UnmarshalBinary(data []byte) error {
	read, err := Read(bytes.NewReader(data))
	if err == nil {
		*m = *read
	}
	return err
}
