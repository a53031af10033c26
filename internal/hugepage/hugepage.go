// Package hugepage backs large arrays with huge pages. Random access to an array
// of many megabytes otherwise misses the TLB nearly every time.
//
// The usual advice, MADV_HUGEPAGE, stays on an address range for good, so it
// would outlive the array and swell whatever the caller's heap puts there next.
// Instead the pages are merged once, by MADV_COLLAPSE of Linux 6.1 and later,
// which leaves nothing behind. Nothing is done on other systems, under
// GODEBUG=disablethp=1, or where the system has huge pages switched off.
package hugepage

import (
	"sync/atomic"
	"unsafe"

	"github.com/strand/strand/internal/view"
)

// ownHeap says that lasting advice harms nobody else.
var ownHeap atomic.Bool

// OwnHeap lets Make leave lasting advice, which older kernels also take, and which
// makes a page resident only when it is used. It is for commands: a library
// shares its heap with its caller.
func OwnHeap() { ownHeap.Store(true) }

// Make is make([]E, n), on huge pages where it is large enough. All of it may be
// resident at once.
func Make[E any](n int) []E {
	s := make([]E, n)
	// Only zeros are written to the bytes, which are zero already.
	prepare(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), n*int(unsafe.Sizeof(s[0]))))
	return s
}

// Collapse moves memory that is already in use to huge pages, at about the cost
// of copying it. Its address and contents stay the same.
func Collapse[E view.Integer](s []E) { collapse(view.Memory(s)) }
