package tree

import (
	"math/bits"
	"slices"
)

// edges holds the edges out of every fork in two flat arrays. Those of one fork
// are side by side, in order, in a block whose size is a power of two: so finding
// one reads a cache line or two, whether the alphabet has 4 letters or 256.
type edges struct {
	labels  []byte // the first byte of each
	targets []ref
	free    [9][]uint32 // outgrown blocks, by the logarithm of their size
}

// A block is the edges of one fork. The zero block has none.
type block struct {
	pair  uint32 // half its first slot
	count uint16
}

func (b block) slots() (start, end int) { return 2 * int(b.pair), 2*int(b.pair) + int(b.count) }

// find returns the slot of the edge that starts with label, or where it would go.
func (e *edges) find(b block, label byte) (slot int, ok bool) {
	start, end := b.slots()
	i, ok := slices.BinarySearch(e.labels[start:end], label)
	return start + i, ok
}

// add returns b with one more edge.
func (e *edges) add(b block, label byte, target ref) block {
	if b.count != 1 && b.count&(b.count-1) == 0 {
		b = e.grow(b)
	}
	slot, _ := e.find(b, label)
	_, end := b.slots()
	copy(e.labels[slot+1:end+1], e.labels[slot:end])
	copy(e.targets[slot+1:end+1], e.targets[slot:end])
	e.labels[slot], e.targets[slot] = label, target
	b.count++
	return b
}

// extended returns s with n more elements. It doubles, where append would copy a
// large slice four times as often.
func extended[E byte | ref | fork](s []E, n int) []E {
	if len(s)+n > cap(s) {
		s = append(make([]E, 0, 2*len(s)+n), s...)
	}
	return s[:len(s)+n]
}

// grow moves a full block to one of twice the size.
func (e *edges) grow(b block) block {
	class := max(bits.Len16(b.count), 1)
	larger := block{pair: uint32(len(e.labels) / 2), count: b.count}
	if free := e.free[class]; len(free) > 0 {
		larger.pair, e.free[class] = free[len(free)-1], free[:len(free)-1]
	} else {
		e.labels = extended(e.labels, 1<<class)
		e.targets = extended(e.targets, 1<<class)
	}
	if b.count > 0 {
		start, end := b.slots()
		to, _ := larger.slots()
		copy(e.labels[to:], e.labels[start:end])
		copy(e.targets[to:], e.targets[start:end])
		e.free[class-1] = append(e.free[class-1], b.pair)
	}
	return larger
}
