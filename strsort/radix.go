package strsort

// This is a most-significant-first radix sort with very wide digits, for groups
// of strings that fit in the cache. samplesort.go cuts larger ones down to those.
//
// A comparison sort follows two pointers for each of its n log n comparisons. Here
// a round follows each pointer of a group once, and packs what it finds into one
// word: a digit in the high bits, and the string's index in the group in the low
// ones. The words are sorted as plain integers, with no pointers and few branches,
// and the strings are then moved once. Each run of equal digits is a new group,
// unless its keys have ended.
//
// A digit is taken after the prefix that a random sample of the group shares, so
// one round skips a prefix of any length, even if only most strings have it. The
// outliers that lack it get the least or the greatest digit, and are sorted afresh.
//
// A string moves on by the bytes that a round reads of it, unless it is an outlier.
// Those lie outside the range of the sample, so they are expected to be under a
// quarter of the group, which gives the O(D). Sorting a group's words costs each
// of them about log(group/run), and those terms add up to log n.

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/strand/strand/internal/intsort"
)

const (
	shortInput = 32 // up to here, the scratch memory is on the stack
	smallGroup = 3  // up to here, insertion is cheaper than a round
	sampleSize = 8  // strings that must share a prefix for a round to skip it
	// unsampledGroup is the size up to which a round costs less than a sample, so
	// that a prefix is looked for only after a round has left most keys tied.
	unsampledGroup = 32
)

// From its high bits to its low ones, a word holds as many bits of the key as fit,
// the count of bytes left, and the index. Outliers lie on both sides of the others.
const (
	keyShift  = 2
	countBits = 3
	wordBelow = intsort.Min
	firstWord = 2 * intsort.Min
	wordAbove = firstWord + 1<<(64-keyShift)
)

// A group is a range of the items whose keys share depth bytes.
type group struct {
	start, end int
	depth      int
}

func (g group) len() int { return g.end - g.start }

// A round is the splitting of one group.
type round struct {
	group
	prefix    string // what the sample shares from depth on
	indexBits uint
	width     int // the whole key bytes in a word
}

// A radixSorter's slices are equally long. A group uses only its own range of each.
type radixSorter[E any] struct {
	items  []E
	spare  []E
	words  []uint64
	stable bool
}

func (s *radixSorter[E]) sort(g group) {
	// Looping on a run of over half the group keeps the stack logarithmic.
	for sampled := g.len() > unsampledGroup; g.len() > smallGroup; sampled = true {
		r := round{group: g, indexBits: uint(bits.Len(uint(g.len() - 1)))}
		r.width = min(int(64-keyShift-countBits-r.indexBits)/8, 1<<countBits-2)
		items, words := s.items[g.start:g.end], s.words[g.start:g.end]
		if sampled {
			if r.prefix = samplePrefix(items, g.depth); len(items) <= sampleSize {
				r.depth, r.prefix = r.depth+len(r.prefix), ""
			}
		}
		readDigits(words, items, r.depth, r.prefix)
		if r.pack(words) {
			index := uint64(1)<<r.indexBits - 1
			if s.stable {
				intsort.Sort(words, 0)
			} else {
				intsort.Sort(words, index)
			}
			spare := s.spare[g.start:g.end]
			copy(spare, items)
			for i, word := range words {
				items[i] = spare[word&index]
			}
		}
		g = s.sortRuns(&r)
	}
	insertionSort(s.items[g.start:g.end], g.depth)
}

// pack turns digits into words, and reports whether those differ in more than the index.
func (r *round) pack(words []uint64) bool {
	shift, most := r.indexBits&63, uint64(r.width+1)
	keyMask := ^uint64(0) << max(shift+countBits, 8-keyShift)
	some, all := uint64(0), ^uint64(0)
	for i, digit := range words {
		word := firstWord + digit>>keyShift&keyMask + min(digit&0xFF-1, most)<<shift
		switch digit {
		case outlierBelow:
			word = wordBelow + most<<shift
		case outlierAbove:
			word = wordAbove + most<<shift
		}
		words[i], some, all = word|uint64(i), some|word, all&word
	}
	return some != all
}

// sortRuns sorts the runs of equal digits whose keys go on, except that it returns
// one that is over half of the round's group.
func (s *radixSorter[E]) sortRuns(r *round) (major group) {
	words, start := s.words[r.start:r.end], 0
	inRun := uint64(0) // 1 if the last word of the block before is tied with the next
	for block := 0; block < len(words); block += 64 {
		tied := r.ties(words[block:min(block+65, len(words))])
		edges := tied ^ (tied<<1 | inRun)
		for inRun = tied >> 63; edges != 0; edges &= edges - 1 {
			i := block + bits.TrailingZeros64(edges)
			if tied&edges&-edges != 0 {
				start = i
				continue
			}
			run := group{start: r.start + start, end: r.start + i + 1, depth: r.depth}
			if firstWord <= words[i] && words[i] < wordAbove {
				run.depth += len(r.prefix) + r.width
			}
			if run.len() > len(words)/2 {
				major = run
			} else {
				s.sort(run)
			}
		}
	}
	return major
}

// ties returns a bit for each of up to 64 words whose digit equals the next one's
// and whose key goes on. A branch on each would be mispredicted too often.
func (r *round) ties(words []uint64) (tied uint64) {
	shift := r.indexBits & 63
	count, goesOn := uint64(1<<countBits-1)<<shift, uint64(r.width+1)<<shift
	for i := len(words) - 1; i > 0; i-- {
		_, tie := bits.Sub64((words[i]^words[i-1])|(words[i]&count^goesOn), 1<<shift, 0)
		tied, _ = bits.Add64(tied, tied, tie)
	}
	return tied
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
