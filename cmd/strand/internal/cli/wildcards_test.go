package cli

import (
	"strings"
	"testing"
)

func TestEveryCommandExpandsWildcardsInFilesAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, ".", "a.txt", "one *.txt two\none two\n")
	writeFile(t, ".", "b.txt", "two one\n")
	run := func(line string, expands bool) string {
		var out strings.Builder
		for step := range strings.SplitSeq(line, ";") {
			a := newApp(&out, &out)
			a.expandsWildcards = expands
			if a.run(strings.Fields(step)) == exitError {
				t.Errorf("%s: %s", step, out.String())
			}
		}
		return out.String()
	}
	// F stands for the files. Any other wildcard must be left as it is.
	for _, line := range []string{
		"find *.txt F", "find -e one F", "replace -e *.txt --with x F", "sort F", "repeats --min-length 3 F", "common F",
		"index build -o saved F; index count saved *.txt", "distance --files F", "distance *.txt a.txt", "analyze *.txt",
		"lookup -d a.txt --near 9 *.txt",
	} {
		got, want := run(strings.ReplaceAll(line, "F", "*.txt"), true), run(strings.ReplaceAll(line, "F", "a.txt b.txt"), false)
		if got != want {
			t.Errorf("%s:\n got %q\nwant %q", line, got, want)
		}
	}
}
