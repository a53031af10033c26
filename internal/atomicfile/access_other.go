//go:build !unix && !windows

package atomicfile

import "errors"

func (f *File) copyAccess() error {
	if err := f.file.Chmod(f.old.Mode()); !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return nil
}

func (*File) oldLinks() uint64 { return 1 }

// CheckWritable returns nil: this system does not say.
func CheckWritable(string) error { return nil }
