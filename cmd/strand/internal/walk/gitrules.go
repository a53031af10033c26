package walk

import (
	"path"
	"strings"

	"github.com/git-pkgs/gitignore"
)

// An ignoreFile has rules for what lies under a folder.
type ignoreFile struct{ folder, text string }

// rules are those of several ignore files.
//
// A matcher tries every rule on every folder above a path too, which a walk has no
// need of. But most rules hold for a name wherever it is, and can be tried on the name alone.
type rules struct {
	all, byName, byPath *gitignore.Matcher
}

// newRules takes files of which the later overrule the earlier.
func newRules(files []ignoreFile) *rules {
	r := &rules{all: gitignore.New(""), byName: gitignore.New(""), byPath: gitignore.New("")}
	for _, f := range files {
		var byName, byPath []byte
		for line := range strings.Lines(f.text) {
			if strings.Contains(strings.TrimSuffix(strings.TrimRight(line, "\r\n"), "/"), "/") {
				byPath = append(byPath, line...)
			} else {
				byName = append(byName, line...)
			}
		}
		r.all.AddPatterns([]byte(f.text), f.folder)
		r.byName.AddPatterns(byName, "")
		r.byPath.AddPatterns(byPath, f.folder)
	}
	return r
}

// exclude reports whether the rules exclude a path, in a folder that they do not.
// The rule that does so is also the last of its own kind to match.
func (r *rules) exclude(entry string, isFolder bool) bool {
	return (r.byName.MatchPath(path.Base(entry), isFolder) || r.byPath.MatchPath(entry, isFolder)) && r.all.MatchPath(entry, isFolder)
}
