package sais

// English has about one different LMS substring per 100 bytes, and DNA a few
// thousand in all, so it is far cheaper to look each one up than to sort them all.

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"

	"github.com/strand/strand/internal/prefetch"
	"github.com/strand/strand/internal/view"
)

const (
	shortSubstring = 7   // bytes that fit a key beside their length
	lookupBatch    = 128 // lookups whose cache misses overlap
	probesPerKey   = 4   // on average; more means that the hash is failing on this text
	slotWords      = 2   // a key, then the substring's number
)

// A dictionary numbers LMS substrings in order of appearance.
type dictionary[I Offset] struct {
	text    []byte
	slots   []uint64 // open addressing
	first   []I      // where each substring first appears; its capacity is the limit
	lengths []I
	budget  int // of probes past the first
}

var hashSeed = maphash.MakeSeed()

// nameByDictionary replaces all the LMS positions, in text order, by
// their names, and returns the number of names. It gives up, in linear time,
// if the substrings do not fit in scratch.
func nameByDictionary[I Offset](text []byte, names, scratch []I) (alphabet int, ok bool) {
	limit := len(text) / 24
	if limit == 0 || len(names) == 0 {
		return 0, false
	}
	// The table comes first: the start of the array is aligned for it.
	tableSize := min(2*limit, 1<<30) * slotWords * 8 / view.Width[I]()
	rest := scratch[tableSize:]
	d := dictionary[I]{
		text:    text,
		slots:   view.Integers[uint64](view.Memory(scratch[:tableSize])),
		first:   rest[:0:limit],
		lengths: rest[limit : limit : 2*limit],
		budget:  probesPerKey * len(names),
	}
	clear(d.slots)
	last := len(names) - 1
	for i := 0; i < last; i += lookupBatch {
		if !d.number(names[i : min(i+lookupBatch, last)+1]) {
			return 0, false
		}
	}
	// The last substring runs to the end of the text, so it is like no other.
	d.first = append(d.first, names[last])
	names[last] = I(len(d.first) - 1)

	ranks := d.ranks(scratch[:tableSize])
	for i, number := range names {
		names[i] = ranks[number]
	}
	return len(ranks), true
}

// number replaces each position but the last by the number of the substring that
// runs from it to the next.
func (d *dictionary[I]) number(positions []I) bool {
	var keys [lookupBatch]uint64
	var homes [lookupBatch]int32
	text, slots := d.text, d.slots
	count := len(positions) - 1
	for i := range count {
		start, size := int(positions[i]), int(positions[i+1]-positions[i])+1
		var key uint64
		if size <= shortSubstring && start+8 <= len(text) {
			key = binary.LittleEndian.Uint64(text[start:])<<(uint(64-8*size)%64) | uint64(size)
		} else {
			key = substringKey(text[start : start+size])
		}
		home, _ := bits.Mul64((key^key>>32)*0x9e3779b97f4a7c15, uint64(len(slots)/slotWords))
		keys[i], homes[i] = key, int32(home*slotWords)
	}
	prefetch.Elements(slots, homes[:count])
	for i, key := range keys[:count] {
		at := int(homes[i])
		if slots[at] != key || key&0xff > shortSubstring {
			if at = d.find(key, at, positions[i], positions[i+1]+1); at < 0 {
				return false
			}
		}
		positions[i] = I(slots[at+1])
	}
	return true
}

// substringKey returns a short substring itself above its length, or the hash of a
// long one above a low byte that is no short length. It is never zero.
func substringKey(substring []byte) uint64 {
	if len(substring) > shortSubstring {
		return maphash.Bytes(hashSeed, substring) | 0xff
	}
	var word [8]byte
	copy(word[8-len(substring):], substring)
	return binary.LittleEndian.Uint64(word[:]) | uint64(len(substring))
}

// find returns the slot of text[start:end], probing from at and adding it if it
// is new, or -1 to give up.
func (d *dictionary[I]) find(key uint64, at int, start, end I) int {
	for ; d.budget > 0; d.budget-- {
		switch d.slots[at] {
		case 0:
			if len(d.first)+1 >= cap(d.first) {
				return -1
			}
			d.slots[at], d.slots[at+1] = key, uint64(len(d.first))
			d.first, d.lengths = append(d.first, start), append(d.lengths, end-start)
			return at
		case key:
			if end-start <= shortSubstring {
				return at
			}
			number := d.slots[at+1]
			if bytes.Equal(d.text[d.first[number]:][:d.lengths[number]], d.text[start:end]) {
				return at
			}
			return -1 // two substrings with one hash: too rare to provide for
		}
		if at += slotWords; at == len(d.slots) {
			at = 0
		}
	}
	return -1
}

// ranks returns the rank of each substring. It works in room, the table's memory.
func (d *dictionary[I]) ranks(room []I) []I {
	order := d.lengths[:len(d.first)]
	copy(order, d.first)
	sortLMS(d.text, 256, order, room)

	// A substring's number is the count of first appearances before its own. Keep
	// that count for every 16th position, and the search from there is short.
	const step = 16
	before := room[:len(d.text)/step+1]
	clear(before)
	for _, p := range d.first {
		before[p/step]++
	}
	countsToStarts(before)
	ranks := room[len(before):][:len(order)]
	for rank, p := range order {
		number := before[p/step]
		for d.first[number] != p {
			number++
		}
		ranks[number] = I(rank)
	}
	return ranks
}
