package strandbeam

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/passert"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/ptest"

	"github.com/strand/strand/multi"
)

func gzipped(t *testing.T, text string) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := io.WriteString(w, text); errors.Join(err, w.Close()) != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func testFiles(t *testing.T) []string {
	text := "b" + randomText(rand.New(rand.NewPCG(3, 4)), 300)
	return []string{
		writeFile(t, "plain", text), writeFile(t, "marked", "\ufeff"+text), writeFile(t, "packed", gzipped(t, text)),
		writeFile(t, "wide", "\xff\xfeb\x00 \x00a\x00\n\x00\xe9\x00"), writeFile(t, "empty", ""),
	}
}

func TestFindEqualsTheCommand(t *testing.T) {
	needLoopbackOnly(t)
	strand, files := strandCommand(t), testFiles(t)
	for _, opts := range []multi.Options{{}, {Kind: multi.LeftmostFirst}, {Kind: multi.Overlapping}, {Fold: multi.FoldUnicode, WholeWords: true}} {
		matcher := saveMatcher(t, opts, testPatterns...)
		want := parseMatches(t, run(t, strand, append([]string{"find", "--json", "--matcher", matcher}, files...)...))
		p, s := beam.NewPipelineWithRoot()
		for _, size := range []int64{0, 1, 7} {
			passert.EqualsList(s, Find(s, matcher, beam.CreateList(s, files), Options{SplitSize: size}), want)
		}
		ptest.RunAndValidate(t, p)
	}
}

// Prism never retries, so the same DoFn is given each piece twice.
func TestPiecesRunTwice(t *testing.T) {
	needLoopbackOnly(t)
	matcherReads.Store(0)
	matcher, path := storeScheme+saveMatcher(t, multi.Options{}, "cat", "dog", "emu"), storeScheme+writeFile(t, "text", "a cat\ndog, cat\n")
	once := []Match{
		{File: path, Start: 2, End: 5, Index: 0, Pattern: "cat", Text: "cat"},
		{File: path, Start: 6, End: 9, Index: 1, Pattern: "dog", Text: "dog"},
		{File: path, Start: 11, End: 14, Index: 0, Pattern: "cat", Text: "cat"},
	}
	p, s := beam.NewPipelineWithRoot()
	matches := Find(s, matcher, beam.Create(s, path, path), Options{SplitSize: 4})
	passert.EqualsList(s, matches, slices.Concat(once, once))
	passert.Equals(s, Tally(s, matches), Count{Index: 0, Pattern: "cat", Count: 4}, Count{Index: 1, Pattern: "dog", Count: 2})
	passert.Equals(s, Keep(s, matcher, beam.Create(s, "emu", "ant")), "emu")
	ptest.RunAndValidate(t, p)
	if n := matcherReads.Load(); n != 1 {
		t.Errorf("the matcher was read %d times", n)
	}
}

func TestStrings(t *testing.T) {
	needLoopbackOnly(t)
	matcher := saveMatcher(t, multi.Options{}, "abc", "bcd", "é")
	p, s, texts := ptest.CreateList([]string{"xabcdx", "cafe\u0301", "clean", ""})
	passert.Equals(s, Keep(s, matcher, texts), "xabcdx", "cafe\u0301")
	passert.Equals(s, Drop(s, matcher, texts), "clean", "")
	passert.Equals(s, Redact(s, matcher, texts, "_"), "x_x", "caf_", "clean", "")
	ptest.RunAndValidate(t, p)
}

