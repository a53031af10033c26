package indexfile

import (
	"io"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/suffix/internal/enhanced"
	"github.com/strand/strand/suffix/internal/sais"
)

// Loaded is a whole index in memory.
type Loaded struct {
	Joined enhanced.Joined
	Names  []string
	Array  enhanced.Array
}

// Read reads an index up to the end of r, and checks all of it.
func Read(r io.Reader) (x Loaded, err error) {
	var f File
	if err := f.open(r); err != nil {
		return x, err
	}
	defer catchDamage(&err)
	return f.load(true), nil
}

// Load checks all of f, and returns a copy.
func (f *File) Load() (Loaded, error) {
	return ask(f, func() Loaded {
		f.verify()
		return f.load(false)
	})
}

// load returns the index in memory. If it may keep the file's bytes, it copies
// none that it can use as they are.
func (f *File) load(keep bool) (x Loaded) {
	x.Joined.Ends, x.Names = make([]int, f.Len()), make([]string, f.Len())
	size := -1
	for _, s := range f.parts {
		size = s.describe(&x, size)
	}
	if len(f.parts) > 1 {
		// Merging the parts' arrays would take longer than sorting again.
		x.Joined.Text = hugepage.Make[byte](size)
		for _, s := range f.parts {
			copy(x.Joined.Text[x.Joined.Start(s.first)+s.base(0):], s.text.Unchecked())
		}
		x.Array = enhanced.Build(x.Joined, sais.Meter{})
		return x
	}
	var ok bool
	s := f.parts[0]
	if x.Joined.Text = own[byte](s.text.Unchecked(), keep); s.width == 4 {
		x.Array, ok = enhanced.Verify(x.Joined, own[int32](s.array.Unchecked(), keep))
	} else {
		x.Array, ok = enhanced.Verify(x.Joined, own[int64](s.array.Unchecked(), keep))
	}
	if !ok {
		damaged("its suffixes are out of order")
	}
	return x
}

// describe sets the ends and the names of a part's documents, given where those of
// the part before end. It returns where its own do.
func (s *part) describe(x *Loaded, end int) int {
	if s.start.offset > 0 && s.base(0) != end-x.Joined.Start(s.first) {
		damaged("its parts do not join")
	}
	for number := range s.Documents() {
		p := s.piece(number)
		if p.offset == 0 {
			x.Names[s.first+number] = s.name(number)
			end++
		}
		end += p.to - p.from
		x.Joined.Ends[s.first+number] = end
		switch last := number == s.Documents()-1; {
		case last != (p.to == s.Len()):
			damaged("its documents do not fill its text")
		case !last && slice(s.text, p.to, p.to+1)[0] != 0:
			damaged("a separator is missing")
		}
	}
	return end
}

// own returns a section as integers: in place if it may be kept, or else a copy.
func own[E view.Integer](section []byte, keep bool) []E {
	if keep && len(section) > 0 {
		hugepage.Collapse(section)
	} else {
		copied := view.Memory(hugepage.Make[E](len(section) / view.Width[E]()))
		copy(copied, section)
		section = copied
	}
	if !littleEndian {
		swapBytes(section, view.Width[E]())
	}
	return view.Integers[E](section)
}
