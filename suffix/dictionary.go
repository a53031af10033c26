package suffix

// A "phrase" is the text from one valley to the next, both included. English
// has about one different phrase per 100 bytes and DNA a few thousand in all, so
// it is far cheaper to look each one up than to sort them all.

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"

	"github.com/strand/strand/internal/view"
)

const (
	shortPhrase  = 7   // bytes that fit a key beside their length
	phraseBatch  = 128 // lookups whose cache misses overlap
	probesPerKey = 4   // on average; more means that the hash is failing on this text
	slotWords    = 2   // a key, then the phrase's number
)

// A dictionary numbers phrases in order of appearance.
type dictionary[I offset] struct {
	text    []byte
	slots   []uint64 // open addressing
	first   []I      // where each phrase first appears; its capacity is the limit
	lengths []I
	budget  int // of probes past the first
}

var phraseSeed = maphash.MakeSeed()

// nameByDictionary replaces the positions of all valleys, in text order, by
// their names, and returns the number of names. It gives up, in linear time,
// if the phrases do not fit in scratch.
func nameByDictionary[I offset](text []byte, names, scratch []I) (alphabet int, ok bool) {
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
	for i := 0; i < last; i += phraseBatch {
		if !d.number(names[i : min(i+phraseBatch, last)+1]) {
			return 0, false
		}
	}
	// The last phrase runs to the end of the text, so it is like no other.
	d.first = append(d.first, names[last])
	names[last] = I(len(d.first) - 1)

	ranks := d.ranks(scratch[:tableSize])
	for i, number := range names {
		names[i] = ranks[number]
	}
	return len(ranks), true
}

// number replaces each position but the last by the number of the phrase that
// runs from it to the next.
func (d *dictionary[I]) number(positions []I) bool {
	var keys [phraseBatch]uint64
	var homes [phraseBatch]int32
	text, slots := d.text, d.slots
	count := len(positions) - 1
	for i := range count {
		start, size := int(positions[i]), int(positions[i+1]-positions[i])+1
		var key uint64
		if size <= shortPhrase && start+8 <= len(text) {
			key = binary.LittleEndian.Uint64(text[start:])<<(uint(64-8*size)%64) | uint64(size)
		} else {
			key = phraseKey(text[start : start+size])
		}
		home, _ := bits.Mul64((key^key>>32)*0x9e3779b97f4a7c15, uint64(len(slots)/slotWords))
		keys[i], homes[i] = key, int32(home*slotWords)
	}
	prefetch(slots, homes[:count])
	for i, key := range keys[:count] {
		at := int(homes[i])
		if slots[at] != key || key&0xff > shortPhrase {
			if at = d.find(key, at, positions[i], positions[i+1]+1); at < 0 {
				return false
			}
		}
		positions[i] = I(slots[at+1])
	}
	return true
}

// phraseKey returns a short phrase itself above its length, or the hash of a
// long one above a low byte that is no short length. It is never zero.
func phraseKey(phrase []byte) uint64 {
	if len(phrase) > shortPhrase {
		return maphash.Bytes(phraseSeed, phrase) | 0xff
	}
	var word [8]byte
	copy(word[8-len(phrase):], phrase)
	return binary.LittleEndian.Uint64(word[:]) | uint64(len(phrase))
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
			if end-start <= shortPhrase {
				return at
			}
			number := d.slots[at+1]
			if bytes.Equal(d.text[d.first[number]:][:d.lengths[number]], d.text[start:end]) {
				return at
			}
			return -1 // two phrases with one hash: too rare to provide for
		}
		if at += slotWords; at == len(d.slots) {
			at = 0
		}
	}
	return -1
}

// ranks returns the rank of each phrase. It works in room, the table's memory.
func (d *dictionary[I]) ranks(room []I) []I {
	order := d.lengths[:len(d.first)]
	copy(order, d.first)
	sortValleys(d.text, 256, order, room)

	// A phrase's number is the count of first appearances before its own. Keep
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