func TestFailuresNameTheirFile(t *testing.T) {
	needLoopbackOnly(t)
	good, text, dir := saveMatcher(t, multi.Options{}, "a"), writeFile(t, "text", "a\n"), t.TempDir()
	cut, twoLines := writeFile(t, "cut", gzipped(t, "a\n")[:20]), saveMatcher(t, multi.Options{}, "a\nb")
	for _, c := range []struct{ matcher, path, want string }{
		{good, text + "-missing", text + "-missing"},
		{good, dir, dir + ": is a directory"},
		{good, cut, cut + ": gzip data is cut off"},
		{text, text, text + ": "},
		{twoLines, text, twoLines + ": pattern 0 has a line end"},
	} {
		p, s := beam.NewPipelineWithRoot()
		Find(s, c.matcher, beam.Create(s, c.path), Options{})
		if err := ptest.Run(p); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestCommand(t *testing.T) {
	needLoopbackOnly(t)
	strand, onBeam, files := strandCommand(t), beamCommand(t), testFiles(t)
	matcher, output := saveMatcher(t, multi.Options{}, testPatterns...), filepath.Join(t.TempDir(), "out")
	sorted := func(lines []byte) []string { return slices.Sorted(strings.Lines(string(lines))) }
	for _, flag := range []string{"--tally=false", "--tally", "--raw"} {
		args := append([]string{flag, "--matcher", matcher}, files...)
		want := regexp.MustCompile(`"line":\d+,`).ReplaceAll(run(t, strand, append([]string{"find", "--json"}, args...)...), nil)
		run(t, onBeam, append([]string{"--output", output, "--shards", "2", "--split-size", "50"}, args...)...)
		if got := run(t, "cat", output+"-00000", output+"-00001"); !slices.Equal(sorted(got), sorted(want)) {
			t.Errorf("%s: got %.300s, want %.300s", flag, got, want)
		}
	}
	stale := writeFile(t, "out", "an old result\n")
	run(t, onBeam, "--output", stale, "--matcher", matcher, writeFile(t, "text", "nothing\n"))
	if got, err := os.ReadFile(stale); len(got) > 0 || err != nil {
		t.Errorf("with no match: %q, %v", got, err)
	}
}

func TestCommandWithKeywordOptions(t *testing.T) {
	needLoopbackOnly(t)
	strand, dir := strandCommand(t), t.TempDir()
	matcher, output := filepath.Join(dir, "saved"), filepath.Join(dir, "out")
	run(t, strand, "compile", "--overlapping", "--skip", ".", "-e", "1〜2", "-e", "strasse", "-e", "resume", "-e", "abc", "-o", matcher)
	args := []string{
		"--matcher", matcher, "--full-case", "--ignore-accents", "--ignore-width", "--whole-words", "--skip", "-", "--encoding", "shift_jis",
		writeFile(t, "text", "Straße re\u0301sumé\n我的Ａ.Ｂ-Ｃ abcd\n"), writeFile(t, "japanese", "1\x81\x602\n"),
	}
	want := parseMatches(t, run(t, strand, append([]string{"find", "--json"}, args...)...))
	run(t, beamCommand(t), append([]string{"--output", output}, args...)...)
	got, err := os.ReadFile(output)
	check(t, err)
	if wantMatches(t, parseMatches(t, got), want); len(want) != 4 {
		t.Errorf("find gives %v", want)
	}
}

func TestWarningsReachTheUser(t *testing.T) {
	b, zip := newBucket(t), "PK\x03\x04"+strings.Repeat("packed\n", 1000)
	warnings := map[string]string{
		writeFile(t, "unmarked", strings.Repeat("n\x00e\x00\n\x00", 20)): "looks like UTF-16",
		writeFile(t, "zip", zip):                "zip data is not unpacked",
		writeFile(t, "zip.gz", gzipped(t, zip)): "zip data inside gzip is not unpacked",
		b.put("zip", []byte(zip)):               "zip data is not unpacked",
		b.put("zip.gz", gzipped(t, zip)):        "zip data inside gzip is not unpacked",
	}
	args := []string{"--matcher", saveMatcher(t, multi.Options{}, needle), "--output", filepath.Join(t.TempDir(), "out")}
	for _, size := range []string{"0", "50"} {
		_, stderr, err := try(t, beamCommand(t), slices.Concat(args, []string{"--split-size", size}, slices.Collect(maps.Keys(warnings)))...)
		for path, warning := range warnings {
			if n := strings.Count(stderr, path+": "+warning); n != 1 || err != nil {
				t.Errorf("split size %s: %q was given %d times: %v\n%s", size, warning, n, err, stderr)
			}
		}
	}
}
