package multi

import (
	"math/bits"
	"unsafe"
)

// A filter proposes the positions at which one of its grams may stand. Exactly
// one field is set. (An interface would make every text escape to the heap.)
//
// Each kind has a kernel, which picks assembly or the portable twin. That tries
// at least the given number of positions, which is not 0, writes what it finds
// to out in ascending order, and returns how much. It may read overread bytes
// more, and try the positions in the text's cache line before it starts.
type filter struct {
	teddy *teddy
	sieve *sieve
	bloom *bloom
}

// A hit has a bit for each of the 64 positions from at on that a vector filter passes.
type hit struct {
	at   int
	mask uint64
}

// scan returns the candidates among the first positions of padded.
func (f *filter) scan(s *searcher, padded []byte, positions int) []uint32 {
	padded = padded[:positions+overread]
	s.candidates = sized(s.candidates, positions+overread)
	out, n := s.candidates, 0
	if f.bloom != nil {
		n = f.bloom.kernel(padded, positions, out)
	} else if hits := f.mark(s, padded, positions); len(hits) > 0 {
		n = expand(s.level, hits, out)
	}
	for n > 0 && int(out[n-1]) >= positions {
		n--
	}
	return out[:n]
}

func (f *filter) mark(s *searcher, padded []byte, positions int) []hit {
	s.hits = sized(s.hits, (positions+overread)/64+1)
	if f.teddy != nil {
		return s.hits[:f.teddy.kernel(padded, positions, s.hits)]
	}
	hits := s.hits[:f.sieve.kernel(padded, positions, s.hits)]
	if len(hits) > 0 && hits[0].at < 0 {
		hits[0] = hit{0, hits[0].mask >> -hits[0].at}
	}
	return hits
}

// markPortable is a vector filter's kernel, given its test of one position.
func markPortable(positions int, out []hit, passes func(at int) bool) (n int) {
	for at := 0; at < positions; at += 64 {
		out[n] = hit{at: at}
		for i := range 64 {
			out[n].mask |= uint64(bit(passes(at+i))) << i
		}
		n += bit(out[n].mask != 0)
	}
	return n
}

// expandPortable lists the positions of the hits. It writes four at a time, real
// or not, so that its inner loop seldom repeats.
func expandPortable(hits []hit, out []uint32) (n int) {
	for _, h := range hits {
		part, at := n, uint32(h.at)
		for n += bits.OnesCount64(h.mask); part < n; part += 4 {
			four := (*[4]uint32)(out[part:])
			for i := range four {
				four[i] = at + uint32(bits.TrailingZeros64(h.mask))
				h.mask &= h.mask - 1
			}
		}
	}
	return n
}

func (f *filter) size() int {
	switch {
	case f.teddy != nil:
		return int(unsafe.Sizeof(*f.teddy))
	case f.sieve != nil:
		return int(unsafe.Sizeof(*f.sieve)) + int(unsafe.Sizeof(sieveRound{}))*len(f.sieve.rounds)
	default:
		return int(unsafe.Sizeof(*f.bloom)) + 8*len(f.bloom.words)
	}
}
