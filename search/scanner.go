package search

// A scanner compares a few bytes of the pattern, its probes, at 64 positions at a
// time, and the whole pattern only where they all agree. It earns credit for each
// position passed and spends it on those comparisons. When the credit runs out
// it adds probes, and when there are no more to add, it leaves a stretch
// of the text to Two-Way. A stretch is several times the pattern and the credit,
// so the whole search is linear.

import (
	"math/bits"
	"slices"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
)

const (
	vectorSize = 64 // positions that a filter tries at once
	// A filter starts with few vectors, for a search that stops early, and goes
	// up to enough to hide the cost of the call.
	leastVectors, mostVectors = 16, 1024

	// Credit is counted in positions.
	allowedMisses = 8        // before any position has been passed
	mostCredit    = 1 << 15  // so that a change in the text is soon noticed
	leastStretch  = 16 << 10 // for Two-Way
)

// ladder says, for each number of probes in use, how many come next, and the
// positions per false candidate below which they are faster.
var ladder = [maxProbes + 1]struct{ next, missCost int }{
	1: {next: 2, missCost: 256},
	2: {next: 3, missCost: 2048},
	3: {next: 6, missCost: 1024},
	6: {next: 6, missCost: 4},
}

// Positions count from the end of the text if the search is backward.
type scanner struct {
	pattern  string
	backward bool
	step     int // least distance between occurrences
	next     int // first position that has not been decided

	level   cpu.Level
	probes  probes
	using   int            // how many of them
	offsets [maxProbes]int // those, the lowest first
	vectors int            // for the next call of the filter
	credit  int
	coarse  coarsePass
	count   int // of the occurrences, in a scan that does not yield them

	twoWay      twoWay
	twoWayUntil int
}

// A hit has a bit for each of the 64 offsets from at on where the probes agree.
type hit struct {
	at   int
	mask uint64
}

type hits [32]hit

func newScanner(pattern string, ready *probes, from, step int) scanner {
	s := scanner{pattern: pattern, step: step, next: from, level: cpu.Active(), vectors: leastVectors}
	if ready != nil {
		s.probes = *ready
	}
	if s.level == cpu.Portable {
		s.use(1)
	} else {
		s.use(2)
	}
	return s
}

func (s *scanner) use(probes int) {
	s.probes.choose(s.pattern, probes)
	s.offsets = s.probes.offsets
	slices.Sort(s.offsets[:probes])
	s.using, s.credit = probes, allowedMisses*ladder[probes].missCost+len(s.pattern)
}

// forget renumbers the positions so that the next is 0, and returns what it was.
func (s *scanner) forget() (next int) {
	next, s.next, s.twoWayUntil = s.next, 0, max(s.twoWayUntil-s.next, 0)
	return next
}

// scan yields the offsets of the occurrences from s.next on, and returns false if
// yield did. It can be called again with more of the same text. If yield is nil it
// only counts them, for a forward search whose step is the pattern.
func (s *scanner) scan(text string, yield func(int) bool) bool {
	var found hits
	for last := len(text) - len(s.pattern); s.next <= last; {
		if s.next < s.twoWayUntil {
			if !s.scanTwoWay(text, min(last, s.twoWayUntil-1), yield) {
				return false
			}
			continue
		}
		n, end := s.filter(text, &found)
		s.credit = min(s.credit, mostCredit+len(s.pattern)) + end - s.next
		if !s.verify(text, found[:n], yield) {
			return false
		}
		if s.credit >= 0 {
			s.next = max(s.next, end)
			continue
		}
		if s.using == maxProbes {
			s.twoWay.start(s.pattern, s.backward)
			s.twoWayUntil = s.next + min(max(leastStretch, len(s.pattern)), maxStretch/4)*4
		}
		s.use(ladder[s.using].next)
	}
	return true
}

// maxStretch cannot overflow a position in any text that fits in memory.
const maxStretch = 1 << (bits.UintSize - 4)

