package sais

// A radix sort of LMS suffixes, most significant bits first, that reads each one
// as a string of bits. A group of suffixes that are equal so far is left tied once
// the symbols of their common prefix have gone down and then up, for that proves
// that the prefix holds their whole LMS substring. No suffix is read much past
// that point, so the sort takes linear time.
//
// A large group is split by a few bits at a time. A group that fits the cache
// gets one word per suffix, its next bits above its place in the group, and the
// words are sorted.

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/strand/strand/internal/prefetch"
	"github.com/strand/strand/internal/view"
)

// MaxSmallGroup is the largest group that is sorted as words. Tests lower it.
var MaxSmallGroup = 1 << 14

const splitBits = 16

// A group is a run of suffixes with a common prefix.
type group struct {
	start, end int
	depth      int64 // bits in the common prefix
	seen       int   // symbols of it that have been searched for a descent
	descended  bool  // one of them is below the one before
}

type lmsSorter[S Symbol, I Offset] struct {
	text           []S
	symbolBits     int64
	order, scratch []I
	large, small   []group // waiting
	words, buffer  []uint64
	counts         []I
	tied           int
}

// sortLMS sorts order, which holds LMS suffixes of text, far enough to name
// them. It marks each that is tied with the one before, and returns how many
// take part in a tie. scratch is at least as long as order.
func sortLMS[S Symbol, I Offset](text []S, alphabet int, order, scratch []I) (tied int) {
	size := min(len(order), MaxSmallGroup)
	words := make([]uint64, 2*size+wordsSlack)
	s := lmsSorter[S, I]{
		text: text, symbolBits: int64(max(bits.Len(uint(alphabet-1)), 1)),
		order: order, scratch: scratch,
		words: words[:size], buffer: words[size:],
	}
	s.schedule(group{end: len(order), seen: 1})
	s.sortSmallGroups()
	for len(s.large) > 0 {
		s.split(pop(&s.large))
	}
	return s.tied
}

func pop[E any](stack *[]E) E {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}

// schedule queues g, or marks it as a tie if it has been read far enough.
func (s *lmsSorter[S, I]) schedule(g group) {
	known := int(g.depth / s.symbolBits)
	g.start += s.putEndedFirst(s.order[g.start:g.end], known)
	if g.end-g.start < 2 {
		return
	}
	members := s.order[g.start:g.end]
	prefix := s.text[members[0]:][:known]
	for ; g.seen < known; g.seen++ {
		before, c := prefix[g.seen-1], prefix[g.seen]
		if g.descended && c > before {
			for i := 1; i < len(members); i++ {
				members[i] = ^members[i]
			}
			s.tied += len(members)
			return
		}
		g.descended = g.descended || c < before
	}
	if len(members) > MaxSmallGroup {
		s.large = append(s.large, g)
	} else {
		s.small = append(s.small, g)
	}
}

// putEndedFirst moves the suffixes shorter than known, which only look equal
// because keys are padded with zeros, to the front, and returns their number.
// Every step of the sort is stable, so they are at the back, longest first.
func (s *lmsSorter[S, I]) putEndedFirst(members []I, known int) (ended int) {
	for ended < len(members) && len(s.text)-int(members[len(members)-1-ended]) < known {
		ended++
	}
	if ended > 0 {
		slices.Reverse(members)
		slices.Reverse(members[ended:])
	}
	return ended
}

// loadKeys sets the top width bits of each key to the bits of a suffix from
// depth on. The lower bits are left unspecified.
func (s *lmsSorter[S, I]) loadKeys(keys []uint64, positions []I, depth int64, width uint) {
	size := uint(s.symbolBits)
	text, skip := s.text[depth/s.symbolBits:], uint(depth%s.symbolBits)
	if len(positions) <= 8 {
		packKeys(keys, text, positions, size, skip, width)
		return
	}
	prefetch.Elements(text, positions[:min(prefetch.Window, len(positions))])
	for i := 0; i < len(positions); i += prefetch.Window {
		prefetch.Ahead(text, positions, i)
		packKeys(keys[i:], text, positions[i:min(i+prefetch.Window, len(positions))], size, skip, width)
	}
}

