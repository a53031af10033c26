// Package hugepage asks the system to back large arrays with huge pages. Random
// access to an array of many megabytes otherwise misses the TLB nearly every
// time. It is advice only, and does nothing except on Linux.
package hugepage

import (
	"unsafe"

	"github.com/strand/strand/internal/view"
)

// Make is make([]E, n), on huge pages where it is large enough.
func Make[E any](n int) []E {
	s := make([]E, n)
	// The bytes are only named to the system, never read or written.
	advise(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), n*int(unsafe.Sizeof(s[0]))))
	return s
}

// Collapse moves memory that is already in use to huge pages, at about the cost
// of copying it. Its address and contents stay the same.
func Collapse[E view.Integer](s []E) { collapse(view.Memory(s)) }
