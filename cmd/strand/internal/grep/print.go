package grep

import (
	"iter"
	"slices"
	"strconv"

	"github.com/strand/strand/internal/jsonl"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi"
)

// A line is one to print.
type line struct {
	place
	text     []byte        // with its line end
	selected bool          // as against context
	matches  []multi.Match // nil if the scan did not keep them
}

// The escape sequences of grep's default colours.
const (
	colorMatch     = "\x1b[01;31m\x1b[K"
	colorName      = "\x1b[35m\x1b[K"
	colorNumber    = "\x1b[32m\x1b[K"
	colorSeparator = "\x1b[36m\x1b[K"
	colorOff       = "\x1b[m\x1b[K"
)

// writeSize is about how much output is gathered for one write.
const writeSize = 64 << 10

// quote prints text from the file. A long one is not copied, as it may be a gigabyte.
func (r *reporter) quote(text []byte) {
	if len(text) >= writeSize && (r.out.front.Load() == r.turn || len(text) > mostHeld) {
		r.out.printNow(r.turn, &r.transcript, text)
		return
	}
	r.text = append(r.text, text...)
}

// endLine ends a line of output, and passes the output on if there is enough of it.
func (r *reporter) endLine(lineEnd byte) {
	r.text = append(r.text, lineEnd)
	r.offerIfFull()
}

func (r *reporter) offerIfFull() {
	if len(r.text) >= writeSize {
		r.out.offer(r.turn, &r.transcript)
	}
}

func (r *reporter) object() jsonl.Object { return jsonl.Begin(r.text).String("file", r.name) }

func (r *reporter) printObject(o jsonl.Object) {
	r.text = o.End()
	r.offerIfFull()
}

func (s *Search) paint(dst []byte, color, text string) []byte {
	if !s.Color {
		return append(dst, text...)
	}
	return append(append(append(dst, color...), text...), colorOff...)
}

// printsVerbatim reports whether selected lines are printed with nothing added.
func (r *reporter) printsVerbatim() bool {
	return r.Report == Lines && !r.showName && !r.LineNumbers && !r.ByteOffsets && !r.Columns && !r.Color
}

func (r *reporter) printVerbatim(lines []byte) {
	if r.quote(lines); lines[len(lines)-1] != r.Input.LineEnd() {
		r.endLine(r.Input.LineEnd())
	}
	r.offerIfFull()
}

func (r *reporter) printLine(l *line) {
	body := r.Input.TrimLineEnd(l.text)
	hasMatches := l.selected != r.Invert
	switch {
	case r.Report == Counts:
	case r.JSON && r.Invert:
		r.printObject(r.object().Int64("line", l.line).
			Int64("start", l.offset).Int64("end", l.offset+int64(len(body))).Bytes("text", body))
	case r.Report == Lines && (!hasMatches || !r.Color && !r.Columns):
		r.printPrefix(l, 0, noColumn, len(body))
		r.quote(body)
		r.endLine(r.Input.LineEnd())
	case r.Report == Lines:
		r.printMarked(*l, body)
	case !hasMatches:
	case l.matches != nil:
		for _, m := range l.matches {
			r.printMatch(l, m)
		}
	default:
		r.printMatches(*l)
	}
}

func (r *reporter) matchesIn(l line) iter.Seq[multi.Match] {
	if l.matches != nil {
		return slices.Values(l.matches)
	}
	return r.all(l.text)
}

func (r *reporter) printMatches(l line) {
	for m := range r.matchesIn(l) {
		r.printMatch(&l, m)
	}
}

// printMarked prints a line with the column or the colour of its matches.
func (r *reporter) printMarked(l line, body []byte) {
	printed := false
	if r.Columns && l.selected {
		for m := range r.matchesIn(l) {
			r.printPrefix(&l, 0, m.Start+1, len(body))
			if printed = true; !r.LinePerMatch {
				r.highlight(body, r.matchesIn(l))
				break
			}
			r.highlight(body, slices.Values([]multi.Match{m}))
		}
	}
	if !printed {
		column := noColumn
		if l.selected {
			column = 1 // of the empty pattern
		}
		r.printPrefix(&l, 0, column, len(body))
		r.highlight(body, r.matchesIn(l))
	}
}

// highlight prints the body of a line, with its matches in colour, and a line end.
func (r *reporter) highlight(body []byte, matches iter.Seq[multi.Match]) {
	done := 0
	if r.Color {
		for m := range matches {
			// Matches may overlap, and may take in the CR of a line end.
			if start, end := max(m.Start, done), min(m.End, len(body)); start < end {
				r.quote(body[done:start])
				r.text, done = r.paint(r.text, colorMatch, view.String(body[start:end])), end
				r.offerIfFull()
			}
		}
	}
	r.quote(body[done:])
	r.endLine(r.Input.LineEnd())
}

