package grep

import "testing"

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
