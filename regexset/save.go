package regexset

// A saved set, version 1, is a container with three sections: the options, the end
// of each expression, and the expressions' bytes. docs/formats.md specifies it.

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/strand/strand/internal/container"
)

const fileVersion = 1

// The errors of [Read] wrap one of these if the file itself is at fault.
var (
	ErrTruncated = container.ErrTruncated // it was cut short
	ErrAltered   = container.ErrAltered   // it fails a checksum, or makes no sense
	ErrForeign   = container.ErrForeign   // it is not a saved set
	ErrNewer     = container.ErrNewer     // it needs a later release of this package
)

// saved returns the options in the order in which a file holds them.
func (o *Options) saved() []*bool {
	return []*bool{&o.Longest, &o.IgnoreCase, &o.WholeWords, &o.Lines, &o.Extended}
}

// WriteTo saves s, in time linear in its expressions. The file opens on any
// processor, and in every later release.
func (s *Set) WriteTo(w io.Writer) (int64, error) {
	var options []byte
	for i, on := range s.opts.saved() {
		if options = append(options, 0); *on {
			options[i] = 1
		}
	}
	ends, sources := container.JoinStrings(s.Len(), s.Pattern)
	return container.Write(w, container.RegexSet, fileVersion, options, ends, sources)
}

// Read reads r to its end, and returns the set that [Set.WriteTo] saved there. It
// costs what [New] does, and has the same limits.
func Read(r io.Reader) (*Set, error) {
	f, err := container.Read(r, container.RegexSet, fileVersion)
	if err != nil {
		return nil, fmt.Errorf("regexset: %w", err)
	}
	exprs, opts, ok := decode(f.Sections)
	if !ok {
		return nil, fmt.Errorf("regexset: %w", container.Altered("its sections are not those of a set of expressions"))
	}
	s, err := New(exprs, opts)
	if refused, ok := errors.AsType[*Error](err); ok && !errors.Is(err, ErrTooLarge) {
		refused.Err = container.Altered(refused.Err.Error())
	}
	return s, err
}

// decode takes sections whose checksums have been checked.
func decode(sections []container.Section) (exprs []string, opts Options, ok bool) {
	if len(sections) != 3 {
		return nil, opts, false
	}
	options := sections[0].Unchecked()
	if len(options) != len(opts.saved()) {
		return nil, opts, false
	}
	for i, on := range opts.saved() {
		if *on = options[i] == 1; options[i] > 1 {
			return nil, opts, false
		}
	}
	exprs, ok = container.SplitStrings(sections[1].Unchecked(), sections[2].Unchecked())
	return exprs, opts, ok
}

// MarshalBinary returns what [Set.WriteTo] writes, at the same cost.
func (s *Set) MarshalBinary() ([]byte, error) {
	var file bytes.Buffer
	_, err := s.WriteTo(&file)
	return file.Bytes(), err
}

// UnmarshalBinary sets s to what [Read] makes of data, at the same cost. Nothing
// else may use s meanwhile.
func (s *Set) UnmarshalBinary(data []byte) error {
	read, err := Read(bytes.NewReader(data))
	if err == nil {
		*s = *read
	}
	return err
}
