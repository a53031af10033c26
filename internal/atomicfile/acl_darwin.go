package atomicfile

import (
	"bytes"
	"encoding/binary"
	"os"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// aclDiffers reports whether file is known to have another access control list
// than the file at path. On macOS that list is not among the extended attributes.
func aclDiffers(file *os.File, path string) bool {
	old, err := os.Open(path)
	if err != nil {
		return false
	}
	defer old.Close() //nolint:errcheck // it is only asked about
	return !bytes.Equal(storedACL(file), storedACL(old))
}

// storedACL returns the entries of a file's list, or nil if it has none or the file
// system does not say.
func storedACL(file *os.File) []byte {
	// The reply has its own size, then the offset and the size of a kauth_filesec.
	// That has a header of 44 bytes, and then up to 128 entries of 24.
	const offsetAt, sizeAt, header = 4, 8, 44
	var reply [4096]byte
	request := unix.Attrlist{Bitmapcount: unix.ATTR_BIT_MAP_COUNT, Commonattr: unix.ATTR_CMN_EXTENDED_SECURITY}
	// x/sys has no wrapper for this call, which writes no more than len(reply) bytes.
	_, _, errno := syscall.Syscall6(syscall.SYS_FGETATTRLIST, file.Fd(),
		uintptr(unsafe.Pointer(&request)), uintptr(unsafe.Pointer(&reply)), uintptr(len(reply)), 0, 0)
	start := offsetAt + int(binary.NativeEndian.Uint32(reply[offsetAt:]))
	end := start + int(binary.NativeEndian.Uint32(reply[sizeAt:]))
	if errno != 0 || end <= start+header || end > len(reply) {
		return nil
	}
	return reply[start+header : end]
}
