package walk

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestGlobsAreTheShells(t *testing.T) {
	for _, c := range []struct{ glob, yes, no string }{
		{"*[_-]test.go", "a-test.go", "atest.go"},
		{"[-a]", "-", "b"},
		{"[!-]", "a", "-"},
		{"[]a]", "]", "b"},
		{"[!]]", "a", "]"},
		{"[a-cé]", "é", "-"},
		{"log.[[:digit:]]", "log.1", "log.d]"},
		{"[![:upper:][:punct:]]*", "a", "_a"},
		{`\[!a]`, "[!a]", "b"},
		{"[a[!]", "!", "^"},
		{"vendor/*", "a/vendor/b/c.go", "avendor/c.go"},
	} {
		var f Filter
		if err := f.Add(c.glob, true); err != nil || !f.admits(c.yes) || f.admits(c.no) {
			t.Errorf("%s should admit %q and not %q: %v", c.glob, c.yes, c.no, err)
		}
	}
	for _, glob := range []string{"[a", "[[:vowel:]]", `a\`} {
		if err := new(Filter).Add(glob, true); err == nil {
			t.Errorf("%s was accepted", glob)
		}
	}
}

func TestPathGlobs(t *testing.T) {
	// A path that ends in a slash is a folder.
	for _, c := range []struct{ globs, yes, no string }{
		{"*.go", "a.go a/b.go ./a.go a/", "a.txt a.go/b"},
		{"!*.go", "a.txt a/", "a.go b/a.go a.go/"},
		{"*.go !*_test.go", "a.go", "a_test.go a.txt"},
		{"!*_test.go *.go", "a.go a_test.go", "a.txt"},
		{"*.{c,h{,pp}}", "a.c a.h a.hpp", "a.cpp a.{c"},
		{`\{a,b\} [{]`, "{a,b} {", "a"},
		{"src/*.go", "src/a.go ./src/a.go", "a/src/a.go src/a/b.go"},
		{"/a", "a", "b/a"},
		{"a/**/b/**/c", "a/b/c a/x/b/y/b/z/c", "a/c a/b/c/d"},
		{"!a/**", "a/ a b/a/c", "a/b a/b/"},
		{"!build/", "build", "build/ a/build/"},
	} {
		var g Globs
		for _, glob := range strings.Fields(c.globs) {
			if err := g.Add(glob); err != nil {
				t.Fatal(err)
			}
		}
		for want, paths := range map[bool]string{true: c.yes, false: c.no} {
			for _, path := range strings.Fields(paths) {
				name, isFolder := strings.CutSuffix(path, "/")
				if admitted, decided := g.decide(filepath.FromSlash(name), isFolder); (admitted || !decided) != want {
					t.Errorf("%s admits %s: want %v", c.globs, path, want)
				}
			}
		}
	}
	for _, glob := range []string{"", "!", "{a,b", "a/[b", strings.Repeat("{a,b}", 40)} {
		if err := new(Globs).Add(glob); err == nil {
			t.Errorf("%s was accepted", glob)
		}
	}
}
