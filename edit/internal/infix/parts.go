package infix

// If a pattern has j parts, a match within k edits holds one of them within k/j
// (Baeza-Yates and Navarro 1999). A part of up to 64 characters is one block, and a
// vector runs that over several stretches of the text at once. Each stretch starts
// early enough to have forgotten where by the time that it counts.

import (
	"math"

	"github.com/strand/strand/edit/internal/bitvector"
	"github.com/strand/strand/internal/cpu"
)

const (
	// stretches is how many are searched at once.
	stretches = 8
	// chunk is how many characters of a stretch share one answer.
	chunk = 16
	// maxWarmUp is the most characters in the match of a part.
	maxWarmUp = 2 * bitvector.Rows
)

// A parted is a pattern that is searched for by its parts.
type parted struct {
	pattern       int
	count, stride int // of the parts
	rows, limit   int // of each
}

// newParted takes the fewest parts that seldom match by chance, or else as many as
// cover the pattern. bits is the surprise of all its codes.
func newParted(pattern int, codes []byte, limit int, bits float64) parted {
	// Chance matches set in at about 1 - 1/√σ edits a character, where σ is the size
	// of the alphabet (Navarro 2001), and a part is short enough to stray far from that.
	safeRate := 0.6 * (1 - math.Exp2(-bits/float64(len(codes))/2))
	for count := 1; ; count++ {
		p := parted{pattern: pattern, count: count, stride: len(codes) / count, limit: limit / count}
		p.rows = min(p.stride, bitvector.Rows)
		if float64(p.limit) <= safeRate*float64(p.rows) || count == bitvector.Blocks(len(codes)) {
			return p
		}
	}
}

// cost returns the nanoseconds that p is expected to cost for each character of the text.
func (p *parted) cost() float64 { return 0.7 * float64(p.count) }

// A partScanner is the memory for searching one window for parts.
type partScanner struct {
	masks  [256]uint64 // by code, the rows of a part, which end at the top bit; all zero between uses
	starts [stretches]int
	hits   []byte // by chunk, a bit for each stretch
}

// scanParts tracks a pattern where a part of it ends at the characters from done up to stop.
func (sc *scan) scanParts(p *parted, done, stop int) {
	pattern, s := sc.patterns[p.pattern].codes, &sc.parts
	// A match reaches at most this far to either side of the end of one of its parts.
	lead, rest := (p.count-1)*p.stride+p.rows+sc.limit, len(pattern)-p.rows+sc.limit
	warmUp := p.rows + p.limit
	first := max(done-warmUp, 0)
	codes := sc.window.codes(first, stop)
	if len(codes) < 2*(warmUp+chunk) {
		sc.track(p.pattern, done-lead, stop+rest)
		return
	}
	chunks := (len(codes) + (stretches-1)*warmUp + stretches*chunk - 1) / (stretches * chunk)
	for i := range s.starts {
		s.starts[i] = min(i*(chunks*chunk-warmUp), len(codes)-chunks*chunk)
	}
	s.hits = append(s.hits[:0], make([]byte, chunks)...)
	for i := range p.count {
		part := pattern[i*p.stride:][:p.rows]
		for row, c := range part {
			s.masks[c] |= 1 << (uint(bitvector.Rows-p.rows+row) % bitvector.Rows)
		}
		s.search(codes, p.rows-p.limit-1)
		for _, c := range part {
			s.masks[c] = 0
		}
	}

	var hit byte
	for _, h := range s.hits {
		hit |= h
	}
	for i, start := range s.starts {
		for j := 0; hit>>i&1 != 0 && j < chunks && !sc.stopped; j++ {
			if s.hits[j]>>i&1 != 0 {
				from := first + start + j*chunk
				sc.track(p.pattern, from-lead, from+chunk+rest)
			}
		}
	}
}

// search sets the bit in hits of each chunk of each stretch in which the last row
// of the table drops by more than spare from where it began. The rows above the part
// match nothing, so they never change, and leave its start free.
func (s *partScanner) search(codes []byte, spare int) {
	if hasKernel && cpu.Active() >= cpu.AVX2 {
		s.searchVector(codes, spare)
		return
	}
	for i, start := range s.starts {
		b, left := bitvector.First(), int64(spare)
		for j := range s.hits {
			var negative int64
			for _, c := range codes[start+j*chunk:][:chunk] {
				var stays, falls uint64
				b, stays, falls = b.Next(s.masks[c], 1, 0)
				left += 1 - int64(stays>>63+falls>>63)
				negative |= left
			}
			s.hits[j] |= byte(uint64(negative)>>63) << i
		}
	}
}
