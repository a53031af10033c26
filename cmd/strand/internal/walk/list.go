package walk

import (
	"cmp"
	"io/fs"
	"os"
)

// An entry is something in a folder.
type entry struct {
	path string      // the folder's prefix and the name
	kind fs.FileMode // its type bits
}

// listPortably returns the entries of a folder by name. With an error come those
// that were read before it.
func listPortably(prefix string) ([]entry, error) {
	listed, err := os.ReadDir(cmp.Or(prefix, "."))
	entries := make([]entry, len(listed))
	for i, e := range listed {
		entries[i] = entry{path: prefix + e.Name(), kind: e.Type()}
	}
	return entries, err
}
