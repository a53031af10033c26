package documents

import (
	"strconv"

	"github.com/strand/strand/cmd/strand/internal/display"
	"github.com/strand/strand/internal/jsonl"
)

// A Place is where something lies in a file.
type Place struct {
	File         string
	Line, Column int // of its start, from 1
	Start, End   int // byte offsets
}

// Append appends FILE:LINE:COLUMN, with the file's name as displayName gives it.
func (p Place) Append(dst []byte, displayName func(string) string, colored bool) []byte {
	dst = display.Paint(dst, colored, display.File, displayName(p.File))
	for _, n := range [...]int{p.Line, p.Column} {
		dst = display.Paint(dst, colored, display.Separator, ":")
		dst = display.Paint(dst, colored, display.Number, strconv.Itoa(n))
	}
	return dst
}

// AddTo adds the fields of p to a line of JSON.
func (p Place) AddTo(o jsonl.Object) jsonl.Object {
	return o.String("file", p.File).Int("line", p.Line).Int("column", p.Column).Int("start", p.Start).Int("end", p.End)
}
