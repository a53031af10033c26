package index

import (
	"bytes"
	"cmp"
	"iter"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/strand/strand/cmd/strand/internal/display"
	"github.com/strand/strand/cmd/strand/internal/documents"
	"github.com/strand/strand/internal/jsonl"
	"github.com/strand/strand/suffix"
)

// Locate prints the occurrences of each pattern in the index at path, in the order
// of the files, and reports whether there are any.
func (q *Query) Locate(path string, patterns []string) (found bool, err error) {
	return q.each(path, patterns, q.locate)
}

// A hit is an occurrence of one spelling.
type hit struct {
	suffix.Span
	strand string
}

// A document is what a hit's line of output says of the text that it is in.
type document struct {
	number       int
	file, record string
	isRecord     bool
}

func (q *Query) locate(pattern string) (found bool, err error) {
	spellings, err := q.spellings(pattern)
	if err != nil || len(spellings) == 0 {
		return false, err
	}
	in := document{number: -1}
	for h, err := range q.hits(spellings) {
		if err == nil && h.Document != in.number {
			in, err = q.document(h.Document)
		}
		if err != nil {
			return false, err
		}
		if in.isRecord {
			err = q.printInRecord(pattern, in, h)
		} else {
			err = q.printInFile(pattern, in.file, h)
		}
		if found = true; err != nil {
			return false, err
		}
	}
	return found, nil
}

// hits merges the occurrences of the spellings. Of two at one place, that of the
// earlier spelling comes first.
func (q *Query) hits(spellings []spelling) iter.Seq2[hit, error] {
	first := spellings[0]
	own := func(yield func(hit, error) bool) {
		for at, err := range q.index.LocateInOrderString(first.text) {
			span := suffix.Span{Document: at.Document, Start: at.Offset, End: at.Offset + len(first.text)}
			if !yield(hit{Span: span, strand: first.strand}, err) {
				return
			}
		}
	}
	if len(spellings) == 1 {
		return own
	}
	return func(yield func(hit, error) bool) {
		next, stop := iter.Pull2(q.hits(spellings[1:]))
		defer stop()
		other, otherErr, more := next()
		for h, err := range own {
			for more && cmp.Or(other.Document-h.Document, other.Start-h.Start) < 0 {
				if !yield(other, otherErr) {
					return
				}
				other, otherErr, more = next()
			}
			if !yield(h, err) {
				return
			}
		}
		for more && yield(other, otherErr) {
			other, otherErr, more = next()
		}
	}
}

func (q *Query) document(number int) (document, error) {
	info, err := q.index.Stat(number)
	if err != nil {
		return document{}, err
	}
	// Only a record has an origin: the file that it was read from.
	origin, err := q.index.Origin(number)
	if origin == "" {
		return document{number: number, file: info.Name}, err
	}
	return document{number: number, file: origin, record: info.Name, isRecord: true}, err
}

// appendField appends a field of a line of output, and the colon after it.
func (q *Query) appendField(line []byte, color display.Color, text string) []byte {
	return display.Paint(display.Paint(line, q.Colored, color, text), q.Colored, display.Separator, ":")
}

func (q *Query) appendStrand(line []byte, h hit) []byte {
	if h.strand == "" {
		return line
	}
	return q.appendField(line, display.Number, h.strand)
}

func addStrand(o jsonl.Object, h hit) jsonl.Object {
	if h.strand == "" {
		return o
	}
	return o.String("strand", h.strand)
}

func (q *Query) printInRecord(pattern string, in document, h hit) error {
	line := q.Out.AvailableBuffer()
	if q.JSON {
		o := addStrand(jsonl.Begin(line).String("file", in.file).String("record", in.record), h)
		line = o.Int("start", h.Start).Int("end", h.End).String("pattern", pattern).End()
	} else {
		line = q.appendField(line, display.File, q.displayName(in.file))
		line = q.appendField(line, display.File, q.displayName(in.record))
		line = q.appendStrand(q.appendField(line, display.Number, strconv.Itoa(h.Start+1)), h)
		line = append(display.Paint(line, q.Colored, display.Match, q.displayText(pattern)), '\n')
	}
	_, err := q.Out.Write(line)
	return err
}

// context is the most bytes shown on either side of an occurrence, since a line may be very long.
const context = 80

func (q *Query) printInFile(pattern, file string, h hit) error {
	p, err := q.place(file, h.Span)
	if err != nil {
		return err
	}
	line := q.Out.AvailableBuffer()
	if q.JSON {
		_, err = q.Out.Write(addStrand(p.AddTo(jsonl.Begin(line)), h).String("pattern", pattern).End())
		return err
	}
	lead := min(p.Column-1, context)
	text, err := q.index.Text(suffix.Span{Document: h.Document, Start: h.Start - lead, End: h.End + context + len("\r\n")})
	if err != nil {
		return err
	}
	line = q.appendStrand(display.Paint(p.Append(line, q.displayName, q.Colored), q.Colored, display.Separator, ":"), h)
	before, match, after := q.excerpt(text, lead, lead+h.End-h.Start, lead < p.Column-1)
	line = display.Paint(append(line, q.displayText(before)...), q.Colored, display.Match, q.displayText(match))
	_, err = q.Out.Write(append(append(line, q.displayText(after)...), '\n'))
	return err
}

// place finds the line and the column of a span. A byte-order mark takes no column.
func (q *Query) place(file string, span suffix.Span) (p documents.Place, err error) {
	p = documents.Place{File: file, Start: span.Start, End: span.End}
	p.Line, p.Column, err = q.index.Line(suffix.Position{Document: span.Document, Offset: span.Start})
	if err != nil || p.Line > 1 || p.Column <= len(documents.UTF8Mark) || q.Input.Raw {
		return p, err
	}
	head, err := q.index.Text(suffix.Span{Document: span.Document, End: len(documents.UTF8Mark)})
	if string(head) == documents.UTF8Mark {
		p.Column -= len(documents.UTF8Mark)
	}
	return p, err
}

// excerpt splits the first line of text around text[start:end]. It puts an
// ellipsis where that line goes on, and leaves no part of a character there.
func (q *Query) excerpt(text []byte, start, end int, goesBack bool) (before, match, after string) {
	if stop := bytes.IndexByte(text, '\n'); stop >= 0 {
		text = q.Input.TrimLineEnd(text[:stop+1])
	}
	start, end = min(start, len(text)), min(end, len(text))
	before, match, after = string(text[:start]), string(text[start:end]), string(text[end:])
	if goesBack {
		for i := 1; i < utf8.UTFMax && before != "" && !utf8.RuneStart(before[0]); i++ {
			before = before[1:]
		}
		before = "…" + before
	}
	if stop := context; len(after) > stop {
		for stop > context-utf8.UTFMax+1 && !utf8.RuneStart(after[stop]) {
			stop--
		}
		after = after[:stop] + "…"
	}
	return before, match, after
}

// displayText is displayName for text, whose tabs are harmless.
func (q *Query) displayText(text string) string {
	if !q.Terminal {
		return text
	}
	return display.Printable(strings.ReplaceAll(text, "\t", " "))
}
