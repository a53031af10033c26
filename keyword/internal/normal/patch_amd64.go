//go:build !purego

package normal

import (
	"slices"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
)

// A patching is what the kernel needs of a Text. The kernel knows the layout.
type patching struct {
	source     *byte
	base, safe int // suspects count from base, and none past safe is taken
	pages      *plane
	wanted     *Alphabet
	known      *[knownSegments]knownSegment
	out        *byte
	edits      *edit

	written, copied, count int // len(out), Text.copied and len(edits), before and after
	stableEnd              int
	_                      int // the kernel's scratch
}

// overrun is how far past a suspect the kernel may read, and past its value write.
const overrun = 128

// patch is examine for the usual suspects: a character of the basic plane, or a lone
// mark that is stable or on ASCII. It returns the suspects from the first that is not.
func (x *Text) patch(base int, suspects []uint16) []uint16 {
	first, safe := base+int(suspects[0]), len(x.source)-overrun
	if first < x.next || first > safe || cpu.Active() < cpu.AVX2 {
		return suspects
	}
	rest := base + int(suspects[len(suspects)-1]) - x.copied
	x.out, x.edits = slices.Grow(x.out, rest+maxValue*len(suspects)+overrun), slices.Grow(x.edits, len(suspects))
	p := patching{
		source: &x.source[0], base: base, safe: safe, pages: &x.table.basic, wanted: x.wanted, known: x.known,
		out: unsafe.SliceData(x.out), edits: unsafe.SliceData(x.edits), written: len(x.out), copied: x.copied, count: len(x.edits),
		stableEnd: x.stableEnd,
	}
	done := patchAVX2((*int)(unsafe.Pointer(&p)), &suspects[0], len(suspects))
	x.out, x.edits, x.copied, x.next = x.out[:p.written], x.edits[:p.count], p.copied, max(x.next, p.copied)
	x.stableEnd = p.stableEnd
	return suspects[done:]
}
