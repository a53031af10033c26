package walk

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestExpandWildcards(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{".git/x.txt", "B.TXT", "README", "[a].txt", "a.txt", "d/x.txt", "e/y.txt"} {
		write(t, path, "")
	}
	for paths, want := range map[string]string{
		"*.txt":          "B.TXT [a].txt a.txt",
		"?.txt - README": "B.TXT a.txt - README",
		"[a].*":          "[a].txt",
		"*.*":            "B.TXT README [a].txt a.txt d e",
		"*/x.txt ./e/*":  "d/x.txt ./e/y.txt",
		".g*":            ".git",
		"*.go no/*":      "*.go no/*",
	} {
		if got := filepath.ToSlash(strings.Join(ExpandWildcards(strings.Fields(paths)), " ")); got != want {
			t.Errorf("%s: got %s, want %s", paths, got, want)
		}
	}
	absolute, err := filepath.Abs("d")
	check(t, err)
	if got := ExpandWildcards([]string{filepath.Join(absolute, "*")}); got[0] != filepath.Join(absolute, "x.txt") {
		t.Errorf("got %q", got)
	}
}
