package search

import (
	"encoding/binary"
	"strings"

	"github.com/strand/strand/internal/view"
)

// filterPortable defines the kernels. It tries vectors of 64 offsets, the first
// from at on and each next one stride further, until found is full. It returns
// the number of hits and of vectors not tried.
func (s *scanner) filterPortable(text string, at, stride, vectors int, found *hits) (n, left int) {
	for left = vectors; left > 0 && n < len(found); left, at = left-1, at+stride {
		if s.using == 1 && stride > 0 {
			// The standard library has a vector search for one byte on most processors.
			offset := s.offsets[0]
			skip := strings.IndexByte(text[at+offset:][:left*vectorSize], s.pattern[offset])
			if skip < 0 {
				return n, 0
			}
			left, at = left-skip/vectorSize, at+skip&^(vectorSize-1)
		}
		if mask := s.probeWords(view.Bytes(text)[at:], s.offsets[:s.using]); mask != 0 {
			found[n] = hit{at: at, mask: mask}
			n++
		}
	}
	return n, left
}

// coarsePortable defines the coarse kernels. It tries blocks from at on, until it has
// had a suspect for every two hits that found has room for. It returns the number
// of hits, of blocks not tried and of suspects.
func (s *scanner) coarsePortable(text string, at, blocks int, found *hits) (n, left, suspects int) {
	t, few := view.Bytes(text), s.probes.offsets[:s.coarse.probes]
	for left = blocks; left > 0 && suspects < len(found)/2; left, at = left-1, at+blockSize {
		if s.probeWords(t[at:], few)|s.probeWords(t[at+vectorSize:], few) == 0 {
			continue
		}
		suspects++
		for _, at := range [...]int{at, at + vectorSize} {
			if mask := s.probeWords(t[at:], s.probes.offsets[:]); mask != 0 {
				found[n] = hit{at: at, mask: mask}
				n++
			}
		}
	}
	return n, left, suspects
}

// probeWords returns the mask of a hit at text, eight offsets to a word.
func (s *scanner) probeWords(text []byte, offsets []int) (mask uint64) {
	const ones, low, high = 0x0101010101010101, 0x7F7F7F7F7F7F7F7F, 0x8080808080808080
	var d0, d1, d2, d3, d4, d5, d6, d7 uint64 // a byte is zero where every probe agrees
	for _, offset := range offsets {
		v, want := (*[vectorSize]byte)(text[offset:]), uint64(s.pattern[offset])*ones
		d0, d1, d2, d3 = d0|(word(v[0:])^want), d1|(word(v[8:])^want), d2|(word(v[16:])^want), d3|(word(v[24:])^want)
		d4, d5, d6, d7 = d4|(word(v[32:])^want), d5|(word(v[40:])^want), d6|(word(v[48:])^want), d7|(word(v[56:])^want)
	}
	// zeros has the high bit of each zero byte.
	zeros := func(d uint64) uint64 { return ^(d&low + low | d) & high }
	d0, d1, d2, d3, d4, d5, d6, d7 = zeros(d0), zeros(d1), zeros(d2), zeros(d3), zeros(d4), zeros(d5), zeros(d6), zeros(d7)
	if d0|d1|d2|d3|d4|d5|d6|d7 == 0 {
		return 0
	}
	// The product gathers those bits in its top byte.
	gather := func(d uint64) uint64 { return d * 0x0002040810204081 >> 56 }
	return gather(d0) | gather(d1)<<8 | gather(d2)<<16 | gather(d3)<<24 | gather(d4)<<32 | gather(d5)<<40 | gather(d6)<<48 | gather(d7)<<56
}

func word(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }

// probeBytes is probeWords for a text that has less than a vector of positions.
func (s *scanner) probeBytes(text string) (mask uint64) {
	for at := range len(text) - len(s.pattern) + 1 {
		mask |= 1 << at
		for _, offset := range s.offsets[:s.using] {
			if text[at+offset] != s.pattern[offset] {
				mask &^= 1 << at
				break
			}
		}
	}
	return mask
}
