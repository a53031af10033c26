package lcp

// In these kernels, lcp[i] compares the suffixes at sa[i] and sa[i+1]. A list
// holds the places of the entries that are still only lower bounds.

import (
	"encoding/binary"
	"math/bits"

	"github.com/strand/strand/internal/prefetch"
	"github.com/strand/strand/internal/view"
)

// A suffix's head is its first headSize bytes, and its body those from there to bodyEnd.
const (
	headSize = 32
	bodyEnd  = 96
)

// compareHeadsPortable sets lcp[from:] from the heads alone. It lists the pairs
// whose heads are equal, and those too short to have one, and returns their number.
func compareHeadsPortable[E view.Integer, I int32 | int64](text []E, sa, lcp []I, from int, list []uint16) (count int) {
	for i := from; i < len(lcp); i++ {
		if (i-from)%prefetch.Window == 0 {
			ahead := sa[i+1 : min(i+prefetch.Window, len(lcp))+1]
			prefetch.Elements(text, ahead)
			prefetch.Elements(text[min(headSize/view.Width[E]()-1, len(text)):], ahead)
		}
		list[count] = uint16(i)
		a, b := view.Memory(text[sa[i+1]:]), view.Memory(text[sa[i]:])
		if len(a) < headSize || len(b) < headSize {
			lcp[i] = 0
			count++
			continue
		}
		h := shared32((*[32]byte)(a), (*[32]byte)(b))
		lcp[i] = I(h / view.Width[E]())
		count += h / headSize
	}
	return count
}

// compareBodiesPortable raises the listed entries by what their bodies share. It
// keeps in the list the pairs whose bodies are equal, and those too short to have
// one, and returns their number.
func compareBodiesPortable[E view.Integer, I int32 | int64](text []E, sa, lcp []I, list []uint16) (count int) {
	for _, i := range list {
		list[count] = i
		a, b := view.Memory(text[sa[i+1]:]), view.Memory(text[sa[i]:])
		if len(a) < bodyEnd || len(b) < bodyEnd {
			count++
			continue
		}
		h := shared32((*[32]byte)(a[headSize:]), (*[32]byte)(b[headSize:]))
		h += headSize + -(h>>5)&shared32((*[32]byte)(a[headSize+32:]), (*[32]byte)(b[headSize+32:]))
		lcp[i] = I(h / view.Width[E]())
		count += h / bodyEnd
	}
	return count
}

// shared32 returns the length of the common prefix of a and b, without a branch.
func shared32(a, b *[32]byte) int {
	equal := func(i int) int {
		return bits.TrailingZeros64(binary.LittleEndian.Uint64(a[i:]) ^ binary.LittleEndian.Uint64(b[i:]))
	}
	// A word's count is 64 only if it is all equal, and then the next one's adds to it.
	n0, n1, n2, n3 := equal(0), equal(8), equal(16), equal(24)
	return (n0 + -(n0>>6)&(n1+-(n1>>6)&(n2+-(n2>>6)&n3))) >> 3
}

// sampledPortable returns a bit for each of the first 64 entries that is a multiple of sampleStep.
func sampledPortable[I int32 | int64](sa []I) (set uint64) {
	for i := min(len(sa), 64) - 1; i >= 0; i-- {
		set = set<<1 | (uint64(sa[i])%sampleStep-1)>>63
	}
	return set
}
