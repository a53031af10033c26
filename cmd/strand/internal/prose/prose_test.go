package prose

import (
	"bytes"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// FuzzEven finds each x again in the original.
func FuzzEven(f *testing.F) {
	for _, seed := range []string{"", "x", "x\r\nx\r\r\n\nx\r", "e\u0301x\r\ne\u0301e\u0301 x", "\xffx\xcc\r\n\u1112\u1161\u11abx\u0958x\xe2"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		even, m := Even([]byte(text))
		if want := norm.NFC.String(strings.ReplaceAll(text, "\r\n", "\n")); utf8.ValidString(text) && len(text) < 60 && string(even) != want {
			t.Fatalf("got %q, want %q", even, want)
		}
		for at, c := range even {
			if c != 'x' {
				continue
			}
			offset := m.Offset(at)
			line, column := m.Line(at)
			before := []byte(text[:offset])
			if text[offset] != 'x' || line != bytes.Count(before, []byte("\n"))+1 || column != offset-bytes.LastIndexByte(before, '\n') {
				t.Fatalf("%d of %q leads to %d, %d:%d", at, even, offset, line, column)
			}
		}
	})
}
