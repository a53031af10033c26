// Package guard gives tests memory that faults on one byte of over-read.
package guard

import "testing"

// A Region is memory with an unreadable page on either side. On systems
// without mprotect it is plain memory.
type Region []byte

// New returns a region of at least size bytes that lives until the test ends.
func New(tb testing.TB, size int) Region {
	tb.Helper()
	return allocate(tb, size)
}

// Head copies text to just after the front guard page and returns the copy.
func (r Region) Head(text []byte) []byte {
	copy(r, text)
	return r[:len(text):len(text)]
}

// Tail copies text to just before the back guard page and returns the copy.
func (r Region) Tail(text []byte) []byte {
	tail := r[len(r)-len(text):]
	copy(tail, text)
	return tail
}
