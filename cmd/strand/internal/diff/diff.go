// Package diff writes the edits to a file as a unified diff that git apply and
// patch take. It is told where the edits are, so it never has to search for them,
// and it holds one hunk at a time.
package diff

import (
	"bufio"
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/strand/strand/cmd/strand/internal/display"
	"github.com/strand/strand/internal/input"
)

// contextLines is how many unchanged lines stand on either side of a change.
const contextLines = 3

// A Style says how a diff looks. The zero value gives the exact bytes.
type Style struct {
	Color     bool
	Printable bool // control characters are escaped, for a terminal
}

// The colours, as git has them.
const (
	colorHeader  display.Color = "1"
	colorRange   display.Color = "36"
	colorRemoved display.Color = "31"
	colorAdded   display.Color = "32"
)

// A Writer is an [input.Splicer] that prints the diff of one file. It prints
// nothing if the file would stay as it is.
type Writer struct {
	out   *bufio.Writer
	path  string
	style Style
	limit input.Limit // of the bytes that are held
	named bool        // the header has been printed

	// The lines in progress, before and after, which differ only if edited is set.
	before, after []byte
	edited        bool

	removed, added []byte // whole lines of the latest run of changed ones
	context        []byte // whole unchanged lines since then
	contextCount   int

	hunk             []byte // its lines up to the latest run, as they are printed
	oldLine, newLine int64  // the lines before the hunk, or before context if there is none
	oldSize, newSize int64  // the lines in hunk
}

// NewWriter returns a Writer for the file at path, whose folders are parted by slashes.
func NewWriter(out *bufio.Writer, path string, style Style, limit input.Limit) *Writer {
	return &Writer{out: out, path: path, style: style, limit: limit}
}

// Write takes bytes that stay.
func (w *Writer) Write(kept []byte) (int, error) {
	rest := kept
	if len(w.before) > 0 || w.edited {
		if !w.edited || !endsLine(w.before) || !endsLine(w.after) {
			end := bytes.IndexByte(rest, '\n') + 1
			if end == 0 {
				w.extend(rest, rest)
				return len(kept), w.check()
			}
			w.extend(rest[:end], rest[:end])
			rest = rest[end:]
		}
		w.endLines()
	}
	whole := bytes.LastIndexByte(rest, '\n') + 1
	w.addContext(rest[:whole])
	w.extend(rest[whole:], rest[whole:])
	return len(kept), w.check()
}

// Splice takes bytes that go, and those that come in their place.
func (w *Writer) Splice(old, with []byte) error {
	w.extend(old, with)
	w.edited = true
	return w.check()
}

// Close prints the rest.
func (w *Writer) Close() error {
	w.endLines()
	w.endHunk()
	return w.check()
}

func (w *Writer) extend(before, after []byte) {
	w.before, w.after = append(w.before, before...), append(w.after, after...)
}

func endsLine(text []byte) bool { return len(text) == 0 || text[len(text)-1] == '\n' }

func (w *Writer) check() error {
	if int64(len(w.hunk)+len(w.removed)+len(w.added)+len(w.context))+int64(len(w.before)+len(w.after)) > w.limit.Max {
		return &input.LimitError{Limit: w.limit}
	}
	_, err := w.out.Write(nil) // it repeats an earlier error
	return err
}

// endLines files the lines in progress as changed or as context.
func (w *Writer) endLines() {
	if bytes.Equal(w.before, w.after) {
		w.addContext(w.before)
	} else {
		if w.contextCount > 0 {
			w.endRun()
			w.addToHunk(' ', w.context)
			w.context, w.contextCount = w.context[:0], 0
		}
		w.removed, w.added = append(w.removed, w.before...), append(w.added, w.after...)
	}
	w.before, w.after, w.edited = w.before[:0], w.after[:0], false
}

func (w *Writer) inHunk() bool { return len(w.hunk)+len(w.removed)+len(w.added) > 0 }

