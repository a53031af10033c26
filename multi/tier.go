package multi

// A tier finds the keys of one range of lengths. Each key is anchored at a
// stretch of itself that should be rare in text (anchor.go). A filter proposes
// the positions where some anchor's gram may stand, a hash table turns those
// into pairs of a position and a key, and a fingerprint weeds out the pairs.
// Each stage runs over the whole block without a branch that depends on the
// text, so cache misses overlap and nothing is mispredicted.

import (
	"math"
	"math/bits"
	"slices"
	"strings"
	"unsafe"

	"github.com/strand/strand/internal/view"
)

type tier struct {
	filter  filter
	reach   int // the largest anchor
	hash    gramHash
	shift   uint8    // a gram's bucket is remix(hash) >> shift
	buckets []uint32 // bucket b is entries[buckets[b]:buckets[b+1]]
	entries []entry
}

// An entry says that a key has a certain gram, anchor bytes from its start.
type entry struct {
	print  uint64 // the key's fingerprint
	key    uint32
	tail   uint16 // where the fingerprint's second word starts
	anchor uint8
	unused uint8 // bits of a word that lie past the end of a short key
}

// fingerprint mixes a text's first and last words. For a key of up to eight
// bytes they are the same word, and 1+2·mixA is odd, so no two such keys of one
// length share a fingerprint.
func (e *entry) fingerprint(first, last uint64) uint64 {
	const factor = (mixA & math.MaxInt64) << 1
	return (first + last*factor) << (e.unused & 63)
}

// A pair is a position in a block and the index of an entry or a key, in one word.
type pair uint64

func newPair(at int, index uint32) pair { return pair(at)<<32 | pair(index) }

func (p pair) at() int { return int(p >> 32) }

func (p pair) index() uint32 { return uint32(p) }

// Work, in units of one pair, of recording an occurrence and of comparing bytes.
const (
	matchWork    = 2
	bytesPerWork = 64
)

// search appends the occurrences that start in the window to s.found,
// or reports that the budget ran out.
func (t *tier) search(s *searcher, w *window, keys *list) bool {
	padded := w.padded[w.from:]
	positions := w.to - w.from + t.reach
	candidates := t.filter.scan(s, padded, positions)
	if len(candidates) == 0 {
		return true
	}
	if len(candidates) > 2*s.work || !t.pairUp(s, padded, candidates) {
		return false
	}
	return t.confirm(s, w, t.weed(padded, s.pairs), keys)
}

// pairUp sets s.pairs to each candidate with each entry of its bucket.
func (t *tier) pairUp(s *searcher, padded []byte, candidates []uint32) bool {
	// Writing this many pairs whatever the bucket holds is cheaper than a loop.
	const usual = 4
	pairs := sized(s.pairs, s.work+usual)
	hash, shift, buckets := t.hash, t.shift&63, t.buckets
	n := 0
	for _, at := range candidates {
		b := remix(hash.at(padded, int(at))) >> shift
		next, end := buckets[b], buckets[b+1]
		count := int(end - next)
		if n+count > len(pairs)-usual {
			return false
		}
		p, first := (*[usual]pair)(pairs[n:]), newPair(int(at), next)
		p[0], p[1], p[2], p[3] = first, first+1, first+2, first+3
		for i := usual; i < count; i++ {
			pairs[n+i] = first + pair(i)
		}
		n += count
	}
	s.pairs = pairs[:n]
	s.work -= n
	return true
}

// weed keeps, in place, the pairs whose fingerprints agree.
func (t *tier) weed(padded []byte, pairs []pair) []pair {
	entries, last := t.entries, len(padded)-8
	n := 0
	for _, p := range pairs {
		e := &entries[p.index()]
		// A clamped load belongs to a pair that confirm rejects.
		start := max(p.at()-int(e.anchor), 0)
		tail := min(start+int(e.tail), last)
		pairs[n] = p
		n += bit(e.fingerprint(load(padded, start), load(padded, tail)) == e.print)
	}
	return pairs[:n]
}

// confirm appends the pairs that are occurrences in the window to s.found, each
// as its start and its key.
func (t *tier) confirm(s *searcher, w *window, pairs []pair, keys *list) bool {
	work := s.work - matchWork*len(pairs)
	if work < 0 {
		return false
	}
	n, text, entries, starts := len(s.found), w.text[w.from:], t.entries, uint(w.to-w.from)
	found := slices.Grow(s.found, len(pairs))[:n+len(pairs)]
	for _, p := range pairs {
		e := &entries[p.index()]
		start := p.at() - int(e.anchor)
		if uint(start) >= starts || 8+int(e.tail)-int(e.unused/8) > len(text)-start {
			continue
		}
		if e.tail > 0 {
			key := keys.at(int(e.key))
			if work -= len(key) / bytesPerWork; work < 0 {
				return false
			}
			if !strings.HasPrefix(view.String(text[start:]), key) {
				continue
			}
		}
		found[n] = newPair(start, e.key)
		n++
	}
	s.found, s.work = found[:n], work
	return true
}

// newTier indexes the keys with the given ids, which ascend among equal keys.
func newTier(keys *grams, ids []uint32, anchors []uint8, sh shape, tune tuning) tier {
	t := tier{hash: newGramHash(sh.gram)}
	count := len(ids) * sh.stride
	// Small tables are roomy, so that a false candidate mostly meets an empty bucket.
	width := bits.Len(uint(min(4*count, max(count, 1<<14))))
	t.shift = uint8(64 - width)
	t.buckets = make([]uint32, 1<<width+2)
	t.entries = make([]entry, count)

	hashes := make([]uint64, 0, count)
	for i, id := range ids {
		for j := range sh.stride {
			hashes = append(hashes, t.hash.at(keys.padded(id), int(anchors[i])+j))
		}
	}
	// A counting sort, in which buckets[b+1] is the cursor of bucket b.
	for _, h := range hashes {
		t.buckets[remix(h)>>t.shift+2]++
	}
	for b := 1; b < len(t.buckets); b++ {
		t.buckets[b] += t.buckets[b-1]
	}
	for i, id := range ids {
		key, size := keys.padded(id), keys.length(id)
		e := entry{key: id, tail: uint16(min(max(size-8, 0), math.MaxUint16)), unused: uint8(8 * max(8-size, 0))}
		e.print = e.fingerprint(load(key, 0), load(key, int(e.tail)))
		for j, h := range hashes[i*sh.stride:][:sh.stride] {
			e.anchor = anchors[i] + uint8(j)
			t.reach = max(t.reach, int(e.anchor))
			cursor := &t.buckets[remix(h)>>t.shift+1]
			t.entries[*cursor] = e
			*cursor++
		}
	}

	if sh.filter == bloomFilter {
		t.filter.bloom = newBloom(hashes, t.hash, sh.stride, tune.level)
		return t
	}
	anchored := make([]string, len(ids))
	for i, id := range ids {
		anchored[i] = keys.at(int(id))[anchors[i]:][:sh.gram]
	}
	if sh.filter == teddyFilter {
		t.filter.teddy = newTeddy(anchored, sh.gram, tune.level)
	} else {
		t.filter.sieve = newSieve(anchored, tune.level)
	}
	return t
}

func (t *tier) size() int {
	return int(unsafe.Sizeof(*t)) + t.filter.size() + 4*len(t.buckets) + int(unsafe.Sizeof(entry{}))*len(t.entries)
}
