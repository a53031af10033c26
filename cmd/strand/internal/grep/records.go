package grep

// The sequences of FASTA and FASTQ records are laid out in a block one to a line,
// so any engine can search them and no match crosses a record. For both strands,
// each is followed by its reverse complement on a line of its own. Turning the text
// round, and not the patterns, serves patterns of every kind.

import (
	"errors"
	"slices"

	"github.com/strand/strand/cmd/strand/internal/fasta"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi"
)

// A record is one of those in a block.
type record struct {
	name    span // in the block's names
	lines   span // in its text
	matched bool
}

// readRecords fills b with a block's worth of records, or with those that have arrived.
func (src *source) readRecords(b *block) error {
	b.text = b.buf[:0]
	defer func() { b.buf = b.text }() // one chromosome is usually followed by another
	for {
		start, nameStart := len(b.text), len(b.names)
		name, text, err := src.records.Next(b.text)
		if err != nil {
			return err
		}
		sequence := text[start:]
		b.text = text
		if b.text = append(b.text, '\n'); src.BothStrands {
			b.text = append(fasta.AppendReverseComplement(slices.Grow(b.text, len(sequence)+1), sequence), '\n')
		}
		b.names = append(b.names, name...)
		b.records = append(b.records, record{name: span{start: nameStart, end: len(b.names)}, lines: span{start: start, end: len(b.text)}})
		if len(b.text)+len(b.names) >= input.BlockSize*3/4 || !src.records.Buffered() {
			return nil
		}
	}
}

func (s *Search) selectRecords(b *block) {
	if s.markLines(b); s.Invert {
		b.selected = len(b.records) - b.selected
	}
}

// markRecord takes note of the record with a match at an offset, which may be its second.
func (b *block) markRecord(hit int) {
	for b.records[b.record].lines.end <= hit {
		b.record++
	}
	if !b.records[b.record].matched {
		b.records[b.record].matched = true
		b.selected++
	}
}

// records reports the matches in the selected records of b or, inverted, their names.
func (r *reporter) records(b *block) {
	matches := b.matches
	for _, rec := range b.records {
		if rec.matched == r.Invert || r.room == 0 {
			continue
		}
		r.room--
		name := view.String(b.names[rec.name.start:rec.name.end])
		switch {
		case r.Report == Counts:
		case r.Invert && r.JSON:
			r.printObject(r.object().String("record", name))
		case r.Invert:
			r.printRecordName(name)
			r.endLine('\n')
		default:
			for start, strand := rec.lines.start, "+"; start < rec.lines.end; strand = "-" {
				l := line{text: b.text[start:r.lineEnd(b.text, start)]}
				if !b.crowded {
					l.matches, matches = r.cutMatches(matches, start, l.text)
				}
				if start += len(l.text); b.crowded || len(l.matches) > 0 {
					for m := range r.matchesIn(l) {
						r.printHit(name, strand, l.text[:len(l.text)-1], m)
					}
				}
			}
		}
	}
}

func (r *reporter) printRecordName(name string) {
	r.printName(':')
	r.text = r.paint(r.text, colorName, r.DisplayName(name))
}

// printHit prints a match in one strand of a record. Its place is always counted
// on the strand that is stored.
func (r *reporter) printHit(name, strand string, sequence []byte, m multi.Match) {
	text, start := view.String(sequence[m.Start:m.End]), int64(m.Start)
	if strand == "-" {
		start = int64(len(sequence) - m.End)
	}
	switch {
	case !r.printsText():
		r.countMatch(m)
	case r.JSON:
		r.printObject(r.describe(r.object().String("record", name).String("strand", strand), start, m.Pattern, text))
	case text != "":
		r.printRecordName(name)
		r.printSeparator(':')
		if r.printNumber(start+1, ':'); r.BothStrands {
			r.text = append(r.text, strand...)
			r.printSeparator(':')
		}
		r.text = r.paint(r.text, colorMatch, text)
		r.endLine('\n')
	}
}

var errWrapped = errors.New("looks like FASTA, whose sequences go on from line to line; --fasta finds the matches that cross a line end")

// missesWrapped reports whether a file that starts with head is FASTA, and a
// pattern looks like a sequence that its line ends could hide.
func (s *Search) missesWrapped(head []byte) bool {
	return !s.Input.Raw && fasta.WrappingHides(head, s.Patterns.Listed)
}
