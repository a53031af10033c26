package symbol

import (
	"testing"
	"unicode/utf8"

	"github.com/strand/strand/internal/oracle"
)

func TestEdgesOfUTF8(t *testing.T) {
	for s := range oracle.EveryString("\x00\x7f\x80\x8f\x90\x9f\xa0\xbf\xc0\xc1\xc2\xdf\xe0\xe1\xec\xed\xee\xef\xf0\xf4\xf5\xff", 4) {
		if s == "" {
			continue
		}
		want, wantSize := utf8.DecodeRuneInString(s)
		if want == utf8.RuneError && wantSize == 1 {
			want = Stray(s[0])
		}
		if got, size := First(s); got != want || size != wantSize || LastByte(got) != s[size-1] {
			t.Fatalf("First(%q) = %U, %d; want %U, %d", s, got, size, want, wantSize)
		}
		if got, size := Last(s[:wantSize]); got != want || size != wantSize {
			t.Fatalf("Last(%q) = %U, %d", s[:wantSize], got, size)
		}
	}
}
