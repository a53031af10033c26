//go:build unix

package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// copyAccess gives the new file the owner, group, extended attributes and mode of
// the old one. Only root can give a file away, so a lost owner is no error.
func (f *File) copyAccess() error {
	mode := f.old.Mode()
	attributes, err := attributesOf(f.target)
	if err != nil {
		return err
	}
	// The owner goes first, because changing it clears set-ID bits and capabilities.
	if old, ok := f.old.Sys().(*syscall.Stat_t); ok && f.file.Chown(int(old.Uid), int(old.Gid)) != nil {
		_ = f.file.Chown(-1, int(old.Gid)) // a member of the group may still keep that
		var now unix.Stat_t
		if err := unix.Fstat(int(f.file.Fd()), &now); err != nil {
			return err
		}
		if now.Gid != old.Gid {
			// The rights of the old group would pass to the new one.
			if _, hasACL := attributes[aclAttribute]; hasACL || mode>>3&7 != mode&7 {
				return fmt.Errorf("cannot keep its group (%d), which would change who may use it", old.Gid)
			}
			mode &^= fs.ModeSetgid
			f.losses = append(f.losses, fmt.Errorf("its group changes from %d to %d", old.Gid, now.Gid))
		}
		if now.Uid != old.Uid {
			mode &^= fs.ModeSetuid
			f.losses = append(f.losses, fmt.Errorf("its owner changes from %d to %d", old.Uid, now.Uid))
		}
	}
	if err := setAttributes(f.file, attributes); err != nil {
		return err
	}
	if aclDiffers(f.file, f.target) {
		f.losses = append(f.losses, errors.New("its access control list is not kept, which may change who can use it"))
	}
	if err := f.file.Chmod(mode); !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return nil
}

// aclAttribute is where Linux keeps a file's access control list.
const aclAttribute = "system.posix_acl_access"

func (f *File) oldLinks() uint64 {
	if old, ok := f.old.Sys().(*syscall.Stat_t); ok {
		return uint64(old.Nlink) //nolint:unconvert,nolintlint // its type differs among systems
	}
	return 1
}

// CheckWritable returns an error if there is a file at path that this user may not
// write to. A rename asks only the folder, so Create would replace it.
func CheckWritable(path string) error {
	if err := unix.Access(path, unix.W_OK); errors.Is(err, unix.EACCES) {
		if _, statErr := os.Stat(path); statErr == nil {
			return &fs.PathError{Op: "write", Path: path, Err: err}
		}
	}
	return nil
}
