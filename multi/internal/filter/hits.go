package filter

import (
	"math/bits"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/raw"
)

// A hit has a bit for each of the 64 positions from at on that a filter passes.
// The kernels know its layout.
//
// Each filter has a mark method, which picks assembly or the portable twin. That
// tries at least the given number of positions, which is not 0, writes the hits
// to out in ascending order, and returns how many. It may read Overread bytes
// more, and the bytes in the text's cache line before it starts.
type hit struct {
	at   int
	mask uint64
}

// markPortable is a vector filter's kernel, given its test of one position.
func markPortable(positions int, out []hit, passes func(at int) bool) (n int) {
	for at := 0; at < positions; at += 64 {
		out[n] = hit{at: at}
		for i := range 64 {
			out[n].mask |= uint64(raw.Bit(passes(at+i))) << i
		}
		n += raw.Bit(out[n].mask != 0)
	}
	return n
}

// list returns the positions of the first n hits that are below limit. If dense
// is set, most of the hits have several.
func (s *Scratch) list(level cpu.Level, n, limit int, dense bool) []uint32 {
	if n == 0 {
		return nil
	}
	s.candidates = raw.Sized(s.candidates, limit+Overread)
	n = expand(level, s.hits[:n], dense, s.candidates)
	for n > 0 && int(s.candidates[n-1]) >= limit {
		n--
	}
	return s.candidates[:n]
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