func (r *reporter) printMatch(l *line, m multi.Match) {
	text := view.String(l.text[m.Start:m.End])
	switch {
	case !r.printsText():
		r.countMatch(m)
	case r.JSON:
		r.printObject(r.describe(r.object().Int64("line", l.line), l.offset+int64(m.Start), m.Pattern, text))
	case text != "":
		r.printPrefix(l, m.Start, m.Start+1, len(text))
		r.text = r.paint(r.text, colorMatch, text)
		r.endLine(r.Input.LineEnd())
	}
}

func (r *reporter) countMatch(m multi.Match) {
	if r.matches++; r.Report == Tally {
		if r.tally == nil {
			r.tally = make([]int64, len(r.Patterns.Listed))
		}
		r.tally[m.Pattern]++
	}
}

// describe adds the fields of a match to a line of JSON.
func (r *reporter) describe(o jsonl.Object, start int64, index int, text string) jsonl.Object {
	pattern := r.Patterns.Listed[index]
	o = o.Match(start, index, pattern, text)
	if near, ok := r.Engine.(*nearEngine); ok {
		o = o.Int("distance", near.distance(pattern, text))
	}
	return o
}

const noColumn = 0

// printPrefix prints what goes before a text of some length, which starts at an offset in l.
func (r *reporter) printPrefix(l *line, offset, column, length int) {
	separator := byte('-')
	if l.selected {
		separator = ':'
	}
	r.printName(separator)
	if r.LineNumbers {
		r.printNumber(l.line, separator)
	}
	if r.Columns && column != noColumn {
		r.printNumber(int64(column), separator)
	}
	if r.ByteOffsets {
		r.printNumber(l.offset+int64(offset), separator)
	}
	if r.AlignTabs && length > 0 && (r.showName || r.LineNumbers || r.ByteOffsets) {
		r.text = append(r.text, '\t')
	}
}

func (r *reporter) printName(separator byte) {
	if r.showName {
		r.printBareName()
		if r.NullAfterName {
			r.text = append(r.text, 0)
		} else {
			r.printSeparator(separator)
		}
	}
}

func (r *reporter) printBareName() {
	if r.shownName == "" {
		r.shownName = r.DisplayName(r.name)
	}
	r.text = r.paint(r.text, colorName, r.shownName)
}

func (r *reporter) printNumber(n int64, separator byte) {
	if !r.Color && !r.AlignTabs {
		r.text = append(strconv.AppendInt(r.text, n, 10), separator)
		return
	}
	const padding = "                   " // as wide as an int64
	var buf [2 * len(padding)]byte
	padded := strconv.AppendInt(append(buf[:0], padding...), n, 10)
	r.text = r.paint(r.text, colorNumber, string(padded[min(len(padding), len(padded)-r.numberWidth):]))
	r.printSeparator(separator)
}

func (r *reporter) printSeparator(separator byte) {
	if r.Color {
		r.text = append(append(append(r.text, colorSeparator...), separator), colorOff...)
	} else {
		r.text = append(r.text, separator)
	}
}

func (s *Search) appendGroupSeparator(dst []byte) []byte {
	if s.GroupSeparator == nil {
		return dst
	}
	return append(s.paint(dst, colorSeparator, *s.GroupSeparator), '\n')
}

// summarize prints what is due at the end of a file.
func (r *reporter) summarize() {
	counts, count := r.Report == Counts || r.Report == MatchCounts, int64(r.selected)
	if r.Report == MatchCounts {
		count = r.matches
	}
	listed := r.Report == FilesWith && r.selected > 0 || r.Report == FilesWithout && r.selected == 0
	switch {
	case counts && r.JSON:
		r.printObject(r.object().Int64("count", count))
	case counts:
		r.printName(':')
		r.text = append(strconv.AppendInt(r.text, count, 10), '\n')
	case listed && r.JSON:
		r.printObject(r.object())
	case listed && r.NullAfterName:
		r.printBareName()
		r.endLine(0)
	case listed:
		r.printBareName()
		r.endLine('\n')
	}
}

// printTally prints what is due after the last file.
func (r *reporter) printTally() {
	for i, count := range r.tally {
		switch pattern := r.Patterns.Listed[i]; {
		case count == 0:
		case r.JSON:
			r.printObject(jsonl.Begin(r.text).Tally(i, pattern, count))
		default:
			r.text = append(append(strconv.AppendInt(r.text, count, 10), '\t'), pattern...)
			r.endLine('\n')
		}
	}
}
