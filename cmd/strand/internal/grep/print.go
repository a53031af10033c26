package grep

import (
	"iter"
	"slices"
	"strconv"

	"github.com/strand/strand/internal/jsonl"
	"github.com/strand/strand/internal/patterns"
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

func (r *reporter) write(text []byte) { _, r.err = r.Out.Write(text) }

func (r *reporter) object() jsonl.Object { return jsonl.Begin(r.Out.AvailableBuffer()) }

func (r *reporter) paint(dst []byte, color, text string) []byte {
	if !r.Color {
		return append(dst, text...)
	}
	return append(append(append(dst, color...), text...), colorOff...)
}

func (r *reporter) printLine(l line) {
	body := r.Input.TrimLineEnd(l.text)
	hasMatches := l.selected != r.Invert
	switch {
	case r.JSON && r.Invert:
		r.write(r.object().String("file", r.name).Int64("line", l.line).
			Int64("start", l.offset).Int64("end", l.offset+int64(len(body))).Bytes("text", body).End())
	case r.Report != Lines && !hasMatches:
	case r.Report != Lines && l.matches != nil:
		for _, m := range l.matches {
			r.printMatch(l, m)
		}
	case r.Report != Lines:
		for m := range r.all(l.text) {
			r.printMatch(l, m)
		}
	default:
		r.write(r.prefix(l, 0))
		if r.Color && hasMatches {
			body = r.highlight(body, r.matchesIn(l))
		}
		r.write(body)
		r.err = r.Out.WriteByte('\n')
	}
}

func (r *reporter) matchesIn(l line) iter.Seq[multi.Match] {
	if l.matches != nil {
		return slices.Values(l.matches)
	}
	return r.all(l.text)
}

// highlight prints body up to the end of its last match, and returns the rest.
func (r *reporter) highlight(body []byte, matches iter.Seq[multi.Match]) []byte {
	done := 0
	for m := range matches {
		// Matches may overlap, and may take in the CR of a line end.
		if start, end := max(m.Start, done), min(m.End, len(body)); start < end {
			r.write(body[done:start])
			r.write(r.paint(r.Out.AvailableBuffer(), colorMatch, view.String(body[start:end])))
			done = end
		}
	}
	return body[done:]
}

func (r *reporter) printMatch(l line, m multi.Match) {
	text := view.String(l.text[m.Start:m.End])
	switch {
	case r.Report == Tally:
		r.tally[m.Pattern]++
	case r.JSON:
		o := r.object().String("file", r.name).Int64("line", l.line)
		pattern := r.Patterns.Listed[m.Pattern]
		o = patterns.Describe(o, l.offset+int64(m.Start), m.Pattern, pattern, text)
		if near, ok := r.Engine.(*nearEngine); ok {
			o = o.Int("distance", near.distance(pattern, text))
		}
		r.write(o.End())
	case text != "":
		r.write(append(r.paint(r.prefix(l, m.Start), colorMatch, text), '\n'))
	}
}

// prefix returns what goes before the text that starts at an offset in l.
func (r *reporter) prefix(l line, offset int) []byte {
	separator := "-"
	if l.selected {
		separator = ":"
	}
	dst := r.namePrefix(separator)
	if r.LineNumbers {
		dst = r.number(dst, l.line, separator)
	}
	if r.ByteOffsets {
		dst = r.number(dst, l.offset+int64(offset), separator)
	}
	return dst
}

func (r *reporter) namePrefix(separator string) []byte {
	dst := r.Out.AvailableBuffer()
	if !r.showName {
		return dst
	}
	if dst = r.paint(dst, colorName, r.shownName); r.NullAfterName {
		return append(dst, 0)
	}
	return r.paint(dst, colorSeparator, separator)
}

func (r *reporter) number(dst []byte, n int64, separator string) []byte {
	var digits [20]byte
	dst = r.paint(dst, colorNumber, view.String(strconv.AppendInt(digits[:0], n, 10)))
	return r.paint(dst, colorSeparator, separator)
}

func (r *reporter) printGroupSeparator() {
	r.write(append(r.paint(r.Out.AvailableBuffer(), colorSeparator, "--"), '\n'))
}

// summarize prints what is due at the end of a file.
func (r *reporter) summarize() {
	listed := r.Report == FilesWith && r.selected > 0 || r.Report == FilesWithout && r.selected == 0
	switch {
	case r.Report == Counts && r.JSON:
		r.write(r.object().String("file", r.name).Int("count", r.selected).End())
	case r.Report == Counts:
		r.write(append(strconv.AppendInt(r.namePrefix(":"), int64(r.selected), 10), '\n'))
	case listed && r.JSON:
		r.write(r.object().String("file", r.name).End())
	case listed && r.NullAfterName:
		r.write(append(r.paint(r.Out.AvailableBuffer(), colorName, r.shownName), 0))
	case listed:
		r.write(append(r.paint(r.Out.AvailableBuffer(), colorName, r.shownName), '\n'))
	}
}

// finish prints what is due after the last file.
func (r *reporter) finish() {
	for i, count := range r.tally {
		switch pattern := r.Patterns.Listed[i]; {
		case count == 0:
		case r.JSON:
			r.write(patterns.DescribeCount(r.object(), i, pattern, count).End())
		default:
			dst := append(strconv.AppendInt(r.Out.AvailableBuffer(), count, 10), '\t')
			r.write(append(append(dst, pattern...), '\n'))
		}
	}
}
