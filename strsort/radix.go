package strsort

// This is a most-significant-first radix sort with very wide digits.
//
// A comparison sort follows two pointers for each of its n log n comparisons. Here
// a round follows each pointer of a group once, and packs what it finds into one
// word: a digit in the high bits, and the string's place in the group in the low
// ones. The words are sorted as plain integers, with no pointers and few branches,
// and the strings are then moved once. Each run of equal digits is a new group.
//
// A digit is as many key bytes as the place leaves room for, up to 7. They are
// taken after the prefix that a random sample of the group shares, so one round
// skips a prefix of any length, even if only most strings have it. The strays
// that lack it get the least or the greatest digit, and are sorted afresh.
//
// Keys are padded with zeros, which ties one that ends with one that goes on with
// zero bytes. Such a run takes one more round, whose digit is the length.
//
// A string moves on by the bytes that a round reads of it, unless it is a stray.
// Strays lie outside the range of the sample, so they are expected to be under a
// quarter of the group, which gives the O(D). Sorting a group's words costs each
// of them about log(group/run), and those terms add up to log n.

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"strings"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/prefetch"
)

const (
	shortInput = 32 // up to here, sorting is cheaper than allocating; a power of two
	smallGroup = 3  // up to here, insertion is cheaper than a round
	sampleSize = 8  // strings that must share a prefix for a round to skip it
	smallReach = 24 // bytes of each key that a small group is likely to need

	cachedGroup = 1024 // up to here, the keys that a round read are still in the cache
)

// Key bytes are shifted right by one bit and added to firstDigit, which leaves
// room for the strays on both sides.
const (
	strayBelow = 0 << 62
	firstDigit = 1 << 62
	strayAbove = 3 << 62
)

// A group is a range of the items whose keys share depth bytes.
type group struct {
	start, end int
	depth      int
	padded     int // if not 0: padded with zeros, the keys agree up to this length
}

// A round is the splitting of one group.
type round struct {
	group
	shift  uint   // the bits of a word that hold the place
	prefix string // what the sample shares from depth on
}

// width returns the number of whole key bytes in a digit.
func (r *round) width() int { return int(63-r.shift) / 8 }

// A sorter's slices are equally long. A group uses only its own range of each,
// so groups can be sorted side by side.
type sorter[E any] struct {
	items  []E
	spare  []E
	words  []uint64
	stable bool
	crew   crew
}

func radixSort[E any](items []E, stable bool, workers int) {
	n := len(items)
	s := sorter[E]{items, hugepage.Make[E](n), hugepage.Make[uint64](n), stable, newCrew(workers, n)}
	s.sort(group{end: n})
}

func (s *sorter[E]) sort(g group) {
	// Looping on a run of over half the group keeps the stack logarithmic.
	for g.end-g.start > smallGroup {
		r := round{group: g, shift: uint(bits.Len(uint(g.end - g.start - 1)))}
		if g.padded == 0 {
			r.prefix = samplePrefix(s.items[g.start:g.end], g.depth)
			if g.end-g.start <= sampleSize {
				r.depth, r.prefix = r.depth+len(r.prefix), ""
			}
		}
		if s.crew.shares(g.end - g.start) {
			g = s.splitTogether(r)
			continue
		}
		if s.pack(&r, g.start, g.end) {
			sortWords(s.words[g.start:g.end], s.ties(&r), nil)
			copy(s.spare[g.start:g.end], s.items[g.start:g.end])
			s.gather(&r, g.start, g.end)
		}
		g = s.sortRuns(&r, g.start, g.end)
	}
	insertionSort(s.items[g.start:g.end], g.depth)
}

// samplePrefix returns what a random sample of items shares from depth on, or
// what they all share if they are no more than a sample.
func samplePrefix[E any](items []E, depth int) string {
	const firstWindow = 256
	sample := make([]string, 0, sampleSize)
	// A growing window keeps the bytes read in proportion to those skipped.
	for window := firstWindow; ; window += min(window, math.MaxInt-window) {
		var prefix string
		for i := range min(len(items), sampleSize) {
			if i == len(sample) {
				pick := i
				if len(items) > sampleSize {
					pick = rand.IntN(len(items))
				}
				sample = append(sample, keyOf(&items[pick])[depth:])
			}
			if i == 0 {
				prefix = sample[0][:min(len(sample[0]), window)]
			} else if prefix = prefix[:commonPrefix(prefix, sample[i])]; prefix == "" {
				break
			}
		}
		if len(prefix) < window {
			return prefix
		}
	}
}

