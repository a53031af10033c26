package multi

import (
	"math/bits"
	"unsafe"
)

// A filter proposes the positions at which one of its grams may stand. Exactly
// one field is set. (An interface would make every text escape to the heap.)
//
// Each kind has a mark method, which picks assembly or the portable twin. That
// tries at least the given number of positions, which is not 0, writes the hits
// to out in ascending order, and returns how many. It may read overread bytes
// more, and the bytes in the text's cache line before it starts.
type filter struct {
	teddy *teddy
	sieve *sieve
	bloom *bloom
}

// A hit has a bit for each of the 64 positions from at on that a filter passes.
type hit struct {
	at   int
	mask uint64
}

// scan returns the candidates among the first positions of padded, divided by
// the filter's stride.
func (f *filter) scan(s *searcher, padded []byte, positions int) []uint32 {
	padded = padded[:positions+overread]
	s.hits = sized(s.hits, (positions+overread)/64+1)
	var n int
	switch {
	case f.teddy != nil:
		n = f.teddy.mark(padded, positions, s.hits)
	case f.sieve != nil:
		n = f.sieve.mark(padded, positions, s.hits)
	default:
		positions = int(uint32(positions-1)/uint32(f.bloom.stride)) + 1
		n = f.bloom.mark(padded, positions, s.hits)
	}
	if n == 0 {
		return nil
	}
	s.candidates = sized(s.candidates, positions+overread)
	n = expand(s.level, s.hits[:n], s.candidates)
	for n > 0 && int(s.candidates[n-1]) >= positions {
		n--
	}
	return s.candidates[:n]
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
		return int(unsafe.Sizeof(*f.teddy)) + int(unsafe.Sizeof(teddyRound{}))*len(f.teddy.rounds)
	case f.sieve != nil:
		return int(unsafe.Sizeof(*f.sieve)) + int(unsafe.Sizeof(sieveRound{}))*len(f.sieve.rounds)
	default:
		return int(unsafe.Sizeof(*f.bloom)) + 8*len(f.bloom.words)
	}
}
