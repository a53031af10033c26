//go:build !purego

package strsort

import (
	"unsafe"

	"github.com/strand/strand/internal/cpu"
)

// readDigitsAt is readDigitsPortable with no branch on the lengths of the keys.
func readDigitsAt[E any](digits []uint64, items []E, from, depth int) {
	if cpu.Active() == cpu.Portable {
		readDigitsPortable(digits, items, from, depth)
		return
	}
	// As in keyOf, each item starts with its key.
	readDigitsBMI2(&digits[0], len(digits), (*string)(unsafe.Pointer(&items[0])), int(unsafe.Sizeof(items[0])), len(items), from, depth)
}

func searchDigits(chunk *digitChunk, n int, tree []uint64) {
	if cpu.Active() == cpu.Portable {
		searchDigitsPortable(chunk, n, tree)
	} else {
		searchDigitsAMD64(&chunk[0], n, &tree[0], len(tree)/2)
	}
}