// ties returns the bits of the words that need not be put in order.
func (s *sorter[E]) ties(r *round) uint64 {
	if s.stable {
		return 0
	}
	return 1<<r.shift - 1
}

// pack fills words[start:end], and reports whether their digits differ.
func (s *sorter[E]) pack(r *round, start, end int) bool {
	items, words := s.items[start:end], s.words[start:end]
	place, depth, prefix := uint64(start-r.start), r.depth, r.prefix
	if r.padded != 0 {
		for i := range items {
			words[i] = uint64(min(len(keyOf(&items[i])), r.padded)-depth)<<r.shift | (place + uint64(i))
		}
		return true
	}
	mask, some, all := ^uint64(0)<<r.shift, uint64(0), ^uint64(0)
	fetched := 0
	for i := range items {
		if i%prefetch.Batch == 0 && len(items) > prefetch.Batch {
			ahead := items[fetched:min(i+2*prefetch.Batch, len(items))]
			prefetch.Keys(ahead, depth, depth+len(prefix)+8)
			fetched += len(ahead)
		}
		var digit uint64
		switch key := keyOf(&items[i]); {
		case prefix == "" || strings.HasPrefix(key[depth:], prefix):
			digit = firstDigit + eightBytes(key, depth+len(prefix))>>1&mask
		case key[depth:] < prefix:
			digit = strayBelow
		default:
			digit = strayAbove
		}
		words[i], some, all = digit|(place+uint64(i)), some|digit, all&digit
	}
	return some != all
}

// gather fills items[start:end] with those in spare that the sorted words name.
func (s *sorter[E]) gather(r *round, start, end int) {
	items, spare, mask := s.items[start:end], s.spare[r.start:r.end], uint64(1)<<r.shift-1
	for i, word := range s.words[start:end] {
		items[i] = spare[word&mask]
	}
}

// sortRuns sorts the runs of equal digits in [start, end), except that it returns
// one that is over half of the round's group.
func (s *sorter[E]) sortRuns(r *round, start, end int) (major group) {
	words, shift, fetched := s.words[:end], r.shift&63, start
	if r.end-r.start <= cachedGroup {
		fetched = end
	}
	for next := start + 1; next < end; next++ {
		digit := words[next-1] >> shift
		if words[next]>>shift != digit {
			continue
		}
		first := next - 1
		for next < end && words[next]>>shift == digit {
			next++
		}
		run, open := s.run(r, first, next)
		if !open {
			continue
		}
		if fetched < min(first+prefetch.Batch, end) {
			ahead := s.items[max(first, fetched):min(first+2*prefetch.Batch, end)]
			prefetch.Keys(ahead, run.depth, run.depth+smallReach)
			fetched = max(first, fetched) + len(ahead)
		}
		if next-first > (r.end-r.start)/2 {
			major = run
		} else {
			s.sort(run)
		}
	}
	return major
}

// run returns the group that a run of equal digits makes, and false if its keys
// are known to be equal.
func (s *sorter[E]) run(r *round, start, end int) (g group, open bool) {
	word := s.words[start]
	if r.padded != 0 {
		return group{start: start, end: end, depth: r.padded}, r.depth+int(word>>r.shift) == r.padded
	}
	if word < firstDigit || word >= strayAbove {
		return group{start: start, end: end, depth: r.depth}, true
	}
	g = group{start: start, end: end, depth: r.depth + len(r.prefix) + r.width()}
	if lastByte := byte((word - firstDigit) >> (63 - 8*r.width())); lastByte != 0 {
		return g, true
	}
	shortest, longest := len(keyOf(&s.items[start])), 0
	for i := start; i < end; i++ {
		n := len(keyOf(&s.items[i]))
		shortest, longest = min(shortest, n), max(longest, n)
	}
	if shortest < g.depth {
		g.depth, g.padded = shortest, g.depth
	}
	return g, longest > g.depth
}
