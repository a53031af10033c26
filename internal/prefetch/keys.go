package prefetch

import (
	"math/bits"
	"runtime"
	"unsafe"
)

// Batch is a good number of keys to ask for at once, and to be ahead by.
const Batch = 32

// Keys starts to load bytes [from, to) of the key of each item, which may be
// shorter. E must start with a string or a byte slice: that is its key.
func Keys[E any](items []E, from, to int) {
	if len(items) > 0 {
		keys((*string)(unsafe.Pointer(&items[0])), int(unsafe.Sizeof(items[0])), len(items), from, to-1)
	}
}

// keysPortable loads a byte near from of each key.
func keysPortable(first *string, stride, count, from int) {
	var sum byte
	for i := range count {
		if key := *(*string)(unsafe.Add(unsafe.Pointer(first), i*stride)); len(key) > 0 {
			over := len(key) - 1 - from
			sum += key[from+over&(over>>(bits.UintSize-1))]
		}
	}
	runtime.KeepAlive(sum)
}
