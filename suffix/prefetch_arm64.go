//go:build !purego

package suffix

// prefetch32 asks for the byte at base + index<<shift, for each of count indexes, at least one.
//
//go:noescape
func prefetch32(base *byte, shift int, indexes *int32, count int)

//go:noescape
func prefetch64(base *byte, shift int, indexes *int64, count int)