// filter tries the positions from s.next to end, and returns how many hits it wrote.
func (s *scanner) filter(text string, found *hits) (n, end int) {
	positions := len(text) - len(s.pattern) + 1
	if positions < vectorSize {
		found[0] = hit{mask: s.probeBytes(text)}
		return 1, positions
	}
	if !s.coarse.tried && s.vectors >= coarseAfter {
		s.tryCoarse()
	}
	origin, direction := 0, 1
	if s.backward {
		origin, direction = positions-vectorSize, -1
	}
	offset, stride := func(position int) int { return origin + direction*position }, direction*vectorSize
	// Going back a little aligns the loads. The text's first and last vectors
	// overlap their neighbours instead, rather than read outside it.
	aligned := s.next - (direction*s.misalignment(text, offset(s.next)))&(vectorSize-1)
	if aligned < 0 || aligned+vectorSize > positions {
		n, _ = s.kernel(text, offset(min(s.next, positions-vectorSize)), stride, 1, found)
		return n, min(aligned+vectorSize, positions)
	}
	vectors := min((positions-aligned)/vectorSize, s.vectors)
	s.vectors = min(2*s.vectors, mostVectors)
	var left int
	if s.coarse.probes > 0 && vectors > 1 {
		n, left = s.filterCoarse(text, aligned, vectors, found)
	} else {
		n, left = s.kernel(text, offset(aligned), stride, vectors, found)
	}
	return n, aligned + (vectors-left)*vectorSize
}

// misalignment returns how far into a cache line the first probe of text[at:] is.
func (s *scanner) misalignment(text string, at int) int {
	first := s.offsets[0]
	if s.coarse.probes > 0 {
		first = s.probes.offsets[0]
	}
	return int((uintptr(unsafe.Pointer(unsafe.StringData(text))) + uintptr(at+first)) % vectorSize)
}

// verify yields the hits that are occurrences, until the credit runs out.
func (s *scanner) verify(text string, found []hit, yield func(int) bool) bool {
	pattern, last := s.pattern, len(text)-len(s.pattern)
	proven := len(pattern) <= s.using
	for _, h := range found {
		if s.backward {
			h = hit{at: last - h.at - (vectorSize - 1), mask: bits.Reverse64(h.mask)}
		}
		if proven && yield == nil && s.countApart(h) {
			continue
		}
		for ; h.mask != 0; h.mask &= h.mask - 1 {
			position := h.at + bits.TrailingZeros64(h.mask)
			if position < s.next {
				continue
			}
			at := position
			if s.backward {
				at = last - position
			}
			if proven || s.compare(text[at:at+len(pattern)]) {
				if s.next = position + s.step; !s.report(at, yield) {
					return false
				}
			} else {
				s.next = position + 1
				s.credit -= ladder[s.using].missCost
			}
			if s.credit < 0 {
				return true
			}
		}
	}
	return true
}

// report yields or counts an occurrence, and reports whether to go on.
func (s *scanner) report(at int, yield func(int) bool) bool {
	if yield == nil {
		s.count++
		return true
	}
	return yield(at)
}

// countApart counts all the occurrences of a hit at once, unless some may overlap.
// The pattern must have 2 to maxProbes bytes.
func (s *scanner) countApart(h hit) bool {
	// The product of each bit and the positions that it covers has no carry if they are apart.
	covered := h.mask * (1<<(s.step&63) - 2)
	if covered&h.mask != 0 || h.mask == 0 || h.at+bits.TrailingZeros64(h.mask) < s.next {
		return false
	}
	s.count += bits.OnesCount64(h.mask)
	s.next = h.at + bits.Len64(h.mask) - 1 + s.step
	return true
}

// compare reports whether text is the pattern, and charges for the bytes read.
func (s *scanner) compare(text string) bool {
	const chunk, bytesPerCredit = 128, 16
	pattern := s.pattern
	for ; len(pattern) > chunk; text, pattern = text[chunk:], pattern[chunk:] {
		if text[:chunk] != pattern[:chunk] {
			return false
		}
		s.credit -= chunk / bytesPerCredit
	}
	return text == pattern
}
