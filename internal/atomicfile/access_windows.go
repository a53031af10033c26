package atomicfile

import (
	"fmt"
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// copyAccess gives the new file the access control list and mode of the old one.
func (f *File) copyAccess() error {
	if err := copyACL(f.temp, f.target); err != nil {
		return fmt.Errorf("cannot keep its access control list: %w", err)
	}
	return f.file.Chmod(f.old.Mode())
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
