//go:build linux || darwin

package atomicfile

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

// systemOwned reports whether the system sets an attribute itself, from the
// content of a file or from the program that wrote it.
func systemOwned(name string) bool {
	switch name {
	case "security.ima", "security.evm", "com.apple.provenance", "com.apple.macl", "com.apple.rootless":
		return true
	}
	return false
}

// sized calls get for the size of a value, and then for the value.
func sized(get func(dst []byte) (int, error)) ([]byte, error) {
	size, err := get(nil)
	if err != nil || size == 0 {
		return nil, err
	}
	value := make([]byte, size)
	size, err = get(value)
	return value[:max(size, 0)], err
}

// attributesOf returns the extended attributes of the file at path.
func attributesOf(path string) (map[string][]byte, error) {
	names, err := sized(func(dst []byte) (int, error) { return unix.Listxattr(path, dst) })
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, unix.ENOENT) {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("cannot list its extended attributes: %w", err)
	}
	attributes := map[string][]byte{}
	for name := range strings.SplitSeq(string(names), "\x00") {
		if name == "" || systemOwned(name) {
			continue
		}
		if attributes[name], err = sized(func(dst []byte) (int, error) { return unix.Getxattr(path, name, dst) }); err != nil {
			return nil, cannotKeep(name, err)
		}
	}
	return attributes, nil
}

func setAttributes(file *os.File, attributes map[string][]byte) error {
	fd := int(file.Fd())
	if _, hasACL := attributes[aclAttribute]; !hasACL {
		// A new file inherits a list from its folder, which could let more people in.
		if size, err := unix.Fgetxattr(fd, aclAttribute, nil); err == nil && size > 0 {
			if err := unix.Fremovexattr(fd, aclAttribute); err != nil {
				return fmt.Errorf("cannot keep it free of its folder's access control list: %w", err)
			}
		}
	}
	// Going backwards, "user." comes before the list that may forbid setting it.
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(attributes))) {
		if err := unix.Fsetxattr(fd, name, attributes[name], 0); err != nil {
			// A security label may be right already, and not be ours to set.
			have, getErr := sized(func(dst []byte) (int, error) { return unix.Fgetxattr(fd, name, dst) })
			if getErr != nil || !bytes.Equal(have, attributes[name]) {
				return cannotKeep(name, err)
			}
		}
	}
	return nil
}

func cannotKeep(name string, err error) error {
	return fmt.Errorf("cannot keep its extended attribute %s: %w", name, err)
}
