package matcher

import (
	"bytes"
	"slices"
	"testing"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
)

const composed, decomposed = "é", "e\u0301"

func patternsIn(set *Set, text string) (patterns []int) {
	for match := range set.Engine.All([]byte(text)) {
		patterns = append(patterns, match.Pattern)
	}
	return patterns
}

func TestMatchesAreNumberedAsListed(t *testing.T) {
	for _, c := range []struct {
		listed []string
		opts   Options
		want   []int
	}{
		{[]string{"", "x", composed}, Options{}, []int{2, 2}},
		{[]string{decomposed, "e"}, Options{}, []int{0, 0}},
		{[]string{"", composed, "e"}, Options{Input: input.Options{Raw: true}}, []int{1, 2}},
		{[]string{"e"}, Options{Input: input.Options{Raw: true}, Options: keyword.Options{IgnoreAccents: true}}, []int{0, 0}},
	} {
		set, err := New(c.listed, c.opts)
		if err != nil {
			t.Fatal(err)
		}
		if got := patternsIn(set, composed+decomposed); !slices.Equal(got, c.want) {
			t.Errorf("%+q, %+v: patterns %v, want %v", c.listed, c.opts, got, c.want)
		}
	}
}

func TestLoadAddsOptions(t *testing.T) {
	foldCase := func(o *Options) { o.Fold = multi.FoldUnicode }
	for _, c := range []struct {
		saved  keyword.Options
		raw    bool
		adjust func(*Options)
		want   int
	}{
		{keyword.Options{}, true, func(*Options) {}, 1},
		{keyword.Options{}, false, func(*Options) {}, 2},
		{keyword.Options{}, true, foldCase, 2},
		{keyword.Options{}, false, foldCase, 3},
		{keyword.Options{}, true, func(o *Options) { o.IgnoreAccents = true }, 3},
		{keyword.Options{IgnoreAccents: true}, true, foldCase, 4},
	} {
		var file bytes.Buffer
		set, err := NewToSave([]string{composed}, Options{Options: c.saved})
		if err == nil {
			_, err = set.Engine.WriteTo(&file)
		}
		if err == nil {
			set, err = Load(&file, input.Options{Raw: c.raw}, c.adjust)
		}
		if err != nil {
			t.Fatal(err)
		}
		if got := len(patternsIn(set, composed+decomposed+"Ée")); got != c.want {
			t.Errorf("%+v, now %+v: %d matches, want %d", c.saved, set.Options, got, c.want)
		}
	}
}
