package trie

import (
	"cmp"
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"strings"

	"github.com/strand/strand/internal/view"
)

// headSize is the number of bytes that a head holds: enough for nearly all words.
const headSize = 12

// A head is the start and the length of a string, in a form that compares as
// integers do. Bytes beyond the string's end are zero.
type head struct {
	high uint64 // bytes 0 to 7
	low  uint32 // bytes 8 to 11
	size uint16
	// tail is where, in its bucket's text, an entry has the other bytes.
	tail uint16
}

// An entry is a key of a bucket beside its value: one cache miss
// fetches both.
type entry[V any] struct {
	head
	value V
}

var seed = maphash.MakeSeed()

// headOf returns the head of s, which has at most maxText bytes, and a hash of all
// but its first byte. The hash is never 0. Its collisions cost only comparisons,
// and a bucket is too small for many.
func headOf(s string) (h head, hash uint16) {
	var rest uint64
	if len(s) > headSize {
		rest = maphash.String(seed, s[headSize:])
	}
	// Loads that overlap cover every length with few branches.
	switch b, n := view.Bytes(s), len(s); {
	case n >= 8:
		end := min(n, headSize)
		h.high = binary.BigEndian.Uint64(b)
		h.low = uint32(uint64(binary.BigEndian.Uint32(b[end-4:])) << (8 * (headSize - end) & 63))
	case n >= 4:
		h.high = uint64(binary.BigEndian.Uint32(b))<<32 | uint64(binary.BigEndian.Uint32(b[n-4:]))<<(8*(8-n)&63)
	case n > 0:
		h.high = uint64(b[0])<<56 | uint64(b[n/2])<<(8*(7-n/2)&63) | uint64(b[n-1])<<(8*(8-n)&63)
	}
	h.size = uint16(len(s))
	high, low := bits.Mul64(h.high<<8^0x9E3779B97F4A7C15, (uint64(h.low)<<16+uint64(len(s))+rest)^0xD6E8FEB86659FD93)
	return h, max(uint16((high^low)>>32), 1)
}

// probeFor returns the lead and the hash of a suffix of any length.
func probeFor(suffix string) (lead byte, hash uint16) {
	_, hash = headOf(suffix[:min(len(suffix), maxText)])
	return suffix[0], hash
}

// tailOf returns the bytes of s that its head lacks.
func tailOf(s string) string { return s[min(len(s), headSize):] }

func (h head) lead() byte { return byte(h.high >> 56) }

func (h head) equal(other head) bool {
	return h.high == other.high && h.low == other.low && h.size == other.size
}

// tailIn returns a view of text that lasts until that changes.
func (h head) tailIn(text []byte) string {
	if h.size <= headSize {
		return ""
	}
	return view.String(text[h.tail:][:h.size-headSize])
}

// compare compares the string of h, with its tail in text, to another.
func (h head) compare(text []byte, other head, tail string) int {
	if h.high != other.high {
		return cmp.Compare(h.high, other.high)
	}
	return cmp.Or(cmp.Compare(h.low, other.low), strings.Compare(h.tailIn(text), tail), cmp.Compare(h.size, other.size))
}

// appendTo appends the string of h, with its tail in text.
func (h head) appendTo(dst, text []byte) []byte {
	end := len(dst) + int(h.size)
	dst = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint64(dst, h.high), h.low)
	if h.size <= headSize {
		return dst[:end]
	}
	return append(dst, h.tailIn(text)...)
}

// startsWith reports whether one string starts with another, as far as their heads tell.
func (h head) startsWith(prefix head) bool {
	used := 8 * uint(prefix.size)
	return (h.high^prefix.high)&^(^uint64(0)>>used) == 0 && h.size >= prefix.size &&
		(used <= 64 || (h.low^prefix.low)&^(^uint32(0)>>(used-64)) == 0)
}