// packKeys joins the low size bits of the symbols from each position on, less
// the first skip of those bits.
func packKeys[S Symbol, I Offset](keys []uint64, text []S, positions []I, size, skip, width uint) {
	keys = keys[:len(positions)]
	top := (64 - size) % 64
	whole := view.Width[S]() == 1 && size == 8 && skip+width <= 64
	four := size >= 8 && size <= 21 && skip+width <= 4*size
	for i, p := range positions {
		switch rest := text[p:]; {
		case whole && len(rest) >= 8:
			keys[i] = binary.BigEndian.Uint64(view.Memory(rest)) << (skip % 64)
		case four && len(rest) >= 4:
			others := (uint64(rest[1])<<(size%64)|uint64(rest[2]))<<(size%64) | uint64(rest[3])
			keys[i] = uint64(rest[0])<<((top+skip)%64) | others<<((64-3*size)%64)>>((size-skip)%64)
		case len(rest) > 0:
			key := uint64(rest[0]) << ((top + skip) % 64)
			for j, filled := 1, size-skip; filled < width && j < len(rest); j, filled = j+1, filled+size {
				key |= uint64(rest[j]) << top >> (filled % 64)
			}
			keys[i] = key
		default:
			keys[i] = 0
		}
	}
}

// split sorts a large group by its next few bits, and finishes the parts that are small.
func (s *lmsSorter[S, I]) split(g group) {
	members := s.order[g.start:g.end]
	width := uint(min(splitBits, bits.Len(uint(len(members)/16))+1))
	shift := (64 - width) % 64
	s.counts = slices.Grow(s.counts[:0], 1<<width)[:1<<width]
	next, sorted := s.counts, s.scratch[:len(members)]
	clear(next)
	// The digits are kept for the second pass as far as there is room for them.
	digits := view.Integers[uint16](view.Memory(s.scratch[len(members):]))
	step := min(len(s.words), 2048)
	kept := 0
	for batch := range slices.Chunk(members, step) {
		s.loadKeys(s.words, batch, g.depth, width)
		keys := s.words[:len(batch)]
		for _, key := range keys {
			next[key>>shift]++
		}
		if kept+step <= len(digits) {
			for i, key := range keys {
				digits[kept+i] = uint16(key >> shift)
			}
			kept += len(keys)
		}
	}
	countsToStarts(next)
	for i, digit := range digits[:kept] {
		slot := next[digit]
		next[digit] = slot + 1
		sorted[slot] = members[i]
	}
	for batch := range slices.Chunk(members[kept:], step) {
		s.loadKeys(s.words, batch, g.depth, width)
		for i, key := range s.words[:len(batch)] {
			slot := next[key>>shift]
			next[key>>shift] = slot + 1
			sorted[slot] = batch[i]
		}
	}
	copy(members, sorted)

	part := g
	part.depth += int64(width)
	text := s.text[min(int(part.depth/s.symbolBits), len(s.text)):]
	fetched := 0
	for _, end := range next {
		if part.end = g.start + int(end); part.end-part.start > 1 {
			if int(end)+prefetch.Window > fetched && part.end-part.start <= prefetch.Window {
				from := max(fetched, part.start-g.start)
				fetched = min(int(end)+2*prefetch.Window, len(members))
				prefetch.Elements(text, members[from:fetched])
			}
			s.schedule(part)
			s.sortSmallGroups()
		}
		part.start = part.end
	}
}

func (s *lmsSorter[S, I]) sortSmallGroups() {
	for len(s.small) > 0 {
		g := pop(&s.small)
		members := s.order[g.start:g.end]
		placeBits := uint(bits.Len(uint(len(members) - 1)))
		place := uint64(1)<<placeBits - 1
		width := 64 - placeBits
		if view.Width[S]() == 1 {
			width &^= 7
		} else if s.symbolBits >= 12 { // then four symbols part most groups, and are quick to pack
			width = min(width, uint(4*s.symbolBits-g.depth%s.symbolBits))
		}
		keyMask := ^uint64(0) << (64 - width)

		words, before := s.words[:len(members)], s.scratch[:len(members)]
		s.loadKeys(words, members, g.depth, width)
		for i, p := range members {
			words[i] = words[i]&keyMask | uint64(i)
			before[i] = p
		}
		sortKeys(words, s.buffer, keyMask)
		for i, word := range words {
			members[i] = before[word&place]
		}

		part := g
		part.depth += int64(width)
		for i := 1; i < len(words); i++ {
			if words[i]^words[i-1] > place {
				continue
			}
			part.start = g.start + i - 1
			for i++; i < len(words) && words[i]^words[i-1] <= place; {
				i++
			}
			part.end = g.start + i
			s.schedule(part)
		}
	}
}
