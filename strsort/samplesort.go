package strsort

// Once a group outgrows the cache, each pointer that is followed and each string
// that is moved out of turn waits for memory. So a large group is first dealt into
// buckets by the string sample sort of Bingmann and Sanders (2013), which reads
// and writes in streams, and each bucket is then sorted within the cache.
//
// The splitters are digits of a random sample. A search tree of them gives each
// string its bucket with no branch. A digit that equals a splitter has a bucket of
// its own, so the frequent words of a text are done after this one pass.

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/strand/strand/internal/hugepage"
)

// Tests lower these.
var (
	cachedGroup = 1 << 15 // up to here, a group and its keys fit in the cache
	bucketSize  = 1 << 9  // what a split aims for
)

const (
	maxSplitters = 1 << 10 // more would write to more places than the cache holds
	oversampling = 2       // sampled keys for each splitter
)

// A sampleSorter's slices are equally long. A group uses only its own range of
// each, so groups can be sorted side by side.
type sampleSorter[E any] struct {
	items   []E
	spare   []E
	buckets []uint16 // of each item
	stable  bool
	pool    pool
}

func sortItems[E any](items []E, stable bool, workers int) {
	switch n := len(items); {
	case n <= shortInput:
		var spare [shortInput]E
		var words [shortInput]uint64
		s := radixSorter[E]{items: items, spare: spare[:n], words: words[:n], stable: stable}
		s.sort(group{end: n})
	case n <= cachedGroup:
		s := radixSorter[E]{items: items, spare: make([]E, n), words: make([]uint64, n), stable: stable}
		s.sort(group{end: n})
	default:
		s := sampleSorter[E]{items: items, spare: hugepage.Make[E](n), buckets: make([]uint16, n), stable: stable, pool: newPool(workers, n)}
		s.sort(group{end: n}, new(worker))
	}
}

func (s *sampleSorter[E]) sort(g group, w *worker) {
	// Looping on a bucket of over half the group keeps the stack logarithmic.
	for g.len() > cachedGroup {
		g = s.split(g, w)
	}
	small := radixSorter[E]{items: s.items[g.start:g.end], spare: s.spare[g.start:g.end], words: w.scratch(g.len()), stable: s.stable}
	small.sort(group{end: g.len(), depth: g.depth})
}

// split deals g into buckets and sorts them, except that it returns one that is
// over half of g. Each step is divided into pieces for the pool.
func (s *sampleSorter[E]) split(g group, w *worker) (major group) {
	c := newClassifier(s.items[g.start:g.end], g.depth)
	pieces, buckets := s.pool.pieces(g.len()), 2*len(c.splitters)
	cut := func(piece int) int { return g.start + int(int64(g.len())*int64(piece)/int64(pieces)) }

	// For each piece and bucket, next is first a count and then where to write.
	next := make([]int, pieces*buckets)
	s.pool.each(pieces, w, func(piece int, _ *worker) {
		start, end := cut(piece), cut(piece+1)
		classify(c, s.items[start:end], s.buckets[start:end], next[piece*buckets:])
	})
	starts, at := make([]int, buckets+1), g.start
	for b := range buckets {
		starts[b] = at
		for i := b; i < len(next); i += buckets {
			next[i], at = at, at+next[i]
		}
		if at-starts[b] == g.len() { // nothing has to move
			return c.unsorted(b, g.start, g.end)
		}
	}
	starts[buckets] = g.end

	s.pool.each(pieces, w, func(piece int, _ *worker) {
		start, end := cut(piece), cut(piece+1)
		scatter(s.spare, s.items[start:end], s.buckets[start:end], next[piece*buckets:])
	})
	s.pool.each(pieces, w, func(piece int, w *worker) {
		b, _ := slices.BinarySearch(starts, cut(piece))
		for end := cut(piece + 1); starts[b] < end; b++ {
			copy(s.items[starts[b]:starts[b+1]], s.spare[starts[b]:])
			if bucket := c.unsorted(b, starts[b], starts[b+1]); bucket.len() > g.len()/2 {
				major = bucket // only one piece can have it
			} else if bucket.len() > 1 {
				s.sort(bucket, w)
			}
		}
	})
	return major
}

func scatter[E any](to, items []E, buckets []uint16, next []int) {
	for i, b := range buckets {
		to[next[b]] = items[i]
		next[b]++
	}
}

// A classifier maps digits to buckets. Bucket 2i has those between splitter i and
// the one before, and bucket 2i+1 those equal to splitter i.
type classifier struct {
	depth     int
	prefix    string   // what the digits come after
	splitters []uint64 // a power of two of them, from outlierBelow to outlierAbove
	tree      []uint64 // of the splitters, for searchDigits
}

func newClassifier[E any](items []E, depth int) *classifier {
	c := &classifier{depth: depth, prefix: samplePrefix(items, depth)}
	wanted := min(max(4, 1<<bits.Len(uint(len(items)/bucketSize/2))), maxSplitters) - 2
	sample, digits := make([]string, oversampling*wanted), make([]uint64, oversampling*wanted)
	for i := range sample {
		sample[i] = keyOf(&items[rand.IntN(len(items))])
	}
	readDigits(digits, sample, depth, c.prefix)
	slices.Sort(digits)
	c.splitters = make([]uint64, 1, wanted+2)
	for i := oversampling / 2; i < len(digits); i += oversampling {
		c.splitters = append(c.splitters, digits[i])
	}
	c.splitters = slices.Compact(append(c.splitters, outlierAbove))
	for bits.OnesCount(uint(len(c.splitters))) > 1 {
		c.splitters = append(c.splitters, outlierAbove)
	}
	leaves := len(c.splitters)
	c.tree = append(make([]uint64, leaves, 2*leaves), c.splitters...)
	for node := 1; node < leaves; node++ {
		level := bits.Len(uint(node))
		c.tree[node] = c.splitters[(2*node+1-1<<level)*(leaves>>level)-1]
	}
	return c
}

// classify writes the bucket of each item, and counts it.
func classify[E any](c *classifier, items []E, buckets []uint16, counts []int) {
	var chunk digitChunk
	for start := 0; start < len(items); start += len(chunk) {
		n := min(len(chunk), len(items)-start)
		readDigits(chunk[:n], items[start:], c.depth, c.prefix)
		searchDigits(&chunk, n, c.tree)
		out := buckets[start:][:n]
		for i, bucket := range chunk[:n] {
			out[i] = uint16(bucket)
			counts[bucket]++
		}
	}
}

// unsorted returns the group that a bucket makes, which is empty if its keys are equal.
func (c *classifier) unsorted(bucket, start, end int) group {
	g := group{start: start, end: end, depth: c.depth + len(c.prefix)}
	switch high := c.splitters[bucket/2]; {
	case start == end:
	case bucket%2 == 0:
		low := c.splitters[bucket/2-1]
		g.depth += max(min(bits.LeadingZeros64(low^high)/8, bytesLeft(low), digitBytes), 0)
	case high == outlierBelow || high == outlierAbove:
		g.depth = c.depth
	case bytesLeft(high) > digitBytes:
		g.depth += digitBytes
	default:
		g.end = start
	}
	return g
}
