package rewrite

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
)

// FuzzRewrite compares the stream that goes through an editor with Replace.
func FuzzRewrite(f *testing.F) {
	f.Add("ab bc é", "abc\r\ne\u0301 \xffab", uint8(2))
	f.Add("a aa", strings.Repeat("aab\n", 20), uint8(0))
	f.Fuzz(func(t *testing.T, list, text string, kind uint8) {
		set, err := matcher.New(strings.Fields(list), matcher.Options{Options: keyword.Options{Kind: multi.Kind(kind % 3)}})
		if err != nil {
			t.Fatal(err)
		}
		r, err := input.NewReader(iotest.OneByteReader(strings.NewReader("\ufeff"+text)), "f", input.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var got bytes.Buffer
		_, err = Literal{Set: set, With: Fixed("<>")}.Rewrite(&got, r)
		with := slices.Repeat([]string{"<>"}, len(set.Listed))
		if want := "\ufeff" + set.Engine.(*keyword.Matcher).ReplaceString(text, with); got.String() != want || err != nil {
			t.Fatalf("got %q, %v; want %q", &got, err, want)
		}
	})
}
