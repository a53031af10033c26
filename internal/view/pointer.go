package view

import "unsafe"

// Pointer returns the address of s[0] as that of a T, for a kernel. A T must be
// no larger than an E. It panics if s is empty.
func Pointer[T, E Integer](s []E) *T { return (*T)(unsafe.Pointer(&s[0])) }
