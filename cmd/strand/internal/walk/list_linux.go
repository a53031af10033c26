package walk

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"io/fs"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

// A lister does what listPortably does, with two allocations for each folder where
// that makes three for each entry. It is worth a tenth of a search of small files.
type lister struct {
	records []byte // as the kernel gives them
	paths   []byte
	ends    []int // of each path
	kinds   []fs.FileMode
}

var kinds = map[byte]fs.FileMode{
	unix.DT_DIR: fs.ModeDir, unix.DT_LNK: fs.ModeSymlink, unix.DT_FIFO: fs.ModeNamedPipe,
	unix.DT_SOCK: fs.ModeSocket, unix.DT_BLK: fs.ModeDevice, unix.DT_CHR: fs.ModeDevice | fs.ModeCharDevice,
}

func (l *lister) list(prefix string) ([]entry, error) {
	if !l.read(prefix) {
		return listPortably(prefix) // which retries, names errors, and asks for the types that are not given
	}
	entries, paths, start := make([]entry, len(l.ends)), string(l.paths), 0
	for i, end := range l.ends {
		entries[i], start = entry{path: paths[start:end], kind: l.kinds[i]}, end
	}
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.path[len(prefix):], b.path[len(prefix):]) })
	return entries, nil
}

// read fills l with the entries of a folder, and reports whether all went well.
func (l *lister) read(prefix string) bool {
	// The offsets in a struct linux_dirent64, which getdents(2) describes.
	const lengthAt, typeAt, nameAt = 16, 18, 19
	fd, err := unix.Open(cmp.Or(prefix, "."), unix.O_RDONLY|unix.O_DIRECTORY|unix.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	defer unix.Close(fd) //nolint:errcheck // it is only read
	if l.records == nil {
		l.records = make([]byte, 32<<10)
	}
	l.paths, l.ends, l.kinds = l.paths[:0], l.ends[:0], l.kinds[:0]
	for {
		n, err := unix.Getdents(fd, l.records)
		if err != nil || n == 0 {
			return err == nil
		}
		for rest := l.records[:n]; len(rest) > 0; rest = rest[binary.NativeEndian.Uint16(rest[lengthAt:]):] {
			name := rest[nameAt:]
			if name = name[:bytes.IndexByte(name, 0)]; string(name) == "." || string(name) == ".." {
				continue
			}
			var kind fs.FileMode
			if rest[typeAt] != unix.DT_REG {
				if kind = kinds[rest[typeAt]]; kind == 0 {
					return false
				}
			}
			l.paths = append(append(l.paths, prefix...), name...)
			l.ends, l.kinds = append(l.ends, len(l.paths)), append(l.kinds, kind)
		}
	}
}
