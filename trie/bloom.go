package trie

// The commonest question of a search is whether a fork has any key that goes on
// with one character, no matter which, and then a given ending. The answer is
// nearly always no, but takes a look at every child. So a fork that is often asked
// gets a Bloom filter of its keys' signatures, each with that character taken out.
//
// A search builds the filter once the fork's visits have cost about as much as that
// will, so a Map that is not searched has none. Put keeps it up to date. A deleted
// key stays in it, and a filter that has grown too full or too large is dropped.

import "math/bits"

const (
	keysPerWord    = 3 // in a new filter, which is full at twice that
	minBloomFanout = 2 // a lone child is as quickly asked itself
	maxBloomLevel  = 6 // bounds how many filters a key is in
)

// keysPerVisit is how many keys can be added to a filter for the cost of asking one child.
const keysPerVisit = 128

// A bloom is a Bloom filter in which a signature has three bits of one word.
// The low bits of that word are the characterBits of its keys' leads.
type bloom struct {
	words       []uint64
	room        int  // for more keys
	first, last byte // no key has a lead outside these
}

func (b *bloom) locate(signature uint32) (word, mask uint64) {
	hash := uint64(signature) * 0x9E3779B97F4A7C15
	hash = (hash ^ hash>>32) * 0xD6E8FEB86659FD93
	i, _ := bits.Mul64(hash, uint64(len(b.words)))
	pick := func(random uint8) uint64 {
		return 1 << characterBits << (uint(random) * (64 - characterBits) >> 8 & 63)
	}
	return i, pick(uint8(hash>>16)) | pick(uint8(hash>>24)) | pick(uint8(hash>>32))
}

func (b *bloom) add(signature uint32, lead byte) {
	word, mask := b.locate(signature ^ lastByteBits[lead])
	b.words[word] |= mask | uint64(lastByteBits[lead])
	b.room--
	b.first, b.last = min(b.first, lead), max(b.last, lead)
}

// leads returns the characterBits of the leads of the keys that have this signature
// without their lead, and of a few others. If there is no such key it is nearly always 0.
func (b *bloom) leads(signature uint32) uint32 {
	word, mask := b.locate(signature)
	return uint32(b.words[word]) &^ positionMask & -uint32(bit(b.words[word]&mask == mask))
}

// bloomForVisit counts a visit to f, which has level forks above it, and returns
// its filter or nil. Any number of searches may call it at once.
func (f *fork[V]) bloomForVisit(level int) *bloom {
	if b := f.bloom.Load(); b != nil || len(f.children) < minBloomFanout || level >= maxBloomLevel {
		return b
	}
	// Of the searches that find the filter due, the one that resets the count builds it.
	if visits := f.visits.Add(1); int(visits) <= f.count/keysPerVisit/len(f.children) || !f.visits.CompareAndSwap(visits, 0) {
		return nil
	}
	b := newBloom(f)
	f.bloom.Store(b)
	return b
}

func newBloom[V any](f *fork[V]) *bloom {
	b := &bloom{words: make([]uint64, f.count/keysPerWord+1), room: 2 * f.count, first: 0xFF}
	var below []child[V]
	for _, c := range f.children {
		if c.bucket != nil {
			for i := range c.bucket.slots {
				if signature := c.bucket.signatures[i]; signature != 0 {
					b.add(signature, c.bucket.slots[i].lead())
				}
			}
			continue
		}
		lead := c.lead()
		for below = append(below, c); len(below) > 0; {
			c, below = below[len(below)-1], below[:len(below)-1]
			if c.bucket != nil {
				b.addAll(c.bucket.signatures, lead)
			} else if below = append(below, c.fork.children...); c.fork.isKey {
				b.add(c.fork.signature, lead)
			}
		}
	}
	return b
}

// addAll adds the signatures of a table.
func (b *bloom) addAll(signatures []uint32, lead byte) {
	// Closing up the empty slots first spares a mispredicted branch for each.
	var full [len(slotList{})]uint32
	var n slot
	for _, signature := range signatures {
		full[n] = signature
		n += slot(bit(signature != 0))
	}
	for _, signature := range full[:n] {
		b.add(signature, lead)
	}
}

// noteAdded tells the filter of f, if it has one, of a new key that goes on with lead.
func (f *fork[V]) noteAdded(signature uint32, lead byte) {
	if b := f.bloom.Load(); b != nil {
		if b.add(signature, lead); b.room < 0 {
			f.bloom.Store(nil)
		}
	}
}

// trimBloom drops a filter that is twice as large as the keys of f need.
func (f *fork[V]) trimBloom() {
	if b := f.bloom.Load(); b != nil && 2*f.count < keysPerWord*(len(b.words)-1) {
		f.bloom.Store(nil)
	}
}
