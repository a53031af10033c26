// Package keys holds what the engines of package multi search for. A key is a
// pattern as it is compared: folded, if case is ignored.
package keys

import (
	"unsafe"

	"github.com/strand/strand/internal/view"
)

// Padding is how many bytes past the last key are readable, so that any key can
// be loaded a word or a vector at a time.
const Padding = 32

// A List holds strings end to end, so that a million are two allocations.
type List struct {
	Data   []byte   // never changed; its capacity has Padding more
	Bounds []uint32 // string i is Data[Bounds[i]:Bounds[i+1]]
}

// Room returns empty memory for the Data of a list of that many bytes.
func Room(bytes int) []byte { return make([]byte, 0, bytes+Padding) }

// NewList copies items, which have total bytes.
func NewList(items []string, total int) List {
	l := List{Data: Room(total), Bounds: make([]uint32, len(items)+1)}
	for i, s := range items {
		l.Data = append(l.Data, s...)
		l.Bounds[i+1] = uint32(len(l.Data))
	}
	return l
}

// Len returns the number of strings.
func (l *List) Len() int { return max(len(l.Bounds)-1, 0) }

// At returns string i.
func (l *List) At(i int) string { return view.String(l.Data[l.Bounds[i]:l.Bounds[i+1]]) }

// Key returns the bytes of a key. They have Padding more in their capacity.
func (l *List) Key(k Ref) []byte { return l.Data[l.Bounds[k-1]:l.Bounds[k]] }

// Size returns the bytes of memory that l holds and other does not.
func (l *List) Size(other List) (size int) {
	if unsafe.SliceData(l.Data) != unsafe.SliceData(other.Data) {
		size += cap(l.Data)
	}
	if unsafe.SliceData(l.Bounds) != unsafe.SliceData(other.Bounds) {
		size += 4 * len(l.Bounds)
	}
	return size
}

// A Ref is a key's index plus one, so that zero is none.
type Ref uint32

// A Found is what the engines report: the longest key that starts at a position
// of a block. The kernels know its layout.
type Found struct {
	Start uint32
	Key   Ref
}