// addContext takes unchanged lines, and lets go of those that no hunk can need.
func (w *Writer) addContext(lines []byte) {
	w.context, w.contextCount = append(w.context, lines...), w.contextCount+bytes.Count(lines, []byte("\n"))
	if !endsLine(lines) {
		w.contextCount++
	}
	if w.contextCount > 2*contextLines {
		w.endHunk()
	}
	if w.inHunk() || w.contextCount <= contextLines {
		return
	}
	start := len(w.context)
	for range contextLines {
		start = bytes.LastIndexByte(w.context[:start-1], '\n') + 1
	}
	passed := int64(w.contextCount - contextLines)
	w.oldLine, w.newLine = w.oldLine+passed, w.newLine+passed
	w.context, w.contextCount = append(w.context[:0], w.context[start:]...), contextLines
}

func (w *Writer) endRun() {
	w.addToHunk('-', w.removed)
	w.addToHunk('+', w.added)
	w.removed, w.added = w.removed[:0], w.added[:0]
}

func (w *Writer) addToHunk(sign byte, lines []byte) {
	color := colorRemoved
	if sign == '+' {
		color = colorAdded
	}
	for line := range bytes.Lines(lines) {
		if sign != '+' {
			w.oldSize++
		}
		if sign != '-' {
			w.newSize++
		}
		text, ended := bytes.CutSuffix(line, []byte("\n"))
		if w.style == (Style{}) {
			w.hunk = append(append(w.hunk, sign), text...)
		} else {
			w.hunk = display.Paint(w.hunk, w.style.Color && sign != ' ', color, string(sign)+w.visible(string(text)))
		}
		if w.hunk = append(w.hunk, '\n'); !ended {
			w.hunk = append(w.hunk, "\\ No newline at end of file\n"...)
		}
	}
}

// visible returns a line as the style shows it. Tabs, and the CR of CRLF, do no harm.
func (w *Writer) visible(line string) string {
	if !w.style.Printable {
		return line
	}
	parts := strings.Split(strings.TrimSuffix(line, "\r"), "\t")
	for i, part := range parts {
		parts[i] = display.Printable(part)
	}
	return strings.Join(parts, "\t")
}

// endHunk prints the hunk, if there is one, with the first lines of context.
func (w *Writer) endHunk() {
	if !w.inHunk() {
		return
	}
	w.endRun()
	end, count := 0, min(w.contextCount, contextLines)
	for line := range bytes.Lines(w.context) {
		if count == 0 {
			break
		}
		end, count, w.contextCount = end+len(line), count-1, w.contextCount-1
	}
	w.addToHunk(' ', w.context[:end])
	w.context = append(w.context[:0], w.context[end:]...)

	if !w.named {
		w.printLine(colorHeader, "--- "+headerName("a/"+w.path))
		w.printLine(colorHeader, "+++ "+headerName("b/"+w.path))
		w.named = true
	}
	w.printLine(colorRange, "@@ -"+lineRange(w.oldLine, w.oldSize)+" +"+lineRange(w.newLine, w.newSize)+" @@")
	_, _ = w.out.Write(w.hunk) // check reports a failure
	w.oldLine, w.newLine = w.oldLine+w.oldSize, w.newLine+w.newSize
	w.hunk, w.oldSize, w.newSize = w.hunk[:0], 0, 0
}

func (w *Writer) printLine(color display.Color, text string) {
	_, _ = w.out.Write(append(display.Paint(w.out.AvailableBuffer(), w.style.Color, color, text), '\n')) // check reports a failure
}

// lineRange gives the size lines that follow the first few of a file.
func lineRange(before, size int64) string {
	switch size {
	case 0:
		return strconv.FormatInt(before, 10) + ",0"
	case 1:
		return strconv.FormatInt(before+1, 10)
	}
	return fmt.Sprintf("%d,%d", before+1, size)
}

// headerName writes a path as git does: in C's quotes if it holds what cannot be
// shown, and otherwise with a tab after it if it holds a space. A last space needs
// the quotes too, or patch would drop it.
func headerName(path string) string {
	if display.Printable(path) == path && !strings.ContainsAny(path, `"\`) && !strings.HasSuffix(path, " ") {
		if strings.Contains(path, " ") {
			return path + "\t"
		}
		return path
	}
	quoted := []byte{'"'}
	for _, b := range []byte(path) {
		switch {
		case b == '"' || b == '\\':
			quoted = append(quoted, '\\', b)
		case b < ' ' || b > '~':
			quoted = fmt.Appendf(quoted, `\%03o`, b)
		default:
			quoted = append(quoted, b)
		}
	}
	return string(append(quoted, '"'))
}
