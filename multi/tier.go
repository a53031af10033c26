package multi

// A tier finds the keys of one range of lengths. Each key is anchored at a
// stretch of itself that should be rare in text (anchor.go). A filter proposes
// the positions where some anchor's gram may stand, a hash table turns those
// into pairs of a position and a key, and a fingerprint weeds out the pairs.
// Each stage runs over the whole block without a branch that depends on the
// text, so cache misses overlap and nothing is mispredicted.

import (
	"math"
	"slices"
	"strings"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/search"
)

type tier struct {
	single  *search.Finder // for a set of one key, which needs none of the rest but longest
	filter  filter
	stride  int
	reach   int // the largest anchor
	longest int // bytes in the longest key
	hash    gramHash
	shift   uint64   // a gram's bucket is its hash >> shift
	buckets []uint32 // bucket b is entries[buckets[b]:buckets[b+1]]
	entries []entry
}

// An entry says that a key has a certain gram, anchor bytes from its start. The
// kernels know its layout.
type entry struct {
	print  uint64 // the key's fingerprint
	key    uint32
	tail   uint8 // where the fingerprint's second word starts
	anchor uint8
	unused uint8 // bits of a word that lie past the end of a short key
}

const (
	maxTail     = overread - 8
	printFactor = (mixA & math.MaxInt64) << 1
)

// fingerprint mixes the first and last words of a key at padded[start:]. For a
// key of up to eight bytes they are the same word, and 1+printFactor is odd, so
// equal fingerprints prove equal bytes.
func (e *entry) fingerprint(padded []byte, start int) uint64 {
	return (load(padded, start) + load(padded, start+int(e.tail))*printFactor) << (e.unused & 63)
}

// A pair is a position in a block and the index of an entry or a key, in one word.
type pair uint64

func newPair(at int, index uint32) pair { return pair(at)<<32 | pair(index) }

func (p pair) at() int { return int(p >> 32) }

func (p pair) index() uint32 { return uint32(p) }

const (
	// Work, in units of one pair, of recording an occurrence and of comparing bytes.
	matchWork    = 2
	bytesPerWork = 64
	// Writing this many pairs at a time, whatever a bucket holds, spares most of them a loop.
	pairRun = 4
)

// search appends the occurrences that start in the window to s.found, each as
// its start and its key, or reports that the budget ran out.
func (t *tier) search(s *searcher, w *window, keys *list) bool {
	if t.single != nil {
		return t.searchSingle(s, w)
	}
	padded, starts := w.padded[w.from:], w.to-w.from
	candidates := t.filter.scan(s, padded, min(starts+t.reach, len(w.text)-w.from))
	if len(candidates) == 0 {
		return true
	}
	if len(candidates) > 2*s.work {
		return false
	}
	// The budget is far more than most blocks need, so room is made as it runs out.
	var pairs int
	for room := max(cap(s.pairs)-pairRun, 2*len(candidates)); ; room *= 4 {
		room = min(room, s.work)
		s.pairs = sized(s.pairs, room+pairRun)
		if pairs = t.pairUp(s.level, padded, candidates, s.pairs); pairs <= room || room == s.work {
			break
		}
	}
	if s.work -= pairs; s.work < 0 || pairs == 0 {
		return s.work >= 0
	}
	earlier := len(s.found)
	s.found = slices.Grow(s.found, pairs)[:earlier+pairs]
	found := s.found[earlier:]
	found = found[:t.weed(s.level, padded, starts, s.pairs[:pairs], found)]
	s.work -= matchWork * len(found)
	if text := w.text[w.from:]; t.longest > 8 || starts+t.longest > len(text) {
		found = s.confirm(found, text, keys)
	}
	s.found = s.found[:earlier+len(found)]
	return s.work >= 0
}

func (t *tier) searchSingle(s *searcher, w *window) bool {
	for at := range t.single.Overlapping(w.text[w.from:min(w.to+t.longest-1, len(w.text))]) {
		s.found = append(s.found, newPair(at, 0))
		if s.work -= matchWork; s.work < 0 {
			return false
		}
	}
	return true
}

// pairUpPortable pairs each candidate with each entry of its bucket, and returns
// how many pairs there are. If that leaves no room for a run, it has stopped early.
func (t *tier) pairUpPortable(padded []byte, candidates []uint32, pairs []pair) (n int) {
	for _, candidate := range candidates {
		at := int(candidate) * t.stride
		bucket := int(t.hash.at(padded, at) >> (t.shift & 63))
		next, end := *element(t.buckets, bucket), *element(t.buckets, bucket+1)
		i, p := n, newPair(at, next)
		if n += int(end - next); n > len(pairs)-pairRun {
			break
		}
		for {
			*element(pairs, i), *element(pairs, i+1), *element(pairs, i+2), *element(pairs, i+3) = p, p+1, p+2, p+3
			if i, p = i+pairRun, p+pairRun; i >= n {
				break
			}
		}
	}
	return n
}

// weedPortable writes the start and the key of each pair that starts in the block
// and has its entry's fingerprint, and returns how many do.
func (t *tier) weedPortable(padded []byte, starts int, pairs, out []pair) (n int) {
	entries := t.entries
	for _, p := range pairs {
		e := element(entries, int(p.index()))
		if start := p.at() - int(e.anchor); uint(start) < uint(starts) {
			*element(out, n) = newPair(start, e.key)
			n += bit(e.fingerprint(padded, start) == e.print)
		}
	}
	return n
}

// confirm keeps, in place, those of the weeded pairs that are occurrences in text.
func (s *searcher) confirm(found []pair, text []byte, keys *list) []pair {
	n := 0
	for _, p := range found {
		key, rest := keys.at(int(p.index())), view.String(text[p.at():])
		if len(key) > 16 {
			if s.work -= len(key) / bytesPerWork; s.work < 0 {
				break
			}
			if !strings.HasPrefix(rest, key) {
				continue
			}
		}
		// Given the fingerprint, the last word of up to 16 bytes proves the first.
		back := max(len(key)-8, 0)
		found[n] = p
		n += bit(len(key) <= len(rest) && (back == 0 || load(text, p.at()+back) == load(view.Bytes(key), back)))
	}
	return found[:n]
}
