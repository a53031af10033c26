// Package passages finds and prints the passages that files repeat or share.
package passages

import (
	"bufio"
	"cmp"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/cmd/strand/internal/documents"
	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/cmd/strand/internal/prose"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/jsonl"
	"github.com/strand/strand/suffix"
)

// A Search says which passages to print, and how. With neither MinLength nor
// Limit, it prints only the longest.
type Search struct {
	suffix.RepeatOptions
	Limit int // if not 0, only this many of the longest are printed

	Out         *bufio.Writer
	JSON, Color bool
	DisplayName func(name string) string // how Out shows a file's name

	index       *suffix.Index
	maps        []*prose.Map // of each document
	marks       []int        // the length of each document's byte-order mark
	room        int64        // the memory that is left
	longestName int
}

// Run prints the passages of the files, longest first, and reports whether there were any.
func (s *Search) Run(reader *documents.Reader, paths []string) (found bool, err error) {
	s.WholeRunes = !reader.Input.Raw
	if err := s.read(reader, paths); err != nil {
		return false, err
	}
	passages, err := s.passages()
	if err != nil {
		return false, err
	}
	for _, passage := range passages {
		if err := s.printPassage(passage); err != nil {
			return false, err
		}
	}
	return len(passages) > 0, nil
}

func (s *Search) read(reader *documents.Reader, paths []string) error {
	texts, marks, err := reader.Read(paths)
	if err != nil {
		return err
	}
	var size, maps int64
	for _, d := range texts {
		size, maps = size+int64(len(d.Text)), maps+prose.Cost(d.Text)
		s.longestName = max(s.longestName, len(d.Name))
	}
	if s.room = reader.Room(size) - maps; s.room < 0 {
		limit := input.Limit{Name: "index size", Max: memory.Share(1 + (memory.Total()-s.room)/size), ByMemory: true}
		return fmt.Errorf("with so many lines or accents, the text is %w (--max-size raises it)", &input.LimitError{Limit: limit})
	}
	s.marks, s.maps = marks, make([]*prose.Map, len(texts))
	for i := range texts {
		d := &texts[i]
		if reader.Input.Raw {
			s.maps[i] = prose.Keep(d.Text)
			continue
		}
		if !utf8.Valid(d.Text) {
			reader.Input.Warn(input.FileError(d.Name, input.NotUTF8()))
		}
		d.Text, s.maps[i] = prose.Even(d.Text[marks[i]:])
	}
	s.index = reader.Build(texts)
	return nil
}

// passages returns those to print, longest first.
func (s *Search) passages() (passages []suffix.Repeat, err error) {
	if s.MinLength == 0 && s.Limit == 0 {
		if longest, ok := s.index.LongestRepeat(s.RepeatOptions); ok {
			return []suffix.Repeat{longest}, nil
		}
		return nil, nil
	}
	top := cmp.Or(s.Limit, math.MaxInt)
	shortest := 0                 // that can still be among the top
	const costPerPassage = 3 * 56 // in a slice that grows
	most := input.Limit{Name: "listed passages", Max: s.room / costPerPassage, Unit: "passages", ByMemory: true}
	trim := func() {
		slices.SortStableFunc(passages, func(a, b suffix.Repeat) int { return len(b.Text) - len(a.Text) })
		if len(passages) >= top {
			passages, shortest = passages[:top], len(passages[top-1].Text)+1
		}
	}
	for passage := range s.index.Repeats(s.RepeatOptions) {
		if len(passage.Text) < shortest {
			continue
		}
		if passages = append(passages, passage); len(passages)/2 >= top {
			trim()
		}
		if int64(len(passages)) > most.Max {
			return nil, fmt.Errorf("%w; raise --min-length or set --limit", &input.LimitError{Limit: most})
		}
	}
	trim()
	return passages, nil
}

func (s *Search) printPassage(passage suffix.Repeat) error {
	// A line of JSON is built whole, in a slice that grows.
	cost := int64(16)
	if s.JSON {
		cost += 3 * int64(s.longestName+len(`{"file":"","line":1234567,"column":1234567,"start":123456789,"end":123456789},`))
	}
	if most := s.room / cost; int64(passage.Count()) > most {
		limit := input.Limit{Name: "places of a passage", Max: most, Unit: "places", ByMemory: true}
		return fmt.Errorf("%.40q is %w", passage.Text, &input.LimitError{Limit: limit})
	}
	positions := slices.AppendSeq(make([]suffix.Position, 0, passage.Count()), passage.Positions())
	slices.SortFunc(positions, func(a, b suffix.Position) int {
		return cmp.Or(a.Document-b.Document, a.Offset-b.Offset)
	})
	var out []byte
	if s.JSON {
		out = jsonl.Begin(s.Out.AvailableBuffer()).Int("length", len(passage.Text)).Int("count", len(positions)).Bytes("text", passage.Text).
			Objects("places", len(positions), func(o jsonl.Object, i int) jsonl.Object {
				return s.place(positions[i], passage).AddTo(o)
			}).End()
	} else {
		unit := "bytes"
		if len(passage.Text) == 1 {
			unit = "byte"
		}
		out = fmt.Appendf(s.Out.AvailableBuffer(), "%d %s, %d times: %q\n", len(passage.Text), unit, len(positions), passage.Text)
		for _, at := range positions {
			if _, err := s.Out.Write(out); err != nil {
				return err
			}
			out = append(s.place(at, passage).Append(append(s.Out.AvailableBuffer(), "  "...), s.DisplayName, s.Color), '\n')
		}
	}
	_, err := s.Out.Write(out)
	return err
}

func (s *Search) place(at suffix.Position, passage suffix.Repeat) documents.Place {
	m, mark := s.maps[at.Document], s.marks[at.Document]
	line, column := m.Line(at.Offset)
	start, end := mark+m.Offset(at.Offset), mark+m.Offset(at.Offset+len(passage.Text))
	return documents.Place{File: s.index.Document(at.Document).Name, Line: line, Column: column, Start: start, End: end}
}
