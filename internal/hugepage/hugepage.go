// Package hugepage asks the system to back large arrays with huge pages. Random
// access to an array of many megabytes otherwise misses the TLB nearly every
// time. It is advice only, and does nothing except on Linux.
package hugepage

import "github.com/strand/strand/internal/view"

// Make is make([]E, n), on huge pages where it is large enough.
func Make[E view.Integer](n int) []E {
	s := make([]E, n)
	advise(view.Memory(s))
	return s
}

// Collapse moves memory that is already in use to huge pages, at about the cost
// of copying it. Its address and contents stay the same.
func Collapse[E view.Integer](s []E) { collapse(view.Memory(s)) }
