package multi

// A saved matcher, version 1, is a container with three sections: the options,
// the end of each pattern, and the patterns' bytes. docs/formats.md specifies it.
// The filters are left out. They suit one processor, and take less time to
// build than a file of them would take to check.

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/multi/internal/engine"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

const fileVersion = 1

// The errors of [Read] wrap one of these if the file itself is at fault.
var (
	ErrTruncated = container.ErrTruncated // it was cut short
	ErrAltered   = container.ErrAltered   // it fails a checksum, or makes no sense
	ErrForeign   = container.ErrForeign   // it is not a saved matcher
	ErrNewer     = container.ErrNewer     // it needs a later release of this package
)

// WriteTo saves m, in time linear in its patterns. The file gives the same answers
// on any processor, and opens in every later release.
func (m *Matcher) WriteTo(w io.Writer) (int64, error) {
	options := []byte{byte(m.opts.Kind), byte(m.opts.Fold), byte(raw.Bit(m.opts.WholeWords))}
	ends := make([]byte, 0, 4*m.Len())
	for i := range m.Len() {
		ends = binary.LittleEndian.AppendUint32(ends, m.patterns.Bounds[i+1])
	}
	return container.Write(w, container.Matcher, fileVersion, options, ends, m.patterns.Data)
}

// Read reads r to its end, and returns the matcher that [Matcher.WriteTo] saved
// there. It costs what [New] does, and has the same limit.
func Read(r io.Reader) (*Matcher, error) {
	f, err := container.Read(r, container.Matcher, fileVersion)
	if err != nil {
		return nil, fmt.Errorf("multi: %w", err)
	}
	if len(f.Sections) == 3 && f.Sections[2].Len() > maxPatternBytes {
		return nil, errPatternBytes
	}
	patterns, opts, ok := decode(f.Sections)
	if !ok {
		return nil, fmt.Errorf("multi: %w", container.Altered("its sections are not those of a matcher"))
	}
	return build(patterns, opts, engine.DefaultTuning()), nil
}

// decode takes sections whose checksums have been checked.
func decode(sections []container.Section) (patterns keys.List, opts Options, ok bool) {
	if len(sections) != 3 {
		return keys.List{}, Options{}, false
	}
	options, ends, data := sections[0].Unchecked(), sections[1].Unchecked(), sections[2].Unchecked()
	if len(options) != 3 || options[2] > 1 || len(ends)%4 != 0 {
		return keys.List{}, Options{}, false
	}
	opts = Options{Kind: Kind(options[0]), Fold: Fold(options[1]), WholeWords: options[2] == 1}
	bounds := make([]uint32, len(ends)/4+1)
	ok = opts.check() == nil
	for i := 1; i < len(bounds); i++ {
		bounds[i] = binary.LittleEndian.Uint32(ends[4*i-4:])
		ok = ok && bounds[i] > bounds[i-1]
	}
	return keys.List{Data: append(keys.Room(len(data)), data...), Bounds: bounds}, opts, ok && bounds[len(bounds)-1] == uint32(len(data))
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
