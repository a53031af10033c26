// Package view reads a string as bytes, or bytes as a string, without a copy.
package view

import "unsafe"

// Text is any string or byte slice.
type Text interface{ ~string | ~[]byte }

// String returns t as a string. If t is a slice, it must not change while the
// string is in use.
func String[T Text](t T) string {
	// A string header is a prefix of a slice header: pointer, then length.
	return *(*string)(unsafe.Pointer(&t))
}

// Bytes returns t as a slice, which must not be written to.
func Bytes[T Text](t T) []byte {
	s := *(*string)(unsafe.Pointer(&t))
	return unsafe.Slice(unsafe.StringData(s), len(s))
}
