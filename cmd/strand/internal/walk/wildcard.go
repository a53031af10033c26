package walk

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
)

// ExpandWildcards does for file arguments what the shells of Windows leave to
// each program. As there, only * and ? are special, case is ignored, and *.* takes
// names without a dot too. As in a Unix shell, a wildcard matches no dot at the start
// of a name, which keeps .git out of *, and a path that matches nothing stays as it is.
func ExpandWildcards(paths []string) []string {
	var expanded []string
	for _, path := range paths {
		found := expand(path)
		if len(found) == 0 {
			found = []string{path}
		}
		expanded = append(expanded, found...)
	}
	return expanded
}

// expand returns the paths that exist and match, or nothing if path has no wildcard.
func expand(path string) []string {
	volume := filepath.VolumeName(path) // which may start with \\?\
	if !strings.ContainsAny(path[len(volume):], "*?") {
		return nil
	}
	found := []string{volume}
	for _, part := range strings.SplitAfter(filepath.FromSlash(path[len(volume):]), separator) {
		glob, _ := strings.CutSuffix(part, separator)
		var longer []string
		for _, prefix := range found {
			names := []string{glob}
			if strings.ContainsAny(glob, "*?") {
				names = namesLike(prefix, glob)
			}
			for _, name := range names {
				longer = append(longer, prefix+name+part[len(glob):])
			}
		}
		found = longer
	}
	var existing []string
	for _, path := range found {
		if exists(path) {
			existing = append(existing, path)
		}
	}
	return existing
}

func namesLike(prefix, glob string) (names []string) {
	if glob == "*.*" {
		glob = "*"
	}
	compiled := strings.NewReplacer(`\`, `\\`, "[", `\[`).Replace(strings.ToUpper(glob))
	entries, _ := os.ReadDir(cmp.Or(prefix, ".")) // what cannot be listed has no match
	for _, entry := range entries {
		if name := entry.Name(); (name[0] != '.' || glob[0] == '.') && matches(compiled, strings.ToUpper(name)) {
			names = append(names, name)
		}
	}
	return names
}
