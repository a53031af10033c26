package atomicfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync/atomic"

	"golang.org/x/sys/windows"
)

// copyAccess gives the new file the access control list and mode of the old one.
func (f *File) copyAccess() error {
	if err := copyACL(f.temp, f.target); err != nil {
		return fmt.Errorf("cannot keep its access control list: %w", err)
	}
	if was, now := ownerOf(f.target), ownerOf(f.temp); was != "" && now != "" && was != now {
		f.losses = append(f.losses, fmt.Errorf("its owner changes from %s to %s", was, now))
	}
	if hasOtherStreams(f.target) {
		f.losses = append(f.losses, errors.New("its alternate data streams are not kept"))
	}
	return f.file.Chmod(f.old.Mode())
}

// ownerOf returns the security identifier of a file's owner, or "" if it is not known.
func ownerOf(path string) string {
	descriptor, err := windows.GetNamedSecurityInfo(path, windows.SE_FILE_OBJECT, windows.OWNER_SECURITY_INFORMATION)
	if err != nil || descriptor == nil {
		return ""
	}
	owner, _, err := descriptor.Owner()
	if err != nil || owner == nil {
		return ""
	}
	return owner.String()
}

// hasOtherStreams reports whether a file is known to have data beside its content,
// such as the mark of a download.
func hasOtherStreams(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // it is only asked about
	// Each FILE_STREAM_INFO starts with the offset of the next, or 0, and must be
	// aligned to eight bytes. That of the content alone fits with room to spare.
	var list struct {
		_     [0]atomic.Int64
		bytes [1024]byte
	}
	err = windows.GetFileInformationByHandleEx(windows.Handle(file.Fd()), windows.FileStreamInfo, &list.bytes[0], uint32(len(list.bytes)))
	return errors.Is(err, windows.ERROR_MORE_DATA) || err == nil && binary.LittleEndian.Uint32(list.bytes[:]) != 0
}

func copyACL(to, from string) error {
	var what windows.SECURITY_INFORMATION = windows.DACL_SECURITY_INFORMATION
	have, err := windows.GetNamedSecurityInfo(to, windows.SE_FILE_OBJECT, what)
	if err != nil || have == nil {
		return nil // the file system has no such lists
	}
	want, err := windows.GetNamedSecurityInfo(from, windows.SE_FILE_OBJECT, what)
	if err != nil || want.String() == have.String() {
		return err
	}
	list, _, err := want.DACL()
	if err != nil {
		return err
	}
	if control, _, _ := want.Control(); control&windows.SE_DACL_PROTECTED != 0 {
		what |= windows.PROTECTED_DACL_SECURITY_INFORMATION // it inherits nothing from its folder
	}
	return windows.SetNamedSecurityInfo(to, windows.SE_FILE_OBJECT, what, nil, nil, list, nil)
}

func (f *File) oldLinks() uint64 {
	old, err := os.Open(f.target)
	if err != nil {
		return 1
	}
	defer old.Close() //nolint:errcheck // it is only asked about
	var info windows.ByHandleFileInformation
	if windows.GetFileInformationByHandle(windows.Handle(old.Fd()), &info) != nil {
		return 1
	}
	return uint64(info.NumberOfLinks)
}

// CheckWritable returns an error if there is a read-only file at path.
func CheckWritable(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Mode()&0o200 == 0 {
		return &fs.PathError{Op: "write", Path: path, Err: fs.ErrPermission}
	}
	return nil
}
