package patterns

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/multi"
)

func TestSpellingsAreReportedAsListed(t *testing.T) {
	const composed, decomposed = "é", "e\u0301"
	for _, c := range []struct {
		listed []string
		raw    bool
		want   []int
	}{
		{[]string{"", "x", composed}, false, []int{2, 2}},
		{[]string{decomposed}, false, []int{0, 0}},
		{[]string{decomposed, composed}, false, []int{1, 0}},
		{[]string{composed}, true, []int{0}},
	} {
		set, err := NewList(c.listed, input.Options{Raw: c.raw}).Compile(multi.Options{Kind: multi.Overlapping})
		if err != nil {
			t.Fatal(err)
		}
		var got []int
		for m := range set.All([]byte(composed + decomposed)) {
			got = append(got, m.Pattern)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%+q: patterns %v, want %v", c.listed, got, c.want)
		}
	}
}

// FuzzRewrite compares the stream that goes through an editor with Replace.
func FuzzRewrite(f *testing.F) {
	f.Add("ab bc é", "abc\r\ne\u0301 \xffab", uint8(2))
	f.Add("a aa", strings.Repeat("aab\n", 20), uint8(0))
	f.Fuzz(func(t *testing.T, list, text string, kind uint8) {
		set, err := NewList(strings.Fields(list), input.Options{}).Compile(multi.Options{Kind: multi.Kind(kind % 3)})
		if err != nil {
			t.Fatal(err)
		}
		r, err := input.NewReader(iotest.OneByteReader(strings.NewReader("\ufeff"+text)), "f", input.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var got bytes.Buffer
		with := Mask("<>", input.Options{})
		_, err = set.Rewrite(&got, r, with)
		if want := "\ufeff" + string(set.Replace([]byte(text), with)); got.String() != want || err != nil {
			t.Fatalf("got %q, %v; want %q", &got, err, want)
		}
	})
}
