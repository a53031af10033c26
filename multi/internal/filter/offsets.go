package filter

import (
	"math/bits"
	"unsafe"

	"github.com/strand/strand/multi/internal/raw"
)

// Offsets is how many different offsets into the keys one table can tell apart.
const Offsets = 32

// An offsetTable turns a gram of the text into the starts that it allows. Grams that
// collide share their offsets, which only proposes more.
type offsetTable struct {
	hash    GramHash
	shift   uint64
	offsets []uint32 // by a gram's hash >> shift: bit Offsets-1-j for each offset j
}

// A gramHit is a position, and how far before it a key may start, as in an offsetTable.
type gramHit struct{ at, offsets uint32 }

func newOffsetTable(q, grams int) offsetTable {
	// Small tables are roomy, so that a false candidate mostly meets no offset.
	width := bits.Len(uint(max(8*min(grams, 1<<12), grams)))
	// Not the Bloom filter's hash, so that grams which collide there seldom do here.
	return offsetTable{hash: gramHashBy(q, mixB, mixA), shift: uint64(64 - width), offsets: make([]uint32, 1<<width)}
}

// add gives the gram at key[at:] an offset.
func (t *offsetTable) add(key []byte, at, offset int) {
	t.offsets[t.hash.At(key, at)>>t.shift] |= 1 << (Offsets - 1 - offset)
}

// of returns the offsets of the gram that begins with two words.
func (t *offsetTable) of(first, second uint64) uint32 {
	return *raw.At(t.offsets, int((first*t.hash.low+second*t.hash.high)>>(t.shift&63)))
}

// ofWord is of for a gram of one word. With raw.At, Pivot.offsetsAround would be too large to inline.
func (t *offsetTable) ofWord(word uint64) uint32 {
	return *(*uint32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(t.offsets)), word*t.hash.low>>(t.shift&63)*4))
}
