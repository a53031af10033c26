// Package splice turns a text and its matches into output in which they are
// replaced. The text may be a stream's, of which only a stretch is at hand.
package splice

import (
	"fmt"
	"io"
)

// A Match has the fields of a multi.Match.
type Match = struct{ Pattern, Start, End int }

const (
	// MaxUnion is the size at which a union is closed, so that streams need bounded memory.
	MaxUnion = 1 << 20
	// FlushSize is how much gathered output makes a write due.
	FlushSize = 256 << 10
)

// A Replacement says what stands for a match: a function's result, or else a table's entry.
type Replacement[M ~Match] struct {
	Func  func(dst []byte, match M, matched []byte) []byte
	Table []string
}

// ByTable returns the replacement by a table. It panics, in the name of a package,
// unless that has an entry for each pattern.
func ByTable[M ~Match](pkg string, table []string, patterns int) Replacement[M] {
	if len(table) != patterns {
		panic(fmt.Sprintf("%s: %d replacements for %d patterns", pkg, len(table), patterns))
	}
	return Replacement[M]{Table: table}
}

// A Splicer is given matches in the order of their starts.
type Splicer[M ~Match] struct {
	With  Replacement[M]
	Joins bool      // matches may overlap, and are replaced as one union if they do
	W     io.Writer // nil to keep all the output
	Err   error     // from W

	Text     []byte
	Base     int // the offset of Text in the stream
	Done     int // Text[:Done] is in the output
	Out      []byte
	Replaced int

	union Match // not yet replaced, since it may grow; none if empty
}

// Add takes a match in Text, and reports whether W is still well.
func (s *Splicer[M]) Add(match M) bool {
	switch x, union := Match(match), &s.union; {
	case !s.Joins:
		s.put(x)
	case x.Start >= union.End:
		s.closeUnion()
		*union = x
	case x.End <= union.End:
	case x.Start == union.Start:
		*union = x
	case union.End-union.Start >= MaxUnion:
		x.Start = union.End
		s.closeUnion()
		*union = x
	default:
		union.End = x.End
	}
	return s.Err == nil
}

func (s *Splicer[M]) closeUnion() {
	if s.union.Start < s.union.End {
		s.put(s.union)
		s.union = Match{}
	}
}

func (s *Splicer[M]) put(x Match) {
	if s.Out == nil && s.W == nil {
		s.Out = make([]byte, 0, len(s.Text)+len(s.Text)/16)
	}
	s.Out = append(s.Out, s.Text[s.Done:x.Start]...)
	if s.With.Func == nil {
		s.Out = append(s.Out, s.With.Table[x.Pattern]...)
	} else {
		inStream := Match{Pattern: x.Pattern, Start: s.Base + x.Start, End: s.Base + x.End}
		s.Out = s.With.Func(s.Out, M(inStream), s.Text[x.Start:x.End:x.End])
	}
	s.Done = x.End
	if s.Replaced++; s.W != nil && len(s.Out) >= FlushSize {
		s.flush()
	}
}

// Result returns the output for a whole text, or reports that it had no match.
func (s *Splicer[M]) Result() (out []byte, changed bool) {
	if s.closeUnion(); s.Replaced == 0 {
		return nil, false
	}
	return append(s.Out, s.Text[s.Done:]...), true
}

// Settle writes out what it can, given that no more matches start before next.
func (s *Splicer[M]) Settle(next int) {
	if s.union.End <= next {
		s.closeUnion()
	} else {
		next = min(next, s.union.Start)
	}
	if next > s.Done {
		s.Out, s.Done = append(s.Out, s.Text[s.Done:next]...), next
	}
	s.flush()
}

// Move follows the text when a stream drops its first bytes.
func (s *Splicer[M]) Move(by int) {
	if s.Done -= by; s.union.Start < s.union.End {
		s.union.Start, s.union.End = s.union.Start-by, s.union.End-by
	}
}

// Reset starts a new text that goes to w. It keeps the buffers.
func (s *Splicer[M]) Reset(w io.Writer) {
	*s = Splicer[M]{With: s.With, Joins: s.Joins, W: w, Text: s.Text[:0], Out: s.Out[:0]}
}

func (s *Splicer[M]) flush() {
	if s.Err == nil && len(s.Out) > 0 {
		var n int
		if n, s.Err = s.W.Write(s.Out); s.Err == nil && n < len(s.Out) {
			s.Err = io.ErrShortWrite
		}
	}
	s.Out = s.Out[:0]
}
