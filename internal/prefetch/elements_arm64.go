//go:build !purego

package prefetch

// hint32 asks for the byte at base + index<<shift, for each of count indexes, at least one.
//
//go:noescape
func hint32(base *byte, shift int, indexes *int32, count int)

//go:noescape
func hint64(base *byte, shift int, indexes *int64, count int)
