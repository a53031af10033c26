package multi

import (
	"math/bits"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
)

// newTier indexes the keys with the given ids, which ascend among equal keys.
func newTier(keys *grams, ids []uint32, anchors []uint8, sh shape, level cpu.Level) tier {
	count := len(ids) * sh.stride
	// Small tables are roomy, so that a false candidate mostly meets an empty bucket.
	width := bits.Len(uint(max(4*min(count, 1<<12), count)))
	t := tier{
		stride: sh.stride,
		// Not the filter's hash, so that grams which collide there seldom share a bucket too.
		hash:    newGramHash(sh.gram, mixB, mixA),
		shift:   uint64(64 - width),
		buckets: make([]uint32, 1<<width+2),
		entries: make([]entry, count),
		filter:  newFilter(keys, ids, anchors, sh, level),
	}
	bucket := func(key []byte, anchor int) uint64 { return t.hash.at(key, anchor) >> (t.shift & 63) }

	// A counting sort, in which buckets[b+1] is the cursor of bucket b.
	for i, id := range ids {
		for j := range sh.stride {
			t.buckets[bucket(keys.padded(id), int(anchors[i])+j)+2]++
		}
	}
	for b := 1; b < len(t.buckets); b++ {
		t.buckets[b] += t.buckets[b-1]
	}
	for i, id := range ids {
		key, size := keys.padded(id), keys.length(id)
		e := entry{key: id, tail: uint8(min(max(size-8, 0), maxTail)), unused: uint8(8 * max(8-size, 0))}
		e.print = e.fingerprint(key, 0)
		for j := range sh.stride {
			e.anchor = anchors[i] + uint8(j)
			cursor := &t.buckets[bucket(key, int(e.anchor))+1]
			t.entries[*cursor] = e
			*cursor++
		}
		t.reach, t.longest = max(t.reach, int(e.anchor)), max(t.longest, size)
	}
	return t
}

func newFilter(keys *grams, ids []uint32, anchors []uint8, sh shape, level cpu.Level) filter {
	if sh.filter == bloomFilter {
		f := newBloom(len(ids)*sh.stride, sh.gram, sh.stride, level)
		for i, id := range ids {
			for j := range sh.stride {
				f.add(keys.padded(id), int(anchors[i])+j)
			}
		}
		return filter{bloom: f}
	}
	anchored := make([]string, len(ids))
	for i, id := range ids {
		anchored[i] = keys.at(int(id))[anchors[i]:][:sh.gram]
	}
	if sh.filter == teddyFilter {
		return filter{teddy: newTeddy(anchored, level)}
	}
	return filter{sieve: newSieve(anchored, level)}
}

func (t *tier) size() int {
	if t.single != nil {
		return int(unsafe.Sizeof(*t)+unsafe.Sizeof(*t.single)) + t.longest
	}
	return int(unsafe.Sizeof(*t)) + t.filter.size() + 4*len(t.buckets) + int(unsafe.Sizeof(entry{}))*len(t.entries)
}
