package distance

import (
	"bufio"
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/strand/strand/cmd/strand/internal/display"
	"github.com/strand/strand/edit"
)

var editMarks = [...]string{edit.Keep: "|", edit.Substitute: "*", edit.Insert: "+", edit.Delete: "-"}

// bandWidth is where an alignment wraps: with its offsets, it fits 80 columns.
const bandWidth = 64

// A band is one screen width of an alignment: A, the marks, and B.
type band struct {
	lines  [3][]byte
	width  int
	edited bool
	starts [2]int // the characters of A and of B before it
}

func (b *band) add(op edit.Op, top, bottom string, color bool) {
	cells, widths := [3]string{top, editMarks[op], bottom}, [3]int{1, 1, 1}
	for _, i := range []int{0, 2} {
		if cells[i] == "" {
			cells[i] = "-"
		} else if cells[i] != " " {
			cells[i], widths[i] = display.Cell(cells[i])
		}
	}
	width := max(widths[0], widths[2])
	for i, cell := range cells {
		b.lines[i] = display.Paint(b.lines[i], color && op != edit.Keep, display.Match, cell)
		b.lines[i] = append(b.lines[i], strings.Repeat(" ", width-widths[i])...)
	}
	b.width, b.edited = b.width+width, b.edited || op != edit.Keep
}

// printAlignment prints first over second. If that takes several bands, it numbers them
// and leaves out those without an edit.
func printAlignment(w *bufio.Writer, first, second string, color bool) {
	var (
		current band
		passed  [2]int
		several bool
	)
	flush := func() {
		margins := [3]string{}
		if several {
			margins = [3]string{fmt.Sprintf("%9d  ", current.starts[0]), strings.Repeat(" ", 11), fmt.Sprintf("%9d  ", current.starts[1])}
		}
		if current.edited || !several && current.width > 0 {
			printf(w, "\n")
			for i, line := range current.lines {
				printf(w, "%s%s\n", margins[i], bytes.TrimRight(line, " "))
			}
		}
		current = band{starts: passed}
	}
	for _, step := range edit.Script(first, second) {
		rests := [2]string{first[step.A.Start:step.A.End], second[step.B.Start:step.B.End]}
		for rests != [2]string{} {
			if current.width >= bandWidth {
				several = true
				flush()
			}
			var pair [2]string
			for i := range pair {
				if pair[i], rests[i] = firstCharacter(rests[i]); pair[i] != "" {
					passed[i]++
				}
			}
			current.add(step.Op, pair[0], pair[1], color)
		}
	}
	flush()
}

// firstCharacter returns the first character of s, and the rest.
func firstCharacter(s string) (character, rest string) {
	_, size := utf8.DecodeRuneInString(s)
	return s[:size], s[size:]
}
