package strsort

import (
	"encoding/binary"
	"math/bits"
	"strings"

	"github.com/strand/strand/internal/prefetch"
	"github.com/strand/strand/internal/view"
)

// A digit stands for a key from some depth on, and compares as the key does. Its
// high bytes are the next digitBytes of the key, padded with zeros. Its low byte
// is one more than the number of bytes left, counting up to digitBytes+1. So keys
// with equal digits are either equal, or all go on past those bytes.
const digitBytes = 7

// These are the digits of outliers: keys that lack the prefix that a round skips.
const (
	outlierBelow = 0
	outlierAbove = 1<<64 - 1
)

// bytesLeft returns the count in a digit, which is out of range for an outlier.
func bytesLeft(digit uint64) int { return int(byte(digit)) - 1 }

// readDigits fills digits with those of the first items, taken after the prefix
// that is expected at depth. Any further items may be prefetched.
func readDigits[E any](digits []uint64, items []E, depth int, prefix string) {
	if prefix == "" {
		readDigitsAt(digits, items, depth, depth)
		return
	}
	// The prefixes of a chunk are compared while its keys are in the nearest cache.
	const chunk = 128
	for start := 0; start < len(digits); start += chunk {
		part := digits[start:min(start+chunk, len(digits))]
		readDigitsAt(part, items[start:], depth, depth+len(prefix))
		for i := range part {
			switch rest := keyOf(&items[start+i])[depth:]; {
			case strings.HasPrefix(rest, prefix):
			case rest < prefix:
				part[i] = outlierBelow
			default:
				part[i] = outlierAbove
			}
		}
	}
}

// readDigitsPortable fills digits with those of the first items at depth, which
// may be past the end of a key. The caller will read the keys at from as well.
func readDigitsPortable[E any](digits []uint64, items []E, from, depth int) {
	for start := 0; start < len(digits); start += prefetch.Batch {
		end := min(start+prefetch.Batch, len(digits))
		if len(items) > prefetch.Batch {
			prefetch.Keys(items[start:end], from, depth+digitBytes)
		}
		for i := start; i < end; i++ {
			key := keyOf(&items[i])
			left := max(len(key)-depth, 0)
			digits[i] = eightBytes(key, len(key)-left)&^0xFF | uint64(min(left, digitBytes+1)+1)
		}
	}
}

// A digitChunk is as many digits as are searched for at a time.
type digitChunk [256]uint64

// searchDigitsPortable replaces each of n digits by twice the number of splitters
// below it, plus one if it equals the next. The root of the tree is at 1, the
// children of i are at 2i and 2i+1, and its second half is all the splitters in order.
func searchDigitsPortable(chunk *digitChunk, n int, tree []uint64) {
	// Going level by level keeps each load from waiting for the one before.
	var nodes digitChunk
	digits, leaves := chunk[:n], uint64(len(tree)/2)
	for i := range digits {
		nodes[i] = 1
	}
	for nodes[0] < leaves {
		for i, digit := range digits {
			nodes[i] = descend(nodes[i], tree[nodes[i]], digit)
		}
	}
	for i, digit := range digits {
		digits[i] = descend(nodes[i]-leaves, tree[nodes[i]]^digit, 1)
	}
}

// descend returns 2*node, plus 1 if a < b, with no branch.
func descend(node, a, b uint64) uint64 {
	_, less := bits.Sub64(a, b, 0)
	node, _ = bits.Add64(node, node, less)
	return node
}

// eightBytes returns key[depth:depth+8] as a number, padded with zeros.
func eightBytes(key string, depth int) uint64 {
	b := view.Bytes(key)
	if len(b) >= 8 {
		// Near the end, read the last eight and shift, which needs no branch.
		over := max(depth+8-len(b), 0)
		return binary.BigEndian.Uint64(b[depth-over:]) << (8 * uint(over))
	}
	var whole uint64
	if len(b) >= 4 {
		whole = uint64(binary.BigEndian.Uint32(b))<<32 | uint64(binary.BigEndian.Uint32(b[len(b)-4:]))<<(uint(64-8*len(b))&63)
	} else if len(b) > 0 {
		middle, last := uint(len(b)/2), uint(len(b)-1)
		whole = uint64(b[0])<<56 | uint64(b[middle])<<((56-8*middle)&63) | uint64(b[last])<<((56-8*last)&63)
	}
	return whole << (8 * uint(depth) & 63)
}
