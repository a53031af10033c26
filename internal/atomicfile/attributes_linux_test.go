package atomicfile

import (
	"encoding/binary"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/sys/unix"
)

// acl returns u::rw,u:1234:rw,g::-,m::rw,o::- as Linux stores it.
func acl() []byte {
	const version, noID = 2, 1<<32 - 1
	stored := binary.LittleEndian.AppendUint32(nil, version)
	for _, entry := range [][3]uint32{{0x01, 6, noID}, {0x02, 6, 1234}, {0x04, 0, noID}, {0x10, 6, noID}, {0x20, 0, noID}} {
		stored = binary.LittleEndian.AppendUint32(stored, entry[0]|entry[1]<<16)
		stored = binary.LittleEndian.AppendUint32(stored, entry[2])
	}
	return stored
}

func TestAttributesAreKeptAndNoneInherited(t *testing.T) {
	dir := t.TempDir()
	listed, plain := filepath.Join(dir, "listed"), filepath.Join(dir, "plain")
	check(t, os.WriteFile(listed, nil, 0o600), os.WriteFile(plain, nil, 0o640))
	if unix.Setxattr(listed, aclAttribute, acl(), 0) != nil || unix.Setxattr(listed, "user.note", []byte("hi"), 0) != nil {
		t.Skip("this file system has no extended attributes")
	}
	check(t, unix.Setxattr(listed, "user.empty", nil, 0), unix.Setxattr(dir, "system.posix_acl_default", acl(), 0))
	for _, path := range []string{listed, plain} {
		before, err := attributesOf(path)
		old, statErr := os.Stat(path)
		check(t, err, statErr, Write(path, text("new", nil)))
		after, err := attributesOf(path)
		now, statErr := os.Stat(path)
		check(t, err, statErr)
		if !maps.EqualFunc(before, after, slices.Equal) || now.Mode() != old.Mode() || (after[aclAttribute] != nil) != (path == listed) {
			t.Errorf("%s: %v %q became %v %q", path, old.Mode(), before, now.Mode(), after)
		}
	}
}
