package strandbeam

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/passert"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/ptest"

	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
)

func TestRegexps(t *testing.T) {
	needLoopbackOnly(t)
	strand, matcher := strandCommand(t), filepath.Join(t.TempDir(), "saved")
	run(t, strand, "compile", "-E", "-e", "^$", "-e", "a[0-9]+$", "-e", `\<b\w*`, "-e", "[0-9]+", "-o", matcher)
	file := writeFile(t, "text", "\nba1\r\n\r\nA22 éb bé a3\nb")
	p, s, texts := ptest.CreateList([]string{"x b1 a2", "clean"})
	for flags, more := range map[string]keyword.Options{"": {}, "-i --overlapping": {Fold: multi.FoldUnicode, Kind: multi.Overlapping}} {
		want := parseMatches(t, run(t, strand, append([]string{"find", "--json", "--matcher", matcher, file}, strings.Fields(flags)...)...))
		if len(want) < 7 {
			t.Fatalf("find gives only %v", want)
		}
		passert.EqualsList(s, FindWith(s, matcher, beam.Create(s, file), Options{SplitSize: 5}, more), want)
	}
	passert.Equals(s, Keep(s, matcher, texts), "x b1 a2")
	passert.Equals(s, Redact(s, matcher, texts, "_"), "x _ _", "clean")
	ptest.RunAndValidate(t, p)

	saved, err := os.Open(matcher)
	check(t, err)
	defer closeRead(saved)
	if _, err := (source{more: keyword.Options{IgnoreAccents: true}}).read(saved); err == nil {
		t.Error("regular expressions take an option that they cannot follow")
	}
}
