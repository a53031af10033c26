//go:build !linux

package extsort

// SystemMemory returns 0: the size of memory is not known on this system.
func SystemMemory() uint64 { return 0 }
